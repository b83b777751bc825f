#pragma once

#include "common/system/handle.h"
#include "rasterizer/readers/readers.h"

#include <cairo.h>

// What librsvg makes of SVG text. It is given no base file, so it follows no link but data: URLs, and reaches
// neither the network nor other files.
namespace burin::svg {

/// Elements that need nothing outside themselves.
struct Markup {
    std::string xml;
    Affine to_page;
    double dpi = 0;
};

std::string written(const Affine& m);
std::string escaped(const std::string& text);

/// Around all that is drawn, before filters and clips, to 0.1 mm.
Box inked_box(Markup markup);

/// A page for each piece of markup. A PDF is the one surface of cairo's that keeps strokes and letters as they are.
class InsetPdf {
public:
    /// Draws what lies within `area`. Filters are worked out `in_pixels`, so a large area is drawn more coarsely.
    Inset add(const Markup& markup, const Box& area, bool in_pixels);
    /// Empty if there are no pages.
    std::string finish();

private:
    std::string bytes_;
    Handle<cairo_surface_t, cairo_surface_destroy> surface_;
    int pages_ = 0;
};

struct Rgba {
    Rgb rgb;
    double alpha = 1;
};

/// The two commonest forms are read here, and librsvg is asked about the others.
std::optional<Rgba> colour_in(const std::string& value);

} // namespace burin::svg
