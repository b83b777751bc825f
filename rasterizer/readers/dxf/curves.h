#pragma once

#include "rasterizer/readers/dxf/space.h"

// DXF's curves as chords that stay within a tolerance of them.
namespace burin::dxf {

using Points = std::vector<Vector>;

struct Flattening {
    double tolerance; ///< In the curve's own units.
    Budget& budget;
};

/// Anticlockwise from `major` towards `minor`, in degrees. Equal angles give the whole ellipse.
Points elliptical_arc(Vector centre, Vector major, Vector minor, double from, double to, const Flattening& how);

struct Vertex {
    Vector at;
    double bulge = 0; ///< The tangent of a quarter of the arc to the next vertex; 0 for a straight line.
};

Points polyline(const std::vector<Vertex>& vertices, bool closed, const Flattening& how);

/// A NURBS of any degree, or without control points, the cubic through its fit points.
struct Spline {
    int degree = 3;
    bool closed = false;
    std::vector<double> knots;
    Points controls;
    std::vector<double> weights;
    Points fits;
    std::optional<Vector> start_tangent, end_tangent;
};

Points flattened(Spline spline, const Flattening& how);

} // namespace burin::dxf
