#include "rasterizer/scene/painter.h"

#include "common/messages/error.h"
#include "common/system/handle.h"

#include <cairo.h>

namespace burin {
namespace {

using Context = Handle<cairo_t, cairo_destroy>;
using Surface = Handle<cairo_surface_t, cairo_surface_destroy>;

/// Cairo's fixed-point coordinates overflow beyond this.
constexpr double farthest_dot = 2e6;

unsigned times(unsigned a, unsigned b) {
    const unsigned product = a * b + 128;
    return (product + (product >> 8U)) >> 8U;
}

void add_paths(cairo_t* cr, const Paths& paths, const Affine& to_dots) {
    const Box safe{{-farthest_dot, -farthest_dot}, {farthest_dot, farthest_dot}};
    for (const Path& path : paths) {
        cairo_new_sub_path(cr);
        Point previous;
        for (size_t i = 0; i < path.size(); ++i) {
            const Point p = to_dots(path[i]);
            const auto line_to = [&](Point q) {
                cairo_line_to(cr, std::clamp(q.x, safe.min.x, safe.max.x), std::clamp(q.y, safe.min.y, safe.max.y));
            };
            if (i > 0 && !(safe.contains(p) && safe.contains(previous))) {
                // Stop at each border on the way, so that clamping leaves the visible part of the line straight.
                std::array stops{
                    (safe.min.x - previous.x) / (p.x - previous.x), (safe.max.x - previous.x) / (p.x - previous.x),
                    (safe.min.y - previous.y) / (p.y - previous.y), (safe.max.y - previous.y) / (p.y - previous.y)};
                for (double& t : stops)
                    t = t > 0 && t < 1 ? t : 0;
                std::ranges::sort(stops);
                for (const double t : stops)
                    line_to(between(previous, p, t));
            }
            line_to(p);
            previous = p;
        }
        if (is_closed(path))
            cairo_close_path(cr);
    }
}

/// Prepares to stroke, at least `least_width` dots wide. Changes the context's matrix.
void set_pen(cairo_t* cr, const Stroke& stroke, const Affine& to_dots, double least_width) {
    const Affine pen = stroke.pen.then(to_dots);
    const double scale = std::sqrt(std::abs(pen.determinant()));
    if (!(scale > 1e-9)) {
        cairo_set_line_width(cr, least_width);
        return;
    }
    const cairo_matrix_t matrix{pen.xx, pen.yx, pen.xy, pen.yy, 0, 0};
    cairo_set_matrix(cr, &matrix);
    cairo_set_line_width(cr, std::clamp(stroke.width, least_width / scale, farthest_dot / scale));
    cairo_set_line_cap(cr, static_cast<cairo_line_cap_t>(stroke.cap));
    cairo_set_line_join(cr, static_cast<cairo_line_join_t>(stroke.join));
    cairo_set_miter_limit(cr, stroke.mitre_limit);
    cairo_set_dash(cr, stroke.dashes.data(), static_cast<int>(stroke.dashes.size()), stroke.dash_phase);
}

} // namespace

/// Sets the dots of a tile that shapes cover. There is no antialiasing: a grey edge would be halftoned, and fray.
class Painter::TileContext {
public:
    TileContext(Tile& tile, const Affine& to_dots) {
        constexpr int widest = 32000; // Cairo's surfaces end at 32767.
        for (int y = 0; y < tile.height; y += widest) {
            for (int x = 0; x < tile.width; x += widest) {
                Surface surface(cairo_image_surface_create_for_data(
                    tile.at(tile.left + x, tile.top + y), CAIRO_FORMAT_A8, std::min(widest, tile.width - x),
                    std::min(widest, tile.height - y), tile.stride));
                Context cr(cairo_create(surface.get()));
                cairo_set_antialias(cr.get(), CAIRO_ANTIALIAS_NONE);
                cairo_set_operator(cr.get(), CAIRO_OPERATOR_SOURCE);
                panes_.push_back({std::move(surface), std::move(cr),
                                  to_dots.then(Affine::shift(Point{-1.0 * x, -1.0 * y} - tile.box().min))});
            }
        }
    }

    void draw(const Shape& shape, uint8_t value, const std::optional<Box>& clip = {}) {
        for (const Pane& pane : panes_)
            draw_on(pane, shape, value, clip);
    }

    /// To be called when the tile has been changed behind cairo's back.
    void touched() {
        for (const Pane& pane : panes_)
            cairo_surface_mark_dirty(pane.surface.get());
    }

private:
    struct Pane {
        Surface surface;
        Context cr;
        Affine from_page;
    };

