#pragma once

#include "common/artwork.h"
#include "common/report.h"

namespace burin {

/// How far simplifying may move a line.
inline constexpr double simplify_tolerance = 0.005;

/// Joins loose segments and, unless told otherwise, leaves out what is cut anyway.
std::vector<Cut> tidied(std::vector<Cut> cuts, const PlanSettings& plan, bool* shared_edges = nullptr);

/// From lines as drawn to lines as cut, in running order from `start`: joined, cut once, allowed for kerf,
/// inner before outer, with their tabs and passes.
std::vector<Cut> plan_cuts(std::vector<Cut> cuts, const PlannerSettings& settings, Point start, Report& report);

} // namespace burin
