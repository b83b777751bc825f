#pragma once

#include "common/job/toolpath.h"
#include "common/messages/report.h"

// Jobs that help an owner to find settings. Each is placed by Position and the offsets, and never scaled, turned
// or mirrored.
namespace burin {

/// A square for each pair of power (force on a knife) and speed, with labels. Values that are not given suit the
/// machine and stay within its PowerLimit.
Toolpath grid_card(const PlannerSettings& settings, std::vector<double> strengths, std::vector<double> speeds,
                   Report& report);

/// A row of pieces in a frame, cut with the Red pen. Pushed together, they leave a gap of ten kerfs.
Toolpath kerf_card(const PlannerSettings& settings, Report& report);

/// At low power: an F, a ruler along each axis, and where the machine has rasters, one that shows the bit order.
Toolpath first_run_card(const PlannerSettings& settings, Report& report);

} // namespace burin
