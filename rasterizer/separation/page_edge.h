#pragma once

#include "rasterizer/scene/scene.h"

namespace burin {

/// Many programs clip all that they draw to the page. That is the page's doing, not a clip of the author's.
bool clips_to_page(const Clip& clip, const Box& page);

/// Enlarges the page to hold all that is drawn.
void uncrop(Scene& scene);

} // namespace burin
