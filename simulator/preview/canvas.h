#pragma once

#include "common/geometry/primitives.h"
#include "common/job/image.h"
#include "common/job/pens.h"
#include "common/system/handle.h"

#include <cairo.h>

#include <string>

namespace burin {

using Surface = Handle<cairo_surface_t, cairo_surface_destroy>;

/// Has cairo write to a std::string.
cairo_status_t append_to(void* text, const unsigned char* data, unsigned length);
std::string png_of(cairo_surface_t* surface);

/// The little of cairo that a preview needs.
class Canvas {
public:
    enum class Align { Left, Centre, Right };

    explicit Canvas(cairo_surface_t* surface);

    void fill(const Box& box, Rgb colour);
    void dot(Point centre, double radius, Rgb colour);
    void stroke(const Paths& paths, Rgb colour, double width, bool dashed = false);
    /// Paints `colour` through an alpha image that is stretched over `box`.
    void stencil(cairo_surface_t* alpha, const Box& box, Rgb colour);
    void image(const Image& image, const Affine& from_pixels);
    void text(const std::string& line, Point baseline, double size, Rgb colour, Align align = Align::Left,
              bool bold = false);
    /// Breaks the text into lines, and returns the baseline for what follows.
    double paragraph(const std::string& words, Point baseline, double width, double size, Rgb colour);
    /// Until `unclip`.
    void clip(const Box& box);
    void unclip() { cairo_reset_clip(cr_.get()); }
    void shift(Point by) { cairo_translate(cr_.get(), by.x, by.y); }
    void next_page() { cairo_show_page(cr_.get()); }

private:
    void use(Rgb colour);
    double width_of(const std::string& line, double size, bool bold);

    Handle<cairo_t, cairo_destroy> cr_;
};

} // namespace burin
