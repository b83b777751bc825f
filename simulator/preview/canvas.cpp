#include "simulator/preview/canvas.h"

#include "common/messages/text.h"

#include <numbers>

#include <cstring>

namespace burin {

cairo_status_t append_to(void* text, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(text)->append(data, data + length);
    return CAIRO_STATUS_SUCCESS;
}

std::string png_of(cairo_surface_t* surface) {
    std::string png;
    cairo_surface_write_to_png_stream(surface, append_to, &png);
    return png;
}

Canvas::Canvas(cairo_surface_t* surface) : cr_(cairo_create(surface)) {
    cairo_set_line_join(cr_.get(), CAIRO_LINE_JOIN_ROUND);
    const Handle<cairo_font_options_t, cairo_font_options_destroy> grey_edges(cairo_font_options_create());
    cairo_font_options_set_antialias(grey_edges.get(), CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cr_.get(), grey_edges.get());
}

void Canvas::use(Rgb colour) {
    cairo_set_source_rgb(cr_.get(), colour.r / 255.0, colour.g / 255.0, colour.b / 255.0);
}

void Canvas::fill(const Box& box, Rgb colour) {
    use(colour);
    cairo_rectangle(cr_.get(), box.min.x, box.min.y, box.width(), box.height());
    cairo_fill(cr_.get());
}

void Canvas::dot(Point centre, double radius, Rgb colour) {
    use(colour);
    cairo_arc(cr_.get(), centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
    cairo_fill(cr_.get());
}

void Canvas::stroke(const Paths& paths, Rgb colour, double width, bool dashed) {
    constexpr std::array dashes{3.0, 3.0};
    use(colour);
    cairo_set_line_width(cr_.get(), width);
    cairo_set_line_cap(cr_.get(), dashed ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
    cairo_set_dash(cr_.get(), dashes.data(), dashed ? 2 : 0, 0);
    // One by one, because cairo is slow on a path that crosses itself very often.
    for (const Path& path : paths) {
        for (const Point point : path)
            cairo_line_to(cr_.get(), point.x, point.y);
        cairo_stroke(cr_.get());
    }
}

void Canvas::image(const Image& image, const Affine& from_pixels) {
    const Surface source(cairo_image_surface_create(CAIRO_FORMAT_RGB24, image.width, image.height));
    std::memcpy(cairo_image_surface_get_data(source.get()), image.pixels.data(),
                image.pixels.size() * sizeof(uint32_t));
    cairo_surface_mark_dirty(source.get());
    const cairo_matrix_t matrix{from_pixels.xx, from_pixels.yx, from_pixels.xy,
                                from_pixels.yy, from_pixels.x0, from_pixels.y0};
    cairo_save(cr_.get());
    cairo_transform(cr_.get(), &matrix);
    cairo_set_source_surface(cr_.get(), source.get(), 0, 0);
    cairo_paint(cr_.get());
    cairo_restore(cr_.get());
}

void Canvas::stencil(cairo_surface_t* alpha, const Box& box, Rgb colour) {
    cairo_save(cr_.get());
    use(colour);
    cairo_translate(cr_.get(), box.min.x, box.min.y);
    cairo_scale(cr_.get(), box.width() / cairo_image_surface_get_width(alpha),
                box.height() / cairo_image_surface_get_height(alpha));
    cairo_mask_surface(cr_.get(), alpha, 0, 0);
    cairo_restore(cr_.get());
}

double Canvas::width_of(const std::string& line, double size, bool bold) {
    cairo_select_font_face(cr_.get(), "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr_.get(), size);
    cairo_text_extents_t extents{};
    cairo_text_extents(cr_.get(), line.c_str(), &extents);
    return extents.x_advance;
}

void Canvas::text(const std::string& line, Point baseline, double size, Rgb colour, Align align, bool bold) {
    const std::string safe = printable(line);
    const double width = width_of(safe, size, bold);
    use(colour);
    cairo_move_to(cr_.get(), baseline.x - width * static_cast<int>(align) / 2, baseline.y);
    cairo_show_text(cr_.get(), safe.c_str());
    cairo_new_path(cr_.get());
}

double Canvas::paragraph(const std::string& words, Point baseline, double width, double size, Rgb colour) {
    std::string line;
    const auto end_line = [&] {
        text(std::exchange(line, {}), baseline, size, colour);
        baseline.y += size * 1.35;
    };
    for (const std::string& word : split(printable(words), ' ')) {
        if (!line.empty() && width_of(line + word, size, false) > width)
            end_line();
        line += word + " ";
    }
    end_line();
    return baseline.y;
}

void Canvas::clip(const Box& box) {
    cairo_rectangle(cr_.get(), box.min.x, box.min.y, box.width(), box.height());
    cairo_clip(cr_.get());
}

} // namespace burin
