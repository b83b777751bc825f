#pragma once

#include "rasterizer/formats/readers.h"
#include "rasterizer/svg/strokes.h"

namespace burin::svg {

struct Inspection {
    DeferredStrokes strokes;
    std::multimap<std::string, xmlNode*> layers; ///< By name.
    bool makes_images = false;                   ///< It has masks or filters, which librsvg works out in pixels.
};

/// Goes over all that the document draws: repairs it for librsvg, and names what cannot be honoured. `elements` are
/// all of the document's, the root first, and `viewport` is the root's size in its own units.
Inspection inspect(const std::vector<xmlNode*>& elements, const StyleSheets& sheets, Point viewport, double dpi,
                   const Reading& reading);

} // namespace burin::svg
