#pragma once

#include "common/geometry/region.h"

// What shows of many shapes that are painted over each other. The edges are split where they cross, with exact
// arithmetic on a grid, and the winding numbers beside each edge say whether it is a border. That costs the number
// of edges and crossings, where a sweep by Vatti's method costs the corners times the edges abreast, for each
// colour.
namespace burin {

/// Areas are worked out on a grid this fine.
inline constexpr double grid_steps_per_mm = 1e4;

/// The rings may cross, and need not be closed.
struct Subject {
    Paths rings;
    FillRule rule = FillRule::NonZero;
    size_t label = 0;
};

/// A closed ring that has its label on the right as displayed. So outlines run clockwise, and holes the other way.
struct Border {
    Path ring;
    size_t label = 0;
    size_t subject = 0; ///< The first whose edge it follows.
};

/// The borders of what each label covers in the end, in the order of their subjects. They may touch, but do not
/// cross. Gaps up to `sliver` mm wide are closed, and a strip as narrow is taken away unless one subject alone
/// paints it.
std::vector<Border> overlay(std::vector<Subject> subjects, double sliver = 0);

} // namespace burin
