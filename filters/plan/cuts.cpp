#include "filters/plan/cuts.h"

#include "common/error.h"
#include "common/join.h"
#include "common/text.h"
#include "filters/plan/kerf.h"
#include "filters/plan/order.h"
#include "filters/plan/overlaps.h"

namespace burin {
namespace {

Path entered_at(Path path, Step step) {
    size_t entry = step.entry;
    if (step.along > 0) {
        const Point start = between(path[entry], path[entry + 1], step.along);
        path.insert(path.begin() + static_cast<long>(++entry), start);
    }
    if (entry != 0 && is_closed(path)) {
        path.pop_back();
        std::rotate(path.begin(), path.begin() + static_cast<long>(entry), path.end());
        path.push_back(path.front());
    } else if (entry != 0) {
        std::ranges::reverse(path);
    }
    return path;
}

/// The stretches between tabs that are spread evenly along a path.
Paths between_tabs(const Path& path, const PlanSettings& plan) {
    const double spacing = length(path) / plan.tabs;
    Paths pieces;
    double from = 0;
    for (int tab = 0; tab < plan.tabs; ++tab) {
        const double centre = (tab + 0.5) * spacing;
        pieces.push_back(stretch(path, from, centre - plan.tab_width / 2));
        from = centre + plan.tab_width / 2;
    }
    pieces.push_back(stretch(path, from, Box::infinity));
    return pieces;
}

/// An open path is cut back and forth, which needs no travel.
void add_passes(Pen pen, Paths pieces, bool closed, int passes, std::vector<Cut>& out) {
    for (int pass = 0; pass < passes; ++pass) {
        for (Path& piece : pieces) {
            out.push_back({pen, piece});
            if (!closed)
                std::ranges::reverse(piece);
        }
        if (!closed)
            std::ranges::reverse(pieces);
    }
}

void check_size(const std::vector<Cut>& cuts, const PlannerSettings& settings) {
    constexpr size_t most_points = 30'000'000;
    size_t points = 0;
    for (const Cut& cut : cuts)
        points += cut.path.size() * static_cast<size_t>(settings.pens[cut.pen].passes);
    if (points > most_points)
        throw Error("over-limit"_code,
                    "With its passes the job has more than the limit of {} million points. Use fewer passes.",
                    most_points / 1'000'000);
}

} // namespace

std::vector<Cut> plan_cuts(std::vector<Cut> cuts, const PlannerSettings& settings, Point start, Report& report) {
    const PlanSettings& plan = settings.plan;
    cuts = join_paths(std::move(cuts));
    if (plan.kerf > 0)
        cuts = allow_for_kerf(cuts, plan.kerf, report);
    bool shared_edges = false;
    if (plan.cut_once) {
        Overlaps overlaps = remove_overlaps(std::move(cuts));
        shared_edges = overlaps.trimmed + overlaps.removed > 0;
        cuts = shared_edges ? join_paths(std::move(overlaps.cuts)) : std::move(overlaps.cuts);
    }
    for (Cut& cut : cuts)
        cut.path = simplified(cut.path, simplify_tolerance);
    std::erase_if(cuts, [](const Cut& cut) { return length(cut.path) == 0; });
    check_size(cuts, settings);

    const Nesting nesting = find_nesting(cuts, find_faces(cuts, shared_edges));
    std::vector<Cut> planned;
    size_t too_small_for_tabs = 0;
    for (const Step step : order_cuts(cuts, nesting, settings, start)) {
        Cut& cut = cuts[step.cut];
        const Path path = entered_at(std::move(cut.path), step);
        const bool wants_tabs = plan.tabs > 0 && nesting.frees_part[step.cut] && nesting.depth[step.cut] % 2 == 0;
        const bool has_room = wants_tabs && length(path) > 2 * plan.tabs * plan.tab_width;
        too_small_for_tabs += wants_tabs && !has_room ? 1 : 0;
        add_passes(cut.pen, has_room ? between_tabs(path, plan) : Paths{path}, is_closed(path),
                   settings.pens[cut.pen].passes, planned);
    }
    if (too_small_for_tabs > 0)
        report.warn("no-room-for-tabs"_code, "No room for tabs on {}. Use fewer Tabs or a smaller TabWidth.",
                    counted(too_small_for_tabs, "outline"));
    return planned;
}

} // namespace burin
