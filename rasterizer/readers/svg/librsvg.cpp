#include "rasterizer/readers/svg/librsvg.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/handle.h"
#include "rasterizer/scene/limits.h"

#include <cairo-pdf.h>
#include <librsvg/rsvg.h>

namespace burin::svg {
namespace {

using Surface = Handle<cairo_surface_t, cairo_surface_destroy>;

void check(GError* failure) {
    if (const Handle<GError, g_error_free> error{failure})
        throw Error("damaged"_code,
                    "The SVG file is damaged or past a limit: {}. Simplify it, or export it as PDF.",
                    in_quotes(error->message));
}

void render(const Drawing& drawing, const Surface& surface, double scale) {
    const Handle<GInputStream, g_object_unref> stream(
        g_memory_input_stream_new_from_data(drawing.xml.data(), static_cast<gssize>(drawing.xml.size()), nullptr));
    GError* error = nullptr;
    const Handle<RsvgHandle, g_object_unref> svg(
        rsvg_handle_new_from_stream_sync(stream.get(), nullptr, RSVG_HANDLE_FLAG_UNLIMITED, nullptr, &error));
    check(error);
    rsvg_handle_set_dpi(svg.get(), drawing.dpi);
    const Handle<cairo_t, cairo_destroy> cr(cairo_create(surface.get()));
    cairo_scale(cr.get(), scale, scale);
    const RsvgRectangle viewport{0, 0, drawing.size.x, drawing.size.y};
    rsvg_handle_render_document(svg.get(), cr.get(), &viewport, &error);
    check(error);
}

cairo_status_t append(void* pdf, const unsigned char* data, unsigned size) {
    auto& bytes = *static_cast<std::string*>(pdf);
    if (bytes.size() > limits::file_bytes)
        return CAIRO_STATUS_WRITE_ERROR;
    bytes.append(reinterpret_cast<const char*>(data), size);
    return CAIRO_STATUS_SUCCESS;
}

} // namespace

std::string as_pdf(const Drawing& drawing, double points_per_px) {
    std::string pdf;
    {
        const Point page = drawing.size * points_per_px;
        const Surface surface(cairo_pdf_surface_create_for_stream(append, &pdf, page.x, page.y));
        render(drawing, surface, points_per_px);
        cairo_surface_finish(surface.get());
        if (const cairo_status_t status = cairo_surface_status(surface.get()); status != CAIRO_STATUS_SUCCESS)
            throw Error("damaged"_code, "The SVG file cannot be drawn ({}). Simplify it, or export it as PDF.",
                        cairo_status_to_string(status));
    }
    return pdf;
}

Box inked_box(const Drawing& drawing) {
    // librsvg's own answer to this is too large for some files with transforms.
    const double scale = 1000 / std::max(drawing.size.x, drawing.size.y);
    const Surface recording(cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, nullptr));
    render(drawing, recording, scale);
    Point corner;
    Point size;
    cairo_recording_surface_ink_extents(recording.get(), &corner.x, &corner.y, &size.x, &size.y);
    return size.x > 0 ? Box{corner * (1 / scale), (corner + size) * (1 / scale)} : Box();
}

bool knows_colour(const std::string& value) {
    if (value.find_first_of("<>&\"") != std::string::npos)
        return false;
    // A value that it does not know leaves the group's colour in force.
    constexpr uint32_t marker = 0xFF010203;
    const Surface dot(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1, 1));
    render(
        {fmt::format(
             R"(<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1" fill="#010203"><rect width="1" height="1" fill="{}"/></svg>)",
             value),
         {1, 1},
         96},
        dot, 1);
    cairo_surface_flush(dot.get());
    return *reinterpret_cast<const uint32_t*>(cairo_image_surface_get_data(dot.get())) != marker;
}

} // namespace burin::svg
