#include "rasterizer/readers/svg/figure.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"
#include "rasterizer/scene/limits.h"

#include <numbers>

namespace burin::svg {
namespace {

constexpr double quarter_turn = std::numbers::pi / 2;

class Tracer {
public:
    void move(Point to) {
        if (!figure_.kinds.empty() && figure_.kinds.back() == Figure::Kind::Move)
            plain_ = false;
        add(Figure::Kind::Move, {to});
        start_ = to;
    }

    void line(Point to) {
        if (to != at_)
            add(Figure::Kind::Line, {to});
    }

    void close() {
        plain_ = plain_ && figure_.kinds.back() != Figure::Kind::Move;
        line(start_);
        closed_ = true;
    }

    /// `shape` maps the unit circle to the ellipse.
    void arc(const Affine& shape, double angle, double sweep, Point to) {
        const int count = static_cast<int>(std::ceil(std::abs(sweep) / (quarter_turn + 0.001)));
        const auto on = [](double at) { return Point{std::cos(at), std::sin(at)}; };
        for (int i = 0; i < count; ++i) {
            const double handle = std::tan(sweep / count / 4) * 4 / 3;
            const Point a = on(angle + sweep * i / count);
            const Point b = on(angle + sweep * (i + 1) / count);
            add(Figure::Kind::Curve, {shape(a + Point{-a.y, a.x} * handle), shape(b - Point{-b.y, b.x} * handle),
                                      i + 1 == count ? to : shape(b)});
        }
    }

    void follow(char command, const PathArguments& values) {
        const Point origin = command >= 'a' ? at_ : Point();
        const auto point = [&](size_t i) { return origin + Point{values.at(i), values.at(i + 1)}; };
        const auto letter = static_cast<char>(std::toupper(command));
        const auto mirrored = [&](std::string_view after) {
            return after.find(last_) != std::string_view::npos ? at_ * 2 - handle_ : at_;
        };
        if (letter == 'M') {
            move(point(0));
        } else if (letter == 'L') {
            line(point(0));
        } else if (letter == 'H' || letter == 'V') {
            line(letter == 'H' ? Point{origin.x + values[0], at_.y} : Point{at_.x, origin.y + values[0]});
        } else if (letter == 'C') {
            curve(point(0), handle_ = point(2), point(4));
        } else if (letter == 'S') {
            const Point first = mirrored("CS");
            curve(first, handle_ = point(0), point(2));
        } else if (letter == 'Q' || letter == 'T') {
            handle_ = letter == 'Q' ? point(0) : mirrored("QT");
            const Point end = point(letter == 'Q' ? 2 : 0);
            curve(between(at_, handle_, 2.0 / 3), between(end, handle_, 2.0 / 3), end);
        } else if (letter == 'A') {
            arc_to(values, point(5));
        } else {
            close();
        }
        last_ = letter;
    }

    std::optional<Figure> finish() {
        const bool whole = plain_ && !figure_.kinds.empty() && figure_.kinds.back() != Figure::Kind::Move;
        return whole ? std::optional(std::move(figure_)) : std::nullopt;
    }

private:
    void add(Figure::Kind kind, std::initializer_list<Point> points) {
        if (std::exchange(closed_, false) && kind != Figure::Kind::Move)
            add(Figure::Kind::Move, {start_});
        figure_.kinds.push_back(kind);
        figure_.points.insert(figure_.points.end(), points);
        at_ = figure_.points.back();
    }

    void curve(Point first, Point second, Point to) {
        if (first != at_ || second != at_ || to != at_)
            add(Figure::Kind::Curve, {first, second, to});
    }

    /// On the unit circle, the centre lies square to the middle of the chord.
    void arc_to(const PathArguments& values, Point to) {
        const Point radii{std::abs(values[0]), std::abs(values[1])};
        if (to == at_ || radii.x * radii.y == 0) {
            line(to);
            return;
        }
        const double tilt = values[2] / 90 * quarter_turn;
        Affine shape{radii.x * std::cos(tilt),
                     radii.x * std::sin(tilt),
                     -radii.y * std::sin(tilt),
                     radii.y * std::cos(tilt),
                     0,
                     0};
        Point half = shape.inverse().direction((to - at_) * 0.5);
        const double growth = std::max(1.0, norm(half));
        shape = Affine::scale(growth, growth).then(shape);
        half = half * (1 / growth);
        const double rise = std::sqrt(std::max(0.0, 1 - dot(half, half))) * (values[3] == values[4] ? -1 : 1);
        const Point centre = unit(Point{-half.y, half.x}) * rise;
        const Point from = (half + centre) * -1;
        const double small = 2 * std::asin(std::min(1.0, norm(half)));
        const double sweep = (values[3] != 0 ? 4 * quarter_turn - small : small) * (values[4] != 0 ? 1 : -1);
        plain_ = plain_ && std::abs(sweep) > 1e-9 && std::min(radii.x, radii.y) > 1e-6 &&
                 std::isfinite(rise + growth + shape.determinant());
        if (plain_)
            arc(shape.then(Affine::shift(between(at_, to, 0.5) + shape.direction(centre))),
                std::atan2(from.y, from.x), sweep, to);
    }

