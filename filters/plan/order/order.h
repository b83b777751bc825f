#pragma once

#include "common/messages/report.h"
#include "filters/plan/order/precedence.h"
#include "filters/plan/order/sequencing.h"

// Puts the cuts in order. They are divided into stages, by pen and by their place along a roll. Each stage gets a
// first route (construction.h), which a search then improves (ruin_recreate.h), all at one cost (travel_cost.h).
// Effort is counted in work and never in time, so the order is the same on every computer.
namespace burin {

/// How far the cuts of a knife may run back along the roll, beyond what a single shape needs.
inline constexpr double roll_band = 50;

/// The running order, with the entry point of each cut. What lies inside a part comes before the part's edge;
/// otherwise pens run in order, a knife advances along the roll, and the travel is made short.
Route order_cuts(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings, Point start,
                 Report& report);

} // namespace burin
