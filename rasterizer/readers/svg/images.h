#pragma once

#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/svg/xml.h"

namespace burin::svg {

/// Labels an embedded image by its content, and names one that will not show.
void inspect_image(xmlNode* image, const Reading& reading);

} // namespace burin::svg
