#pragma once

#include "common/geometry/parts/parts.h"
#include "common/job/artwork.h"
#include "common/messages/report.h"

// Holding tabs. In each cluster they grow a spanning tree from the sheet inwards. A piece's first tab goes furthest
// from its corners, and the others are spread evenly from there.
namespace burin {

/// The stretches to leave uncut, so that every part stays joined to the sheet: directly, through its neighbours, or
/// through the waste of the hole that it lies in.
Paths place_tabs(const Parts& parts, const PlanSettings& plan, Report& report);

} // namespace burin
