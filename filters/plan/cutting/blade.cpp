#include "filters/plan/cutting/blade.h"

#include "common/messages/text.h"
#include "filters/plan/placing/placement.h"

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

void add_aligning_cut(std::vector<Cut>& cuts, const Box& drawing, const PlannerSettings& settings, Report& report) {
    // The tip's angle to its path falls by a factor of e for each offset travelled, so eight leave 0.03 % of it.
    constexpr double offsets_long = 8;
    constexpr double clearance = 0.5;
    const auto offset_of = [&](const Cut& cut) { return settings.blade_offset(cut.settings(settings)); };
    const auto first = std::ranges::find_if(cuts, [&](const Cut& cut) { return offset_of(cut) > 0; });
    if (!settings.knife.driver_compensates || first == cuts.end())
        return;
    const double offset = offset_of(*first);
    const double size = offsets_long * offset;
    const Box around = drawing.grown(offset + clearance);
    const Point start = first->path[0];
    const Point from{std::max(drawing.min.x, start.x - size - offset),
                     std::max(drawing.min.y, start.y - size - offset)};
    Paths places;
    for (const Point side : {around.min, around.max}) {
        places.push_back({{from.x, side.y}, {from.x + size + offset, side.y}});
        places.push_back({{side.x, from.y}, {side.x, from.y + size + offset}});
    }
    std::erase_if(places, [&](const Path& place) { return !is_on_bed(bounds(place), settings); });
    if (places.empty()) {
        report.warn(
            "aligning-cut"_code,
            "There is no room beside the drawing for the short cut that turns the blade, so the start of the "
            "first cut may be {} mm off. Leave a margin of {} mm on one side.",
            decimal(2 * offset), decimal(offset + clearance));
        return;
    }
    Path line = std::ranges::min(places, {}, [&](const Path& place) { return distance(place[1], start); });
    line[1] = line[0] + unit(line[1] - line[0]) * size;
    report.note("aligning-cut"_code,
                "A cut of {} mm beside the drawing, near {}, turns the blade before the first shape.",
                decimal(size), spoken_place(line[0].x, line[0].y));
    cuts.insert(first, {first->pen, std::move(line), first->own_settings});
}

} // namespace burin
