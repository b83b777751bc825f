#include "common/error.h"
#include "common/handle.h"
#include "common/text.h"
#include "common/units.h"
#include "rasterizer/formats/svg_source.h"

#include <cairo-pdf.h>
#include <librsvg/rsvg.h>

namespace burin {
namespace {

using Svg = Handle<RsvgHandle, g_object_unref>;

void check(GError* failure) {
    if (const Handle<GError, g_error_free> error{failure})
        throw Error("The SVG file is damaged or past a limit: {}. Simplify it, or export it as PDF.",
                    in_quotes(error->message));
}

Svg load(const SvgSource& source) {
    const Handle<GInputStream, g_object_unref> stream(
        g_memory_input_stream_new_from_data(source.xml.data(), static_cast<gssize>(source.xml.size()), nullptr));
    GError* error = nullptr;
    // With no base file librsvg follows no link but data: URLs, so neither the network nor other files are reached.
    Svg svg(rsvg_handle_new_from_stream_sync(stream.get(), nullptr, RSVG_HANDLE_FLAG_UNLIMITED, nullptr, &error));
    check(error);
    rsvg_handle_set_dpi(svg.get(), source.dpi);
    return svg;
}

/// For a file that gives no size: from its origin to the far side of what it draws.
Point drawn_size(RsvgHandle* svg) {
    constexpr double roomy = 1000;
    const RsvgRectangle viewport{0, 0, roomy, roomy};
    RsvgRectangle ink{};
    GError* error = nullptr;
    rsvg_handle_get_geometry_for_layer(svg, nullptr, &viewport, &ink, nullptr, &error);
    check(error);
    return {std::max(1.0, ink.x + ink.width), std::max(1.0, ink.y + ink.height)};
}

cairo_status_t append(void* pdf, const unsigned char* data, unsigned size) {
    auto& bytes = *static_cast<std::string*>(pdf);
    if (bytes.size() > limits::file_bytes)
        return CAIRO_STATUS_WRITE_ERROR;
    bytes.append(reinterpret_cast<const char*>(data), size);
    return CAIRO_STATUS_SUCCESS;
}

} // namespace

std::vector<Scene> read_svg(std::string_view bytes, const Reading& reading) {
    const SvgSource source = prepare_svg(bytes, reading);
    const Svg svg = load(source);
    const Point size = source.size ? *source.size : drawn_size(svg.get());
    const Point page = size * (Points::per_inch / source.dpi);
    constexpr Points longest_side = Points::from_mm(100'000);
    if (std::max(page.x, page.y) > longest_side.value)
        throw Error("The SVG page is more than 100 m long. Check its width, height and units.");

    // librsvg draws through cairo, and a PDF surface is the one that keeps every stroke a stroke.
    std::string pdf;
    {
        const Handle<cairo_surface_t, cairo_surface_destroy> surface(
            cairo_pdf_surface_create_for_stream(append, &pdf, page.x, page.y));
        const Handle<cairo_t, cairo_destroy> cr(cairo_create(surface.get()));
        cairo_scale(cr.get(), Points::per_inch / source.dpi, Points::per_inch / source.dpi);
        const RsvgRectangle viewport{0, 0, size.x, size.y};
        GError* error = nullptr;
        rsvg_handle_render_document(svg.get(), cr.get(), &viewport, &error);
        check(error);
        cairo_surface_finish(surface.get());
        if (const cairo_status_t status = cairo_surface_status(surface.get()); status != CAIRO_STATUS_SUCCESS)
            throw Error("The SVG file cannot be drawn ({}). Simplify it, or export it as PDF.",
                        cairo_status_to_string(status));
    }
    return read_pdf(pdf, reading);
}

} // namespace burin
