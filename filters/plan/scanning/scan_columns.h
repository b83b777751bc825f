#pragma once

#include "common/job/toolpath.h"

namespace burin {

/// The dots within `columns`, divided at each gap of `gap` dots or more.
std::vector<Run> pieces_of_sweep(const BitRow& row, Run columns, int gap);

/// Divides each sweep at such gaps, and orders the pieces so that the head follows one
/// column of them to its end before it takes the next. No run of dots is divided, so there is no seam.
std::vector<ScanLine> in_columns(const Raster& raster, std::span<const ScanLine> sweeps, int gap);

} // namespace burin
