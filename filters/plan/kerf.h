#pragma once

#include "common/artwork.h"
#include "common/report.h"

namespace burin {

/// Moves each closed path by half the kerf, away from the material that is kept: outlines out, holes in.
std::vector<Cut> allow_for_kerf(const std::vector<Cut>& cuts, double kerf, Report& report);

} // namespace burin
