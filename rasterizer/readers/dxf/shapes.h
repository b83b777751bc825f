#pragma once

#include "rasterizer/readers/dxf/curves.h"

namespace burin::dxf {

/// What an entity draws, on the page.
struct Figure {
    Paths paths;
    bool filled = false;
    double depth = 0; ///< How far it leans out of the page's plane, in mm.
};

/// The figure of a line, an arc, a polyline, a spline, a solid or a solid hatch; absent for any other entity.
/// `vertices` are the records that follow a POLYLINE, and `tolerance` is in mm.
std::optional<Figure> figure_of(const Record& entity, std::span<const Record> vertices, const Space& space,
                                double tolerance, Budget& budget);

} // namespace burin::dxf
