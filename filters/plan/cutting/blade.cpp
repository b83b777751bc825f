#include "filters/plan/cutting/blade.h"

namespace burin {
namespace {

/// Swings the holder round `corner` from one heading to another, the short way.
void swing(Path& holder, Point corner, Point from, Point to, double offset) {
    constexpr double cosine_of_longest_chord = 0.96;
    if (dot(from, to) >= cosine_of_longest_chord) {
        holder.push_back(corner + to * offset);
        return;
    }
    const Point halfway = norm(from + to) > 1e-6 ? unit(from + to) : Point{-from.y, from.x};
    swing(holder, corner, from, halfway, offset);
    swing(holder, corner, halfway, to, offset);
}

/// A lifted blade keeps its heading, so each cut begins by turning it from where the last one left it.
Path holder_path(const Path& outline, double offset, std::optional<Point>& heading) {
    Path holder;
    for (size_t i = 1; i < outline.size(); ++i) {
        if (outline[i] == outline[i - 1])
            continue;
        const Point direction = unit(outline[i] - outline[i - 1]);
        const Point before = heading.value_or(direction);
        if (holder.empty())
            holder.push_back(outline[i - 1] + before * offset);
        // On a slighter turn the tip finds its way by itself.
        constexpr double least_swing = 0.02;
        if (distance(before, direction) * offset > least_swing)
            swing(holder, outline[i - 1], before, direction, offset);
        holder.push_back(outline[i] + direction * offset);
        heading = direction;
    }
    return holder;
}

} // namespace

void allow_for_blade(std::vector<Cut>& cuts, const ToolSettings& settings) {
    const KnifeSettings& knife = settings.knife;
    const bool overcuts =
        settings.overcut > 0 &&
        (knife.driver_compensates || !settings.machine.family->knife.value_or(KnifeTraits()).overcuts);
    std::optional<Point> heading;
    for (Cut& cut : cuts) {
        if (overcuts && is_closed(cut.path) && !cut.settings(settings).scores) {
            const Path again = stretch(cut.path, 0, settings.overcut);
            cut.path.insert(cut.path.end(), again.begin() + 1, again.end());
        }
        if (const double offset = settings.blade_offset(cut.settings(settings));
            knife.driver_compensates && offset > 0)
            cut.path = holder_path(cut.path, offset, heading);
    }
}

} // namespace burin
