#pragma once

#include "common/job/toolpath.h"

namespace burin {

/// What decides whether it is quicker to sweep across a gap or to engrave its two sides apart.
struct ScanCosts {
    double gap_speed = 0;  ///< Over blank stretches within a line, in mm/s.
    double turnaround = 0; ///< Seconds lost at the end of each line.
};

/// With the travel between the sweeps.
double seconds_for(std::span<const ScanLine> lines, double pitch, const ScanCosts& costs);

/// The sweeps that engrave a raster once. Blank rows and margins are skipped.
std::vector<ScanLine> plan_scan(const Raster& raster, const EngraveSettings& settings, const ScanCosts& costs);

} // namespace burin
