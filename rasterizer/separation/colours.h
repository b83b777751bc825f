#pragma once

#include "common/job/settings.h"
#include "rasterizer/scene/scene.h"

namespace burin {

struct Ink {
    Pen pen = Pen::Black;
    double amount = 0; ///< From 0 for white to 1 for solid.
};

/// Greys belong to Black and other colours to the pen of the nearest hue, unless the user has named the colour.
/// Pale colours are tints; strong ones are solid, however impure.
Ink ink_for(const Colour& colour, const PerPen<PenSettings>& pens);

/// Whether naming one of these colours would select the other too.
bool alike(Rgb a, Rgb b);

/// Whether this is the spot colour with which print-and-cut files mark their cut line.
bool is_cut_contour(const Colour& colour);

} // namespace burin
