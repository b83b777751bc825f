#pragma once

#include "filters/plan/order/travel_cost.h"

// The plain travelling-salesman problem, without precedence. A greedy-edge tour is improved by iterated local
// search: 2-opt and 3-opt moves among near neighbours, with double-bridge kicks.
namespace burin {

/// It is entered at one end and left at the other. The ends may be the same point.
struct City {
    Point first, second;
};

struct TourCity {
    size_t city = 0;
    bool reversed = false;
};

/// A cheap tour from `start` through all the cities, which ends anywhere.
std::vector<TourCity> find_tour(const std::vector<City>& cities, Point start, TravelCost cost);

} // namespace burin
