#pragma once

#include "common/geometry/primitives.h"

#include <string>

// What librsvg makes of SVG text. It is given no base file, so it follows no link but data: URLs, and reaches
// neither the network nor other files.
namespace burin::svg {

/// A document of `size` px, at `dpi`.
struct Drawing {
    std::string xml;
    Point size;
    double dpi = 0;
};

/// A PDF is the one surface of cairo's that keeps every stroke a stroke.
std::string as_pdf(const Drawing& drawing, double points_per_px);
/// Around all that is drawn, in px, to about a thousandth of the document's size.
Box inked_box(const Drawing& drawing);
bool knows_colour(const std::string& value);

} // namespace burin::svg
