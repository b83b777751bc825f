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
        throw Error("damaged"_code,
                    "The SVG file is damaged or past a limit: {}. Simplify it, or export it as PDF.",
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

using Surface = Handle<cairo_surface_t, cairo_surface_destroy>;

void render(RsvgHandle* svg, Point size, const Surface& surface, double scale) {
    const Handle<cairo_t, cairo_destroy> cr(cairo_create(surface.get()));
    cairo_scale(cr.get(), scale, scale);
    const RsvgRectangle viewport{0, 0, size.x, size.y};
    GError* error = nullptr;
    rsvg_handle_render_document(svg, cr.get(), &viewport, &error);
    check(error);
}

/// librsvg's own answer to this is too large for some files with transforms.
Box inked_box(RsvgHandle* svg, Point size) {
    const Surface recording(cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, nullptr));
    render(svg, size, recording, 1);
    Box box;
    cairo_recording_surface_ink_extents(recording.get(), &box.min.x, &box.min.y, &box.max.x, &box.max.y);
    return {box.min, box.min + box.max};
}

/// A file that gives no size reaches from its origin to the far side of what it draws.
Point page_size(RsvgHandle* svg, const SvgSource& source, Report& report) {
    constexpr Point roomy{1000, 1000};
    const Box ink = inked_box(svg, source.size.value_or(roomy));
    const Point size = source.size.value_or(Point{std::max(1.0, ink.max.x), std::max(1.0, ink.max.y)});
    // Cairo leaves out whatever misses the page, so nothing later could tell. Strokes may overhang a little.
    constexpr double notable_mm = 1;
    if (!Box{{0, 0}, size}.grown(notable_mm / mm_per_inch * source.dpi).contains(ink))
        report.doubt("off-page"_code, "Part of the SVG drawing lies outside its page and is left out.");
    return size;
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
    const Point size = page_size(svg.get(), source, reading.report);
    const Point page = size * (Points::per_inch / source.dpi);
    constexpr Points longest_side = Points::from_mm(100'000);
    if (std::max(page.x, page.y) > longest_side.value)
        throw Error("over-limit"_code, "The SVG page is more than 100 m long. Check its width, height and units.");

    // librsvg draws through cairo, and a PDF surface is the one that keeps every stroke a stroke.
    std::string pdf;
    {
        const Surface surface(cairo_pdf_surface_create_for_stream(append, &pdf, page.x, page.y));
        render(svg.get(), size, surface, Points::per_inch / source.dpi);
        cairo_surface_finish(surface.get());
        if (const cairo_status_t status = cairo_surface_status(surface.get()); status != CAIRO_STATUS_SUCCESS)
            throw Error("damaged"_code, "The SVG file cannot be drawn ({}). Simplify it, or export it as PDF.",
                        cairo_status_to_string(status));
    }
    return read_pdf(pdf, reading);
}

} // namespace burin
