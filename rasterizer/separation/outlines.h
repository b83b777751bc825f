#pragma once

#include "common/geometry/overlay/overlay.h"
#include "rasterizer/scene/scene.h"

namespace burin {

/// The area that a filled shape or a gradient shows, within its clip.
Paths visible_area(const Item& item);

/// The area that a stroke shows, within its clip.
Paths stroked_area(const Item& item, Budget& budget);

/// What a filled shape or a gradient shows, as a subject of no particular label.
Subject visible_subject(const Item& item);

} // namespace burin
