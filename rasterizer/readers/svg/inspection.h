#pragma once

#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/svg/strokes.h"

namespace burin::svg {

struct Inspection {
    DeferredStrokes strokes;
    std::multimap<std::string, xmlNode*> layers; ///< By name.
    /// It has masks, filters, repeating gradients or the like, which librsvg and cairo work out for their whole
    /// surface.
    bool fills_surface = false;
};

/// Goes over all that the document draws: repairs it for librsvg, and names what cannot be honoured. `elements` are
/// all of the document's, the root first, and `viewport` is the root's size in its own units.
Inspection inspect(const std::vector<xmlNode*>& elements, const StyleSheets& sheets, Point viewport, double dpi,
                   const Reading& reading);

} // namespace burin::svg
