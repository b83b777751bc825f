#pragma once

#include "common/messages/report.h"
#include "filters/plan/order/precedence.h"
#include "filters/plan/order/refine.h"

namespace burin {

/// How far the cuts of a knife may run back along the roll, beyond what a single shape needs.
inline constexpr double roll_band = 50;

/// The running order, with the entry point of each cut. What lies inside a part comes before the part's edge;
/// otherwise pens run in order, a knife advances along the roll, and the travel is made short.
std::vector<Step> order_cuts(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings,
                             Point start, Report& report);

} // namespace burin
