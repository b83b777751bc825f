#pragma once

#include "rasterizer/readers/svg/drawing.h"

namespace burin::svg {

/// Writes an element out for librsvg, with what it inherits and all that it links to. Style sheets, variables and
/// shapes are settled already, so that librsvg has only to paint.
Markup markup_of(const Element& element, Drawing& drawing);

/// Takes away what acts on an element as a whole: its opacity, filter, mask, clip and blending.
void strip_effects(Style& style);

} // namespace burin::svg
