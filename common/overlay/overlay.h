#pragma once

#include "common/region.h"

// What shows of many shapes that are painted over each other. Clipper would need a pass for each change of colour,
// and each of its passes costs the number of corners times the number of edges abreast. This costs the number of
// edges and crossings.
namespace burin {

/// Areas are worked out on a grid this fine.
inline constexpr double grid_steps_per_mm = 1e4;

/// The rings may cross, and need not be closed.
struct Coat {
    Paths rings;
    FillRule rule = FillRule::NonZero;
    size_t shade = 0;
};

/// A closed ring that has its shade on the right as displayed. So outlines run clockwise, and holes the other way.
struct Border {
    Path ring;
    size_t shade = 0;
    size_t coat = 0; ///< The first whose edge it follows.
};

/// The borders of what each shade covers in the end, in the order of their coats. They may touch, but do not cross.
/// Gaps up to `sliver` mm wide are closed, and a strip as narrow is taken away unless one coat alone paints it.
std::vector<Border> overlay(std::vector<Coat> coats, double sliver = 0);

} // namespace burin