    static void draw_on(const Pane& pane, const Shape& shape, uint8_t value, const std::optional<Box>& clip) {
        cairo_t* cr = pane.cr.get();
        cairo_save(cr);
        if (clip) {
            add_paths(cr, {outline(*clip)}, pane.from_page);
            cairo_clip(cr);
        }
        cairo_set_source_rgba(cr, 0, 0, 0, value / 255.0);
        add_paths(cr, shape.paths, pane.from_page);
        const Box size = pane.from_page(bounds(shape.paths));
        if (shape.stroke) {
            set_pen(cr, *shape.stroke, pane.from_page, 1);
            cairo_stroke(cr);
        } else if (const double least = std::min(size.width(), size.height()); least > 0 && least < 1 - 1e-6) {
            // A sliver could fall between two rows of dots and vanish.
            cairo_set_line_width(cr, 1);
            cairo_stroke(cr);
        } else {
            cairo_set_fill_rule(cr, shape.rule == FillRule::EvenOdd ? CAIRO_FILL_RULE_EVEN_ODD
                                                                    : CAIRO_FILL_RULE_WINDING);
            cairo_fill(cr);
        }
        cairo_restore(cr);
        cairo_surface_flush(pane.surface.get());
        if (const cairo_status_t status = cairo_status(cr); status != CAIRO_STATUS_SUCCESS)
            throw Error("damaged"_code, "A shape cannot be drawn ({}). Export the drawing again.",
                        cairo_status_to_string(status));
    }

    std::vector<Pane> panes_;
};

Box stroke_bounds(const Shape& shape) {
    double widest = 0;
    for (const Path& path : shape.paths)
        widest = std::max(widest, width_on_page(*shape.stroke, path));
    constexpr double negligible_corners = 0.25;
    if (widest <= negligible_corners)
        return bounds(shape.paths).grown(widest / 2);

    constexpr double dots_per_mm = 40;
    const Point origin = bounds(shape.paths).centre();
    const Affine to_dots = Affine::shift(origin * -1).then(Affine::scale(dots_per_mm, dots_per_mm));
    const Surface surface(cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1));
    const Context cr(cairo_create(surface.get()));
    add_paths(cr.get(), shape.paths, to_dots);
    // Cairo gives extents in user space, so the pen is made round, and as wide as it gets.
    set_pen(cr.get(), {widest, {}, shape.stroke->cap, shape.stroke->join, shape.stroke->mitre_limit}, to_dots, 0);
    Box box;
    cairo_stroke_extents(cr.get(), &box.min.x, &box.min.y, &box.max.x, &box.max.y);
    return box.min == box.max ? Box() : Affine::shift(origin)(box);
}

void Painter::paint(const std::vector<Item>& items, PenSet pens, Tile& tile) {
    paint_items(items, {Channel::Ink, pens}, tile);
}

void Painter::paint_mask(const Mask& mask, Tile& tile) {
    std::ranges::fill(tile.values, mask.by_alpha ? 0 : mask.backdrop);
    paint_items(mask.items, {mask.by_alpha ? Channel::Coverage : Channel::Lightness, {}}, tile);
    for (uint8_t& value : tile.values)
        value = mask.transfer[value];
}

uint8_t Painter::value_of(Pen pen, Rgb colour, uint8_t ink, Channel channel) const {
    if (channel.kind == Channel::Coverage)
        return 255;
    if (channel.kind == Channel::Lightness)
        return 255 - darkness_of(colour.r, colour.g, colour.b);
    if (!channel.pens[static_cast<size_t>(pen)])
        return 0;
    return curve_ && ink != 0 && ink != 255 ? (*curve_)[ink] : ink;
}

uint8_t Painter::flat_value(const Item& item, Channel channel) const {
    return value_of(item.pen, item.colour.rgb, static_cast<uint8_t>(std::llround(item.ink * 255)), channel);
}

void Painter::draw_ramp(const Ramp& ramp, Pen pen, Channel channel, Tile& value, Tile& cover) const {
    std::array<uint8_t, Ramp::steps> values{};
    for (size_t i = 0; i < values.size(); ++i)
        values[i] = value_of(pen, ramp.colours[i], ramp.ink[i], channel);
    const Affine to_ramp = ramp.to_page.then(to_dots_).inverse();
    for (int y = cover.top; y < cover.top + cover.height; ++y) {
        for (int x = cover.left; x < cover.left + cover.width; ++x) {
            if (const auto step = ramp.step_at(to_ramp(Point{x + 0.5, y + 0.5})))
                *value.at(x, y) = values[*step];
            else
                *cover.at(x, y) = 0;
        }
    }
}

