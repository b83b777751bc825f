#pragma once

#include "common/geometry/primitives.h"

#include <cstdint>

// Questions about points with whole coordinates, answered without rounding.
namespace burin::exact {

/// No coordinate may be larger.
inline constexpr double reach = 0x1p40;

double large_turn(Point along, Point to);

/// cross(b - a, c - a), which is positive if `c` is on the right as displayed. Its sign is exact.
[[gnu::always_inline]] inline double turn(Point a, Point b, Point c) {
    const double one = (b.x - a.x) * (c.y - a.y);
    const double other = (b.y - a.y) * (c.x - a.x);
    return std::max(std::abs(one), std::abs(other)) < 0x1p53 ? one - other : large_turn(b - a, c - a);
}

/// Each corner counts as nudged by a vanishing amount: far less for each higher number, and far less across than
/// down. Then no three are in line, and shapes that touch either cross or miss. This is Edelsbrunner and Mücke's
/// simulation of simplicity.
struct Corner {
    Point at;
    uint32_t number = 0;
};

/// For three corners whose turn is zero.
bool is_nudged_right(Corner a, Corner b, Corner c);

/// The numbers must differ.
inline bool is_right_of(const Corner& a, const Corner& b, const Corner& c) {
    const double side = turn(a.at, b.at, c.at);
    return side != 0 ? side > 0 : is_nudged_right(a, b, c);
}

/// The whole point nearest to where a..b and c..d cross, as they must. It is the same in any order.
Point crossing(const Corner& a, const Corner& b, const Corner& c, const Corner& d);

} // namespace burin::exact
