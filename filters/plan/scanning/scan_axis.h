#pragma once

#include "filters/plan/scanning/scan.h"

namespace burin {

/// The sweeps of some engraving, and the seconds that they take.
struct ScanEffort {
    double sweeps = 0;
    double seconds = 0;
};

/// Roughly what the raster would take along the other axis, judged from a coarse copy of it.
ScanEffort effort_across(const Raster& raster, const ScanCosts& costs);

} // namespace burin
