#pragma once

#include "common/geometry/parts/parts.h"
#include "common/job/artwork.h"
#include "common/messages/report.h"

// Kerf compensation, by polygon offsetting. Only the outline of a cluster moves: a line between two pieces cannot
// move away from both, so it stays and is lengthened to the new outline.
namespace burin {

/// Moves the outline of each cluster by half the kerf, away from the material that is kept: parts grow, and holes
/// shrink.
std::vector<Cut> allow_for_kerf(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings,
                                Report& report);

} // namespace burin
