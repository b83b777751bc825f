#pragma once

#include "rasterizer/readers/svg/style.h"

namespace burin::svg {

/// Checks the fonts and characters of a text or tspan element, and names what it asks for in vain.
void inspect_text(const Style& style, Report& report);

/// librsvg takes one x, y, dx and dy for an element. This gives each letter that has its own a tspan.
void place_letters(xmlNode* text);

} // namespace burin::svg
