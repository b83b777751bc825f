#include "rasterizer/separation/drawn_parts.h"

#include "common/job/join.h"

namespace burin {

Parts parts_drawn_by(const std::vector<Cut>& lines) {
    std::vector<Cut> of_one_pen;
    of_one_pen.reserve(lines.size());
    for (const Cut& line : lines)
        of_one_pen.push_back({Pen::Black, line.path});
    Paths joined;
    for (Cut& line : join_paths(std::move(of_one_pen)))
        joined.push_back(std::move(line.path));
    // The author's intent counts here, and CAD exports leave gaps of up to about this in an outline.
    constexpr double slip = 1;
    return find_parts(std::move(joined),
                      {.gap = slip, .closed_may_touch = false, .most_meetings = PartOptions::quick});
}

Parts parts_drawn_by(const Marks& strokes) {
    std::vector<Cut> lines;
    for (const Item* stroke : strokes)
        for (const Path& path : stroke->shape()->paths)
            lines.push_back({Pen::Black, path});
    return parts_drawn_by(lines);
}

bool lies_on(const Parts& parts, const Item& mark) {
    // An engraving often reaches a little past the edge of its part, so that no bare rim is left.
    constexpr double bleed = 3;
    const Shape* shape = mark.shape();
    const bool whole = shape != nullptr && mark.box.grown(hairline).contains(shape->paths[0][0]);
    return parts.hold(mark.box, whole ? shape->paths[0][0] : mark.box.centre(), bleed);
}

} // namespace burin
