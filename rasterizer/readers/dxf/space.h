#pragma once

#include "rasterizer/readers/dxf/records.h"

namespace burin::dxf {

struct Vector {
    double x = 0, y = 0, z = 0;

    friend Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Vector operator*(Vector a, double by) { return {a.x * by, a.y * by, a.z * by}; }
    friend Vector operator-(Vector a, Vector b) { return a + b * -1; }
};

inline Vector cross(Vector a, Vector b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(Vector a) {
    return std::sqrt(a.x * a.x + a.y * a.y + a.z * a.z);
}

/// From this code and those that are 10 and 20 higher.
inline Vector vector_of(const Record& record, int code) {
    return {record.number(code), record.number(code + 10), record.number(code + 20)};
}

/// The unit vector that an entity's plane faces.
inline Vector normal_of(const Record& entity) {
    const Vector normal{entity.number(210), entity.number(220), entity.number(230, 1)};
    return norm(normal) > 0 ? normal * (1 / norm(normal)) : Vector{0, 0, 1};
}

/// Axes and an origin, given in an outer space. The outermost is the page, in mm.
struct Space {
    Vector x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1}, origin;

    Vector direction(Vector v) const { return x * v.x + y * v.y + z * v.z; }
    Vector operator()(Vector v) const { return direction(v) + origin; }
    Space holding(const Space& inner) const {
        return {direction(inner.x), direction(inner.y), direction(inner.z), (*this)(inner.origin)};
    }
    Space moved(Vector to) const { return {x, y, z, (*this)(to)}; }
    /// The XY plane, seen from above.
    Affine flat() const { return {x.x, x.y, y.x, y.y, origin.x, origin.y}; }
    double scale() const { return std::max(norm(x), norm(y)); }

    /// The space of a flat entity, by the Arbitrary Axis Algorithm of the DXF Reference.
    Space plane_of(const Record& entity, double elevation) const {
        const Vector normal = normal_of(entity);
        constexpr double nearly_upright = 1.0 / 64;
        const bool upright = std::abs(normal.x) < nearly_upright && std::abs(normal.y) < nearly_upright;
        Vector across = cross(upright ? Vector{0, 1, 0} : Vector{0, 0, 1}, normal);
        across = across * (1 / norm(across));
        return holding({across, cross(normal, across), normal, normal * elevation});
    }
};

} // namespace burin::dxf
