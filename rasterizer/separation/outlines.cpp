#include "rasterizer/separation/outlines.h"

#include "common/geometry/polygons.h"
#include "rasterizer/separation/cut_lines.h"

namespace burin {

namespace {

Paths within_clip(Paths area, const Item& item) {
    if (item.box.empty())
        return {};
    if (!item.box.grown(1e-3).contains(bounds(area)))
        area = intersection(area, {outline(item.box)});
    for (const ClipShape* clip = item.clip.shapes.get(); clip != nullptr && !area.empty();
         clip = clip->outer.get()) {
        if (clip->region.may_divide(bounds(area)))
            area = intersection(area, filled(clip->rings_around(bounds(area).grown(1e-3)), clip->shape.rule));
        else if (clip->region.locate(area[0][0], 0) == Region::Side::Outside)
            area.clear();
    }
    return area;
}

} // namespace

Paths visible_area(const Item& item) {
    if (item.box.empty())
        return {};
    const Shape* shape = item.shape();
    return within_clip(shape != nullptr ? filled(shape->paths, shape->rule) : Paths{outline(item.box)}, item);
}

Paths stroked_area(const Item& item, Budget& budget) {
    const Stroke& stroke = *item.shape()->stroke;
    const double size = std::sqrt(std::abs(stroke.pen.determinant()));
    if (!(size * stroke.width > 0))
        return {};
    // In this space the pen is round, and lengths are still about mm.
    const Affine from_round = Affine::scale(1 / size, 1 / size).then(stroke.pen);
    Paths lines;
    for (const Path& path : item.shape()->paths)
        for (Path& dash : dashes_of(path, stroke, budget))
            lines.push_back(transformed(std::move(dash), from_round.inverse()));
    const Join join{stroke.join == 1 ? Join::Round : Join::Bevel, stroke.join == 0 ? stroke.mitre_limit : 1};
    const Join cap{stroke.cap == 0 ? Join::Bevel : stroke.cap == 1 ? Join::Round : Join::Square};
    Paths area = thickened(lines, size * stroke.width / 2, join, cap);
    for (Path& ring : area)
        ring = transformed(std::move(ring), from_round);
    return within_clip(filled(area, FillRule::NonZero), item);
}

Subject visible_subject(const Item& item) {
    const Shape* shape = item.shape();
    if (shape != nullptr && !item.clip.shapes && item.box.grown(1e-3).contains(bounds(shape->paths)))
        return {shape->paths, shape->rule};
    return {visible_area(item)};
}

} // namespace burin
