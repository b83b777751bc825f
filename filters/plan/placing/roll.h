#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

struct RollLayout {
    std::vector<std::vector<Cut>> rows;
    Box extent; ///< With the lines that this job leaves out.
};

/// Lays pages, panels and copies out on the roll, with their weeding cuts. Each result is one row across the
/// roll, in bed coordinates, and lies beyond the one before.
RollLayout lay_out_on_roll(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report);

} // namespace burin
