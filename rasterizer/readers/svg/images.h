#pragma once

#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/svg/style.h"

namespace burin::svg {

/// Labels an embedded image by its content and gives it both its sides, or names one that will not show.
void inspect_image(const Style& image, const Reading& reading);

} // namespace burin::svg
