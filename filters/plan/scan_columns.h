#pragma once

#include "common/toolpath.h"

namespace burin {

/// Divides each sweep at its gaps of `gap` dots or more, and orders the pieces so that the head follows one
/// column of them to its end before it takes the next. No run of dots is divided, so there is no seam.
std::vector<ScanLine> in_columns(const Raster& raster, std::span<const ScanLine> sweeps, int gap);

} // namespace burin
