#pragma once

#include "common/overlay/overlay.h"
#include "rasterizer/scene.h"

namespace burin {

/// The area that a filled shape or a gradient shows, within its clip.
Paths visible_area(const Item& item);

/// The area that a stroke shows, within its clip.
Paths stroked_area(const Item& item, Budget& budget);

/// What a filled shape or a gradient shows, as a coat of no particular shade.
Coat visible_coat(const Item& item);

} // namespace burin