Sampler& Painter::sampler(const Picture& picture, const std::shared_ptr<const Plane>& plane, bool adjusted) {
    return samplers_
        .try_emplace({&picture, plane.get(), adjusted}, plane, picture.to_page.then(to_dots_),
                     adjusted ? curve_ : std::nullopt)
        .first->second;
}

void Painter::paint_items(const std::vector<Item>& items, Channel channel, Tile& tile) {
    TileContext canvas(tile, to_dots_);
    const Box on_page = to_dots_.inverse()(tile.box().grown(1));
    for (const Item& item : items) {
        if (!item.painted || !item.box.meets(on_page))
            continue;
        const Box clip = item.clip.box.common(on_page);
        const auto* shape = std::get_if<Shape>(&item.content);
        const bool plain = item.covers() && !item.clip.shapes && (shape == nullptr || !shape->ramp);
        const auto* picture = std::get_if<Picture>(&item.content);
        const DotRange range(to_dots_(item.box).grown(1).common(to_dots_(clip)).common(tile.box()));
        if (range.empty())
            continue;
        if (plain && shape != nullptr) {
            canvas.draw(*shape, flat_value(item, channel), clip);
            continue;
        }
        if (plain && picture != nullptr && !picture->alpha && channel.pens[static_cast<size_t>(item.pen)])
            sampler(*picture, picture->darkness, true).draw(tile, range);
        else
            paint_layer(item, channel, range, tile);
        canvas.touched();
    }
}

/// Draws the item alone: how much of each dot it covers, and its value there multiplied by that.
void Painter::draw_content(const Item& item, Channel channel, Tile& value, Tile& cover) {
    if (const auto* group = std::get_if<Group>(&item.content)) {
        paint_items(group->items, {Channel::Coverage, {}}, cover);
        if (channel.kind == Channel::Coverage)
            value = cover;
        else
            paint_items(group->items, channel, value);
        return;
    }
    std::ranges::fill(value.values, flat_value(item, channel));
    if (const auto* picture = std::get_if<Picture>(&item.content)) {
        static const auto opaque = std::make_shared<const Plane>(1, 1, 255);
        const DotRange range(cover.box());
        sampler(*picture, picture->alpha ? picture->alpha : opaque, false).draw(cover, range);
        if (picture->darkness && channel.kind == Channel::Lightness) {
            sampler(*picture, picture->darkness, false).draw(value, range);
            for (uint8_t& tone : value.values)
                tone = 255 - tone;
        } else if (picture->darkness && channel.pens[static_cast<size_t>(item.pen)]) {
            sampler(*picture, picture->darkness, true).draw(value, range);
        }
    } else {
        const auto& shape = std::get<Shape>(item.content);
        TileContext(cover, to_dots_).draw(shape, 255);
        if (shape.ramp)
            draw_ramp(*shape.ramp, item.pen, channel, value, cover);
    }
    std::ranges::transform(value.values, cover.values, value.values.begin(), times);
}

void Painter::paint_layer(const Item& item, Channel channel, const DotRange& range, Tile& tile) {
    const auto blank = [&](uint8_t fill) {
        return Tile(range.left, range.top, range.width(), range.height(), fill);
    };
    Tile value = blank(0);
    Tile cover = blank(0);
    draw_content(item, channel, value, cover);

    Tile weight = blank(static_cast<uint8_t>(std::llround(item.opacity * 255)));
    const auto weigh_by = [&](const Tile& by) {
        std::ranges::transform(weight.values, by.values, weight.values.begin(), times);
    };
    for (const ClipShape* clip = item.clip.shapes.get(); clip != nullptr; clip = clip->outer.get()) {
        Tile inside = blank(0);
        const Shape& shape = clip->shape;
        const Box near = to_dots_.inverse()(inside.box().grown(2));
        TileContext(inside, to_dots_)
            .draw({shape.stroke ? shape.paths : clip->rings_around(near), shape.rule, shape.stroke}, 255);
        weigh_by(inside);
    }
    if (item.mask) {
        Tile through = blank(0);
        paint_mask(*item.mask, through);
        weigh_by(through);
    }

    const Tile& hides = item.multiplies && channel.kind == Channel::Ink ? value : cover;
    const int width = range.width();
    for (int y = range.top; y < range.bottom; ++y) {
        uint8_t* out = tile.at(range.left, y);
        const uint8_t* weights = weight.at(range.left, y);
        const uint8_t* values = value.at(range.left, y);
        const uint8_t* hidden = hides.values.data() + (values - value.values.data());
        for (int x = 0; x < width; ++x)
            out[x] = static_cast<uint8_t>(
                std::min(255U, times(out[x], 255 - times(hidden[x], weights[x])) + times(values[x], weights[x])));
    }
}

} // namespace burin