    Figure figure_;
    Point start_, at_, handle_;
    char last_ = 'M';
    bool closed_ = false;
    bool plain_ = true;
};

/// The corners of a line, a polyline, a polygon or a rectangle.
Path corners_of(const xmlNode* element, const std::function<Point(const char*, const char*)>& point) {
    const std::string_view name = svg_name(element);
    if (name == "line")
        return {point("x1", "y1"), point("x2", "y2")};
    if (name == "rect") {
        const Point at = point("x", "y");
        const Point size = point("width", "height");
        const bool square = point("rx", "ry") == Point() && size.x > 0 && size.y > 0;
        return square ? Path{at, at + Point{size.x, 0}, at + size, at + Point{0, size.y}} : Path();
    }
    Path corners;
    if (name == "polyline" || name == "polygon") {
        const std::vector<double> numbers =
            numbers_in(attribute(element, "points")).value_or(std::vector<double>());
        for (size_t i = 0; i + 1 < numbers.size(); i += 2)
            corners.push_back({numbers[i], numbers[i + 1]});
    }
    return corners;
}

} // namespace

Paths Figure::flattened(const Affine& to_page, double tolerance) const {
    Paths paths;
    size_t count = 0;
    for (size_t i = 0, next = 0; i < kinds.size() && count <= limits::points; ++i) {
        if (kinds[i] == Kind::Move)
            paths.emplace_back();
        Path& path = paths.back();
        count -= path.size();
        if (kinds[i] == Kind::Curve)
            append_curve(path, to_page(points[next]), to_page(points[next + 1]), to_page(points[next + 2]),
                         tolerance);
        else
            path.push_back(to_page(points[next]));
        count += path.size();
        next += kinds[i] == Kind::Curve ? 3 : 1;
    }
    // Relative moves come back to their start only to within rounding.
    for (Path& path : paths) {
        constexpr double rounding = 1e-3;
        while (path.size() > 4 && distance(path[path.size() - 2], path.front()) < rounding &&
               path.back() == path.front())
            path.pop_back();
        if (path.size() > 3 && distance(path.front(), path.back()) < rounding)
            path.back() = path.front();
    }
    return paths;
}

bool is_form(std::string_view name) {
    constexpr std::array<std::string_view, 15> names{"d",  "points", "x", "y",  "x1", "y1",    "x2",    "y2",
                                                     "cx", "cy",     "r", "rx", "ry", "width", "height"};
    return std::ranges::find(names, name) != names.end();
}

std::optional<Figure> figure_of(const xmlNode* element) {
    const std::string_view name = svg_name(element);
    Tracer tracer;
    bool plain = true;
    const auto point = [&](const char* x, const char* y) {
        const auto number = [&](const std::string& text) {
            const auto length = text.empty() ? Length() : length_in(text);
            plain = plain && length && (length->unit.empty() || length->unit == "px");
            return length.value_or(Length()).value;
        };
        return Point{number(attribute(element, x)), number(attribute(element, y))};
    };
    if (name == "path") {
        plain = for_each_command(attribute(element, "d"), [&](char command, const PathArguments& values) {
            tracer.follow(command, values);
        });
    } else if (name == "circle" || name == "ellipse") {
        const Point centre = point("cx", "cy");
        const Point radii = name == "circle" ? point("r", "r") : point("rx", "ry");
        plain = plain && radii.x > 0 && radii.y > 0;
        tracer.move(centre + Point{radii.x, 0});
        tracer.arc(Affine::scale(radii.x, radii.y).then(Affine::shift(centre)), 0, 4 * quarter_turn,
                   centre + Point{radii.x, 0});
    } else if (const Path corners = corners_of(element, point); !corners.empty()) {
        tracer.move(corners[0]);
        for (const Point corner : corners)
            tracer.line(corner);
        if (name == "polygon" || name == "rect")
            tracer.close();
    }
    return plain ? tracer.finish() : std::nullopt;
}

} // namespace burin::svg
