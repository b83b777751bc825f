#pragma once

#include "common/geometry/parts/parts.h"
#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// How far simplifying may move a line.
inline constexpr double simplify_tolerance = 0.005;

/// Joins loose segments and, unless told otherwise, leaves out what is cut anyway.
std::vector<Cut> tidied(std::vector<Cut> cuts, const PlanSettings& plan);

/// Scores free nothing, and gaps narrower than the kerf hold nothing.
Parts parts_cut_by(const std::vector<Cut>& cuts, const PlannerSettings& settings, PartOptions options = {});

/// From lines as drawn to lines as cut, in running order from `start`: joined, cut once, allowed for kerf,
/// inner before outer, with their tabs and passes.
std::vector<Cut> plan_cuts(std::vector<Cut> cuts, const PlannerSettings& settings, Point start, Report& report);

/// Leaves out the lines that only kept their place. With a kerf or tabs that must wait until the cuts are planned,
/// because those lines tell the holes from the parts.
void drop_idle_cuts(std::vector<Cut>& cuts, const PlannerSettings& settings);

/// The cure that makes the pens whose lines only keep their place no part of the drawing. Empty if there are none.
Cure cure_to_ignore(const std::vector<Artwork>& pages, const PlannerSettings& settings);

} // namespace burin
