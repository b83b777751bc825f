#pragma once

#include "rasterizer/readers/svg/drawing.h"

namespace burin::svg {

/// Writes siblings out for librsvg, with what they inherit and all that they link to. Style sheets, variables and
/// shapes are settled already, so that librsvg has only to paint.
Markup markup_of(const std::vector<Element>& siblings, Drawing& drawing);

/// Whether it acts on an element as a whole, as its opacity, filter, mask, clip and blending do.
bool is_effect(const Declaration& declaration);

} // namespace burin::svg
