#include "filters/plan/kerf.h"

#include "common/polygons.h"
#include "common/text.h"
#include "filters/plan/nesting.h"
#include "filters/plan/overlaps.h"

namespace burin {
namespace {

/// Moving the edge back restores every feature but one that was narrower than the kerf.
bool loses_detail(const Paths& before, const Paths& after, double moved) {
    const Paths restored = offset(after, -moved);
    const Paths lost = moved > 0 ? difference(restored, before) : difference(before, restored);
    return std::ranges::any_of(lost, [&](const Path& ring) {
        constexpr double rounding = 0.005;
        return signed_area(ring) > moved * moved && signed_area(ring) > rounding * length(ring);
    });
}

} // namespace

std::vector<Cut> allow_for_kerf(const std::vector<Cut>& cuts, double kerf, Report& report) {
    const Nesting nesting = find_nesting(cuts, {});
    std::vector<Cut> moved;
    std::vector<Cut> rings;
    Box first_loss;
    size_t losses = 0;
    for (size_t i = 0; i < cuts.size(); ++i) {
        const Paths area = is_closed(cuts[i].path) ? filled({cuts[i].path}, FillRule::NonZero) : Paths();
        if (area.empty()) {
            moved.push_back(cuts[i]);
            continue;
        }
        rings.push_back(cuts[i]);
        const double by = nesting.depth[i] % 2 == 0 ? kerf / 2 : -kerf / 2;
        const Paths result = offset(area, by);
        if ((result.empty() || loses_detail(area, result, by)) && losses++ == 0)
            first_loss = bounds(area);
        for (const Path& ring : result)
            moved.push_back({cuts[i].pen, ring});
    }
    if (losses > 0)
        report.doubt(
            "kerf-loses-detail"_code,
            "With Kerf={}, a hole or slot narrower than the kerf vanishes from {}, the first near {}, {} mm. "
            "Widen it, or draw it as a single line.",
            decimal(kerf, 3), counted(losses, "shape"), decimal(first_loss.centre().x, 1),
            decimal(first_loss.centre().y, 1));
    if (rings.size() < cuts.size())
        report.warn("kerf-open-lines"_code, "Kerf does not move {}: only a closed path has an inside.",
                    counted(cuts.size() - rings.size(), "open line"));
    if (remove_overlaps(std::move(rings)).trimmed > 0)
        report.doubt(
            "kerf-shared-edge"_code,
            "Some parts share an edge, so with Kerf each cuts into the other. Leave at least {} mm between them.",
            decimal(kerf, 3));
    return moved;
}

} // namespace burin
