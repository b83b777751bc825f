#pragma once

#include "common/geometry/primitives.h"

namespace burin {

/// The cost of a move with the tool off, which every search for an order minimises. It is a weighted mean of the
/// move's length and of its travel time, in mm at full speed. The head must speed up and slow down, so 10 + 10 mm
/// cost more than 19 + 1 mm. The cost rises with the length, is never less than it, and obeys the triangle
/// inequality.
class TravelCost {
public:
    TravelCost(double speed, double acceleration) : ramps_(speed * speed / acceleration) {}

    double of(double length) const {
        // On published designs, length alone takes 0.2 % more machine time. 0.5 saves no more, and travels further.
        constexpr double weight_of_time = 0.2;
        const double time = length < ramps_ ? 2 * std::sqrt(length * ramps_) : length + ramps_;
        return length + weight_of_time * (time - length);
    }
    double operator()(Point from, Point to) const { return of(distance(from, to)); }

private:
    double ramps_; ///< The shortest move that reaches full speed.
};

/// A smaller gain may be an error of rounding, on which a search could go round in circles.
inline constexpr double least_gain = 1e-6;

} // namespace burin
