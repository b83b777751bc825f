#pragma once

#include "common/geometry/overlay/overlay.h"

namespace burin {

/// Joins pieces of borders, of whole points, end to start into rings. Pieces that retrace each other are left out.
/// Where a label touches itself at a point, its areas stay apart.
std::vector<Border> linked(std::vector<Border> pieces);

} // namespace burin
