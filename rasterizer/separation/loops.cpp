#include "rasterizer/separation/loops.h"

#include "common/job/join.h"

namespace burin {
namespace {

Paths rings_of(Paths lines) {
    std::vector<Cut> cuts;
    cuts.reserve(lines.size());
    for (Path& line : lines)
        cuts.push_back({Pen::Black, std::move(line)});
    // CAD exports leave gaps that the planner does not bridge, and holding tabs are gaps too.
    constexpr double widest_gap = 1;
    constexpr double open_share = 0.1;
    Paths rings;
    for (Cut& cut : bridge_gaps(join_paths(std::move(cuts)), widest_gap)) {
        const double around = length(cut.path);
        if (distance(cut.path.front(), cut.path.back()) <= open_share * around &&
            std::abs(signed_area(cut.path)) > hairline / 2 * around)
            rings.push_back(std::move(cut.path));
    }
    return rings;
}

Paths lines_of(const Marks& strokes) {
    Paths lines;
    for (const Item* stroke : strokes)
        std::ranges::copy(stroke->shape()->paths, std::back_inserter(lines));
    return lines;
}

std::vector<Box> boxes_of(const Paths& rings) {
    std::vector<Box> boxes;
    boxes.reserve(rings.size());
    for (const Path& ring : rings)
        boxes.push_back(bounds(ring));
    return boxes;
}

} // namespace

Loops::Loops(Paths lines)
    : rings_(rings_of(std::move(lines))), boxes_(boxes_of(rings_)), index_(boxes_), regions_(rings_.size()) {}

Loops::Loops(const Marks& strokes) : Loops(lines_of(strokes)) {}

bool Loops::hold(const Box& box, Point point, double slack) const {
    std::vector<size_t> near;
    index_.meeting(Box{point, point}.grown(slack), near);
    return std::ranges::any_of(near, [&](size_t i) {
        if (!boxes_[i].grown(slack).contains(box))
            return false;
        if (!regions_[i])
            regions_[i].emplace(Paths{rings_[i]}, FillRule::NonZero);
        return regions_[i]->locate(point, slack) != Region::Side::Outside;
    });
}

bool Loops::hold(const Item& mark) const {
    // An engraving often reaches a little past the edge of its part, so that no bare rim is left.
    constexpr double bleed = 3;
    const Shape* shape = mark.shape();
    const bool whole = shape != nullptr && mark.box.grown(hairline).contains(shape->paths[0][0]);
    return hold(mark.box, whole ? shape->paths[0][0] : mark.box.centre(), bleed);
}

bool Loops::any_within(const Box& box) const {
    std::vector<size_t> near;
    index_.meeting(box, near);
    return std::ranges::any_of(near, [&](size_t i) { return box.grown(-hairline).contains(boxes_[i]); });
}

} // namespace burin
