#pragma once

#include "common/geometry/region.h"

// What shows of many shapes that are painted over each other. Clipper would need a pass for each change of colour,
// and each of its passes costs the number of corners times the number of edges abreast. This costs the number of
// edges and crossings.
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
