#include "filters/plan/sheets/placements.h"

#include "common/geometry/region.h"
#include "filters/plan/cutting/cuts.h"

#include <map>

namespace burin {
namespace {

/// Removes the dots whose middles lie outside an area of the bed.
void keep_within(Raster& raster, const Paths& area) {
    const Region region(area, FillRule::EvenOdd);
    std::vector<uint8_t> dots;
    std::vector<uint8_t> kept;
    RowStore rows;
    for (int y = raster.first_row; y < raster.row_range().last; ++y) {
        const BitRow row = raster.row(y);
        const Run extent = row.extent(all_columns);
        if (extent.empty()) {
            rows.push_back({});
            continue;
        }
        const int first = extent.first / 8 * 8;
        dots.resize(static_cast<size_t>(extent.last - first + 7) / 8);
        kept.assign(dots.size(), 0);
        row.copy_from(first, dots);
        const auto dot_at = [&](Point place) {
            return static_cast<size_t>(std::llround((raster.axis == Axis::X ? place.x : place.y) / raster.pitch) -
                                       first);
        };
        for (const Path& inside : region.inside({raster.at(extent.first, y), raster.at(extent.last, y)}, 0))
            for (size_t dot = dot_at(inside.front()), end = dot_at(inside.back()); dot < end; ++dot)
                kept[dot / 8] |= static_cast<uint8_t>(dots[dot / 8] & 0x80U >> dot % 8);
        rows.push_back({kept, first});
    }
    raster.rows = std::move(rows);
}

/// Where each pen of this job engraves on it, in the page's own coordinates.
PerPen<Box> areas_of(const PackingItem& item) {
    PerPen<Box> areas;
    Box any;
    for (const Pen pen : all_pens)
        any.add(areas[pen] = item.oriented.inverse()(item.engraved[pen]));
    // An inverted engraving goes to the first pen that runs, which need not be the first that is drawn.
    if (item.page->whole)
        for (const Pen pen : all_pens)
            areas[pen] = any.common(item.page->engraved[pen]);
    return areas;
}

std::vector<Raster> engrave_placements(const std::vector<Placement>& placements, const Affine& sheet_to_bed) {
    std::map<std::pair<Pen, double>, std::vector<Raster>> kinds;
    for (const auto& [item, move] : placements) {
        const PerPen<Box> areas = areas_of(*item);
        if (std::ranges::all_of(areas.values, &Box::empty))
            continue;
        const Affine to_bed = move.then(sheet_to_bed);
        for (Raster& raster : item->page->rasterize(item->oriented.then(to_bed), areas)) {
            // A turned part is drawn within a larger box, which may hold some of its old neighbours.
            Paths surface = item->surface;
            for (Path& ring : surface)
                ring = transformed(std::move(ring), to_bed);
            if (!surface.empty())
                keep_within(raster, surface);
            kinds[{raster.pen, raster.strength}].push_back(std::move(raster));
        }
    }
    std::vector<Raster> all;
    std::ranges::transform(kinds, std::back_inserter(all), [](const auto& kind) { return merged(kind.second); });
    return all;
}

} // namespace

Box Placement::box() const {
    Box all;
    for (const Path& ring : item->area)
        all.add(bounds(transformed(ring, move)));
    return all;
}

Artwork sheet_artwork(int number, const Box& sheet, const std::vector<Placement>& placements,
                      const PlannerSettings& settings) {
    Artwork artwork{{number, sheet}};
    Artwork whole = artwork;
    for (const Placement& each : placements) {
        const auto& [item, move] = each;
        for (const Cut& cut : item->cuts)
            whole.cuts.push_back({cut.pen, transformed(cut.path, move), nullptr, cut.border});
        const Box room = each.box();
        const PerPen<Box> areas = areas_of(*item);
        for (const Pen pen : all_pens) {
            whole.engraved[pen].add(move(item->engraved[pen]).common(room));
            artwork.engraved[pen].add(move(item->oriented(areas[pen])).common(room));
        }
    }
    if (std::ranges::any_of(placements, [](const Placement& each) { return each.item->page->whole != nullptr; }))
        artwork.whole = std::make_shared<const Artwork>(whole);
    artwork.cuts = std::move(whole.cuts);
    drop_idle_cuts(artwork.cuts, settings);
    if (!artwork.engraved_bounds().empty())
        artwork.rasterize = [placements](const Affine& sheet_to_bed, const PerPen<Box>&) {
            return engrave_placements(placements, sheet_to_bed);
        };
    return artwork;
}

} // namespace burin
