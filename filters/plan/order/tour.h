#pragma once

#include "common/geometry/primitives.h"

namespace burin {

/// Something to visit that is entered at one end and left at the other. The ends may be the same point.
struct Stop {
    Point first, second;
};

struct Visit {
    size_t stop = 0;
    bool reversed = false;
};

/// A short route from `start` through all the stops: greedy matching, then 3-opt among near neighbours.
/// The effort depends on the input alone.
std::vector<Visit> shortest_tour(const std::vector<Stop>& stops, Point start);

} // namespace burin
