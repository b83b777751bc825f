#pragma once

#include "rasterizer/scene/sampler.h"

namespace burin {

/// Replaces a drawing with the depths of a rubber stamp of it: 0 on the drawing, which stays raised, rising in
/// `levels` steps to 255 at `shoulder` dots from it.
void carve_stamp(Tile& tile, double shoulder, int levels);

} // namespace burin
