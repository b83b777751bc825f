#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// Adds the overcut and the blade offset that the machine is not asked for. With the offset, the paths become
/// those of the holder, whose tip trails along the outline.
void allow_for_blade(std::vector<Cut>& cuts, const ToolSettings& settings);

/// Nothing says which way the blade points at the start, so a holder's path would begin up to twice the offset off.
/// This puts a short straight cut first, just outside `drawing`, which turns the blade. It comes before
/// allow_for_blade().
void add_aligning_cut(std::vector<Cut>& cuts, const Box& drawing, const PlannerSettings& settings, Report& report);

} // namespace burin
