#include "rasterizer/scene/scene.h"

#include "common/messages/error.h"
#include "rasterizer/scene/limits.h"
#include "rasterizer/scene/painter.h"

namespace burin {
namespace {

bool is_upright_rectangle(const Shape& shape) {
    if (shape.stroke || shape.paths.size() != 1 || shape.paths[0].size() > 6)
        return false;
    const Box box = bounds(shape.paths);
    return std::abs(std::abs(signed_area(shape.paths[0])) - box.width() * box.height()) < 1e-6;
}

Box painted_box(const Shape& shape) {
    return shape.stroke ? stroke_bounds(shape) : bounds(shape.paths);
}

void spend(double& spent, double more, uint64_t limit, std::string_view what, std::string_view cure) {
    spent += more;
    if (!(spent <= static_cast<double>(limit)))
        throw Error("over-limit"_code, "The drawing has more than the limit of {} million {}. {}",
                    limit / 1'000'000, what, cure);
}

} // namespace

Clip Clip::narrowed(Shape shape) const {
    Clip inner{box.common(painted_box(shape)), shapes};
    if (!is_upright_rectangle(shape)) {
        const size_t depth = shapes ? shapes->depth + 1 : 1;
        Budget::check_nesting(depth);
        Region region(shape.paths, shape.rule);
        inner.shapes =
            std::make_shared<const ClipShape>(ClipShape{std::move(shape), std::move(region), shapes, depth});
    }
    return inner;
}

std::optional<size_t> Ramp::step_at(Point point) const {
    const Point axis = to - from;
    const Point offset = point - from;
    const auto step = [&](double t) -> std::optional<size_t> {
        if (!std::isfinite(t) || (t < 0 && !extends_before) || (t > 1 && !extends_after) ||
            (radii && radii->first + t * (radii->second - radii->first) < 0))
            return std::nullopt;
        return static_cast<size_t>(std::llround(std::clamp(t, 0.0, 1.0) * (steps - 1)));
    };
    if (!radii)
        return step(dot(offset, axis) / dot(axis, axis));
    // Of the circles through the point, the later is painted last: a t² - 2 b t + c = 0.
    const double growth = radii->second - radii->first;
    const double a = dot(axis, axis) - growth * growth;
    const double b = dot(offset, axis) + radii->first * growth;
    const double c = dot(offset, offset) - radii->first * radii->first;
    if (std::abs(a) <= 1e-12 * growth * growth)
        return step(c / (2 * b));
    const double spread = std::sqrt(b * b - a * c) / std::abs(a);
    const auto later = step(b / a + spread);
    return later ? later : step(b / a - spread);
}

void check_reach(const Paths& paths) {
    constexpr double farthest = 1e10;
    for (const Path& path : paths)
        for (const Point point : path)
            if (!(std::abs(point.x) < farthest && std::abs(point.y) < farthest))
                throw Error("damaged"_code,
                            "The drawing is damaged: it has a point impossibly far away. Export it again.");
}

void measure(Item& item) {
    Box box;
    if (const auto* shape = std::get_if<Shape>(&item.content)) {
        box = painted_box(*shape);
    } else if (const auto* picture = std::get_if<Picture>(&item.content)) {
        box = picture->to_page(Box{{0, 0}, {1, 1}});
    } else {
        for (const Item& inner : std::get<Group>(item.content).items)
            box.add(inner.box);
    }
    item.box = box.common(item.clip.box);
}

double width_on_page(const Stroke& stroke, const Path& path) {
    const double area_scale = std::abs(stroke.pen.determinant());
    if (area_scale == 0)
        return 0;
    // A piece of stroke is a parallelogram: its area on the page, over its length on the page, is its width there.
    const Affine to_user = stroke.pen.inverse();
    double widest = 0;
    for (size_t i = 1; i < path.size(); ++i)
        if (const Point step = path[i] - path[i - 1]; step != Point{})
            widest = std::max(widest, area_scale * norm(to_user.direction(step)) / norm(step));
    return stroke.width * (widest > 0 ? widest : std::sqrt(area_scale));
}

void Budget::add_points(double count) {
    spend(points_, count, limits::points, "path points", "Simplify the paths, or split it into several jobs.");
}

void Budget::add_objects(double count) {
    spend(objects_, count, limits::objects, "objects", "Simplify it, or split it into several jobs.");
}

void Budget::add_image(double width, double height) {
    spend(pixels_, width * height, limits::image_pixels, "image pixels", "Reduce the size of its images.");
}

void Budget::add_dots(double count) {
    spend(dots_, count, limits::raster_dots, "dots to engrave", "Lower the Resolution or the Levels.");
}

void Budget::check_nesting(size_t depth) {
    if (depth > limits::nesting)
        throw Error(
            "over-limit"_code,
            "The drawing nests groups or clips deeper than the limit of {}. Ungroup it and export it again.",
            limits::nesting);
}

} // namespace burin
