#pragma once

#include "common/overlay/overlay.h"

namespace burin {

/// Joins pieces of borders, of whole points, end to start into rings. Pieces that retrace each other are left out.
/// Where a shade touches itself at a point, its areas stay apart.
std::vector<Border> linked(std::vector<Border> pieces);

} // namespace burin
