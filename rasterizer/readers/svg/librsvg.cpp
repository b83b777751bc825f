#include "rasterizer/readers/svg/librsvg.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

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

/// Cairo rounds to 1/256 of its unit, which is 0.0003 mm at four units to the point.
constexpr double finest_zoom = 4;

/// Draws `area` of the page at the surface's origin, with `zoom` units to the point.
void render(const Markup& markup, const Box& area, double zoom, const Surface& surface) {
    const double scale = Points::from_mm(zoom).value;
    const std::string xml = fmt::format(
        R"x(<svg xmlns="http://www.w3.org/2000/svg"><g transform="{}">{}</g></svg>)x",
        written(markup.to_page.then(Affine::shift(area.min * -1)).then(Affine::scale(scale, scale))), markup.xml);
    const Handle<GInputStream, g_object_unref> stream(
        g_memory_input_stream_new_from_data(xml.data(), static_cast<gssize>(xml.size()), nullptr));
    GError* error = nullptr;
    const Handle<RsvgHandle, g_object_unref> svg(
        rsvg_handle_new_from_stream_sync(stream.get(), nullptr, RSVG_HANDLE_FLAG_UNLIMITED, nullptr, &error));
    check(error);
    rsvg_handle_set_dpi(svg.get(), markup.dpi);
    const Handle<cairo_t, cairo_destroy> cr(cairo_create(surface.get()));
    const RsvgRectangle viewport{0, 0, area.width() * scale, area.height() * scale};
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

/// A value that librsvg does not know leaves the inherited colour in force.
std::optional<Rgba> colour_by_librsvg(const std::string& value) {
    constexpr uint32_t marker = 0xFF010203;
    const Surface dot(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1, 1));
    render({fmt::format(R"(<g fill="#010203"><rect width="1" height="1" fill="{}"/></g>)", escaped(value)), {}, 1},
           {{0, 0}, {1, 1}}, 1, dot);
    cairo_surface_flush(dot.get());
    const uint32_t pixel = *reinterpret_cast<const uint32_t*>(cairo_image_surface_get_data(dot.get()));
    const uint32_t alpha = pixel >> 24U;
    const auto channel = [&](unsigned shift) {
        return static_cast<int>((pixel >> shift & 255U) * 255 / std::max(alpha, 1U));
    };
    return pixel != marker ? std::optional(Rgba{{channel(16), channel(8), channel(0)}, alpha / 255.0})
                           : std::nullopt;
}

} // namespace

std::string written(const Affine& m) {
    return fmt::format("matrix({} {} {} {} {} {})", m.xx, m.yx, m.xy, m.yy, m.x0, m.y0);
}

std::string escaped(const std::string& text) {
    return Handle<gchar, g_free>(g_markup_escape_text(text.data(), static_cast<gssize>(text.size()))).get();
}

Box inked_box(Markup markup) {
    // librsvg's own answer to this is too large for some files with transforms.
    markup.xml += "<style>*{filter:none !important;mask:none !important;opacity:1 !important;"
                  "clip-path:none !important;mix-blend-mode:normal !important}</style>";
    const Surface recording(cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, nullptr));
    render(markup, {{0, 0}, {1, 1}}, finest_zoom, recording);
    Point corner;
    Point size;
    cairo_recording_surface_ink_extents(recording.get(), &corner.x, &corner.y, &size.x, &size.y);
    const double mm = Points{1 / finest_zoom}.mm();
    return size.x > 0 ? Box{corner * mm, (corner + size) * mm} : Box();
}

Inset InsetPdf::add(const Markup& markup, const Box& area, bool in_pixels) {
    // At 16 MB for each of a filter's buffers, this is as much as stays quick.
    constexpr double most_pixels = 4e6;
    const Point size = (area.max - area.min) * Points::from_mm(1).value;
    const double zoom = in_pixels
                            ? std::clamp(std::floor(std::sqrt(most_pixels / (size.x * size.y))), 1.0, finest_zoom)
                            : finest_zoom;
    if (!surface_)
        surface_.reset(cairo_pdf_surface_create_for_stream(append, &bytes_, 1, 1));
    cairo_pdf_surface_set_size(surface_.get(), std::ceil(size.x * zoom), std::ceil(size.y * zoom));
    render(markup, area, zoom, surface_);
    cairo_surface_show_page(surface_.get());
    return {++pages_, 1 / zoom, area.min};
}

std::string InsetPdf::finish() {
    if (!surface_)
        return "";
    cairo_surface_finish(surface_.get());
    if (const cairo_status_t status = cairo_surface_status(surface_.get()); status != CAIRO_STATUS_SUCCESS)
        throw Error("damaged"_code, "The SVG file cannot be drawn ({}). Simplify it, or export it as PDF.",
                    cairo_status_to_string(status));
    return std::move(bytes_);
}

std::optional<Rgba> colour_in(const std::string& value) {
    const auto channels = value.starts_with("rgb(") && value.ends_with(')')
                              ? numbers_in(value.substr(4, value.size() - 5))
                              : std::nullopt;
    const auto level = [&](size_t i) {
        return static_cast<int>(std::round(std::clamp((*channels)[i], 0.0, 255.0)));
    };
    if (channels && channels->size() == 3)
        return Rgba{{level(0), level(1), level(2)}};
    if (!value.starts_with('#') || (value.size() != 4 && value.size() != 7) ||
        value.find_first_not_of("0123456789abcdefABCDEF", 1) != std::string::npos)
        return colour_by_librsvg(value);
    const size_t digits = value.size() / 3;
    const auto channel = [&](size_t i) {
        return std::stoi(value.substr(1 + i * digits, digits), nullptr, 16) * (digits == 1 ? 17 : 1);
    };
    return Rgba{{channel(0), channel(1), channel(2)}};
}

} // namespace burin::svg
