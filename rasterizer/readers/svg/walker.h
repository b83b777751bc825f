#pragma once

#include "rasterizer/readers/svg/drawing.h"

// Walks a drawing in paint order, by SVG's rendering model. Shapes, markers, clips and masks are placed here, in
// doubles. Text, images, filters, gradients and patterns are painted by librsvg, as insets in that order.
namespace burin::svg {

/// All that is drawn, in mm from the root's corner. `pages` is around all the pages.
std::vector<Item> walk(Drawing& drawing, const Box& pages);

} // namespace burin::svg
