#include "rasterizer/readers/dxf/typeface.h"

#include "common/system/encodings.h"
#include "common/system/handle.h"
#include "rasterizer/readers/fonts.h"

#include <cairo.h>

namespace burin::dxf {
namespace {

constexpr double loaded_size = 2048;

/// At the loaded size, with Y down.
Typeface::Letter load(char32_t character, const std::string& family) {
    const Handle<cairo_surface_t, cairo_surface_destroy> surface(
        cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, nullptr));
    const Handle<cairo_t, cairo_destroy> cr(cairo_create(surface.get()));
    const Handle<cairo_font_options_t, cairo_font_options_destroy> options(cairo_font_options_create());
    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cr.get(), options.get());
    cairo_select_font_face(cr.get(), family_with(character, family).c_str(), CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr.get(), loaded_size);
    constexpr double tolerance = 0.5;
    cairo_set_tolerance(cr.get(), tolerance);
    const std::string text = utf8_of(character);
    cairo_text_extents_t extents{};
    cairo_text_extents(cr.get(), text.c_str(), &extents);
    cairo_text_path(cr.get(), text.c_str());
    const Handle<cairo_path_t, cairo_path_destroy> path(cairo_copy_path_flat(cr.get()));
    Typeface::Letter letter{{}, extents.x_advance};
    for (int i = 0; i < path->num_data; i += path->data[i].header.length) {
        const cairo_path_data_type_t type = path->data[i].header.type;
        if (type == CAIRO_PATH_MOVE_TO)
            letter.outline.emplace_back();
        Path& ring = letter.outline.back();
        ring.push_back(type == CAIRO_PATH_CLOSE_PATH ? ring.front()
                                                     : Point{path->data[i + 1].point.x, path->data[i + 1].point.y});
    }
    std::erase_if(letter.outline, [](const Path& ring) { return ring.size() < 3; });
    return letter;
}

} // namespace

Typeface::Typeface(std::string family)
    : family_(std::move(family)), scale_(1 / std::max(1.0, bounds(load('H', family_).outline).height())) {}

const Typeface::Letter& Typeface::letter(char32_t character) {
    const auto [entry, is_new] = letters_.try_emplace(character);
    if (is_new) {
        entry->second = load(character, family_);
        entry->second.advance *= scale_;
        for (Path& ring : entry->second.outline)
            ring = transformed(std::move(ring), Affine::scale(scale_, -scale_));
    }
    return entry->second;
}

double Typeface::width_of(std::u32string_view line) {
    double width = 0;
    for (const char32_t character : line)
        width += letter(character).advance;
    return width;
}

} // namespace burin::dxf
