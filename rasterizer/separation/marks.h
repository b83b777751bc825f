#pragma once

#include "rasterizer/scene/scene.h"

#include <span>

namespace burin {

/// A shape, a picture or a whole gradient that shows ink on the page.
using Marks = std::vector<Item*>;

/// Gives each item its pen and its ink, and each stroke its width and the fill that it runs around.
Marks assign_pens(Scene& scene, const ReaderSettings& settings);

template <typename Wanted>
Marks those(const Marks& marks, Wanted wanted) {
    Marks found;
    std::ranges::copy_if(marks, std::back_inserter(found), [&](const Item* mark) { return wanted(*mark); });
    return found;
}

Box bounds(const Marks& marks);

/// Files round widths, often to thousandths of a point after a change of units.
inline bool within_width(double width, double limit) {
    return width <= limit * 1.015 + 0.002;
}

/// A stroke up to this width is a cut line to everybody.
inline constexpr double hairline = 0.2;
/// The widest of the lines that programs draw unless told otherwise: 1 px, 0.25 mm and 1 pt.
inline constexpr double default_line = 0.36;

} // namespace burin
