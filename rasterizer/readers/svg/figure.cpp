#include "rasterizer/readers/svg/figure.h"

#include "rasterizer/readers/svg/validator.h"
#include "rasterizer/readers/svg/values.h"

#include <numbers>

namespace burin::svg {
namespace {

constexpr double degrees_per_radian = 180 / std::numbers::pi;

class Tracer {
public:
    explicit Tracer(const Affine& to_page) : to_page_(to_page) {}

    void move(Point to) { add({'M', to, to, start_ = to}); }
    void line(Point to) { add({'L', to, to, to}); }
    void close() { add({'Z', start_, start_, start_}); }

    /// `shape` maps the unit circle to the ellipse. The angles are in degrees.
    void arc(const Affine& shape, double angle, double sweep, Point to) {
        // A cubic strays from a quarter circle by this share of the radius, and 64 times less with each halving.
        constexpr double of_a_quarter = 2.8e-4;
        constexpr double allowed_mm = 2e-4; // A fifth of the 0.001 mm that points are true to.
        constexpr int most_cubics = 256;
        const Affine on_page = shape.then(to_page_);
        double error = of_a_quarter * std::max(norm(on_page.direction({1, 0})), norm(on_page.direction({0, 1})));
        int count = std::max(1, static_cast<int>(std::ceil(std::abs(sweep) / 90 - 1e-3)));
        error *= std::pow(sweep / count / 90, 6);
        for (; error > allowed_mm && count < most_cubics; count *= 2)
            error /= 64;
        const Point quarter = heading(sweep / count / 4);
        const double handle = quarter.y / quarter.x * 4 / 3;
        for (int i = 1; i <= count; ++i) {
            const Point a = heading(angle + sweep * (i - 1) / count);
            const Point b = heading(angle + sweep * i / count);
            add({'C', shape(a + Point{-a.y, a.x} * handle), shape(b - Point{-b.y, b.x} * handle),
                 i == count ? to : shape(b), i == count});
        }
    }

    /// Clockwise from the top, or with `from_right` as an ellipse is drawn. Its radii are at most half its sides.
    void rounded(const Box& box, Point radii, bool from_right) {
        const Box centres{box.min + radii, box.max - radii};
        const std::array corners{Point{centres.max.x, centres.min.y}, centres.max,
                                 Point{centres.min.x, centres.max.y}, centres.min};
        for (size_t i = 0; i < corners.size(); ++i) {
            const size_t corner = (i + (from_right ? 1 : 0)) % corners.size();
            const Affine shape = Affine::scale(radii.x, radii.y).then(Affine::shift(corners.at(corner)));
            const double angle = 90 * (static_cast<double>(corner) - 1);
            if (i == 0)
                move(from_right ? shape(heading(angle)) : Point{centres.min.x, box.min.y});
            if (!from_right)
                line(shape(heading(angle)));
            if (radii != Point())
                arc(shape, angle, 90, shape(heading(angle + 90)));
        }
        figure.segments.back().at_vertex = false;
        close();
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
            add({'C', point(0), handle_ = point(2), point(4)});
        } else if (letter == 'S') {
            add({'C', mirrored("CS"), handle_ = point(0), point(2)});
        } else if (letter == 'Q' || letter == 'T') {
            handle_ = letter == 'Q' ? point(0) : mirrored("QT");
            const Point end = point(letter == 'Q' ? 2 : 0);
            add({'C', between(at_, handle_, 2.0 / 3), between(end, handle_, 2.0 / 3), end});
        } else if (letter == 'A') {
            arc_to(values, point(5));
        } else {
            close();
        }
        last_ = letter;
    }

    Figure figure;

private:
    void add(const Segment& segment) {
        if (segment.kind != 'M' && figure.segments.back().kind == 'Z') {
            if (segment.kind == 'Z')
                return;
            figure.segments.push_back({'M', start_, start_, start_, false});
        }
        figure.segments.push_back(segment);
        Budget().add_points(static_cast<double>(figure.segments.size()));
        at_ = segment.to;
    }

    /// On the unit circle, the centre lies square to the middle of the chord.
    void arc_to(const PathArguments& values, Point to) {
        Affine shape =
            Affine::scale(std::abs(values[0]), std::abs(values[1])).then(Affine::turn(heading(values[2])));
        Point half = shape.inverse().direction((to - at_) * 0.5);
        if (!std::isnormal(shape.determinant()) || !std::isnormal(norm(half))) {
            line(to);
            return;
        }
        const double growth = std::max(1.0, norm(half));
        shape = Affine::scale(growth, growth).then(shape);
        half = half * (1 / growth);
        const double rise = std::sqrt(std::max(0.0, 1 - dot(half, half))) * (values[3] == values[4] ? -1 : 1);
        const Point centre = unit(Point{-half.y, half.x}) * rise;
        const Point from = (half + centre) * -1;
        const double small = 2 * std::asin(std::min(1.0, norm(half))) * degrees_per_radian;
        arc(shape.then(Affine::shift(between(at_, to, 0.5) + shape.direction(centre))),
            std::atan2(from.y, from.x) * degrees_per_radian,
            (values[3] != 0 ? 360 - small : small) * (values[4] != 0 ? 1 : -1), to);
    }

    Affine to_page_;
    Point start_, at_, handle_;
    char last_ = 'M';
};

void trace_path(const std::string& given, Tracer& tracer, Report& report) {
    const std::string from_css = given.starts_with("path(") ? url_in("url" + given.substr(4)).value_or("") : "";
    const auto follow = [&](char command, const PathArguments& values) { tracer.follow(command, values); };
    if (given != "none" && !for_each_command(from_css.empty() ? given : from_css, follow))
        report.doubt("bad-value"_code, "An SVG path has a fault in its data, and is drawn only up to that. "
                                       "Open it in an editor and save it again.");
}

void trace_points(const Element& element, Tracer& tracer, Report& report) {
    const auto numbers = numbers_in(element.own("points"));
    if (!numbers || numbers->size() % 2 != 0)
        reject(element, "points", report);
    if (!numbers || numbers->size() < 4)
        return;
    tracer.figure.segments.reserve(numbers->size() / 2 + 1);
    tracer.move({(*numbers)[0], (*numbers)[1]});
    for (size_t i = 2; i + 1 < numbers->size(); i += 2)
        tracer.line({(*numbers)[i], (*numbers)[i + 1]});
    if (element.name() == "polygon")
        tracer.close();
}

/// One that is not given is the same as the other.
Point radii_of(const Element& element) {
    const double r = element.length(element.own("r")).value_or(0);
    const Point given = element.point("rx", "ry");
    const Point radii = element.name() == "circle" ? Point{r, r} : element.point("rx", "ry", {given.y, given.x});
    return radii.x > 0 && radii.y > 0 ? radii : Point();
}

/// Relative moves come back to their start only to within rounding.
void close_if_meant(Path& path) {
    constexpr double rounding = 1e-3;
    while (path.size() > 4 && distance(path[path.size() - 2], path.front()) < rounding &&
           path.back() == path.front())
        path.pop_back();
    if (path.size() > 3 && distance(path.front(), path.back()) < rounding)
        path.back() = path.front();
}

} // namespace

Paths Figure::flattened(const Affine& to_page, double tolerance) const {
    Paths paths;
    size_t count = 0;
    for (size_t i = 0; i < segments.size() && count <= limits::points; ++i) {
        const auto& [kind, first, second, to, at_vertex] = segments[i];
        Path& path = kind == 'M' ? paths.emplace_back() : paths.back();
        count -= path.size();
        if (kind == 'C')
            append_curve(path, to_page(first), to_page(second), to_page(to), tolerance);
        else if (path.size() < 2 || path.back() != to_page(to))
            path.push_back(to_page(to));
        count += path.size();
    }
    std::erase_if(paths, [](const Path& path) { return path.size() < 2; });
    std::ranges::for_each(paths, close_if_meant);
    return paths;
}

Box Figure::box() const {
    const Box rough = bounds(flattened({}, Box::infinity));
    constexpr double of_its_size = 1e-6; // 0.001 mm in a metre.
    return rough.empty() ? rough
                         : bounds(flattened({}, std::max(distance(rough.min, rough.max), 1.0) * of_its_size));
}

std::vector<Vertex> Figure::vertices() const {
    const auto first_of = [](Point a, Point b, Point c) { return a != Point() ? a : b != Point() ? b : c; };
    std::vector<Vertex> all;
    size_t start = 0;
    for (size_t i = 0; i < segments.size(); ++i) {
        const auto& [kind, first, second, to, at_vertex] = segments[i];
        const Point from = kind == 'M' ? to : segments[i - 1].to;
        if (kind != 'M' && (segments[i - 1].at_vertex || segments[i - 1].kind == 'M'))
            all.back().out = first_of(first - from, second - from, to - from);
        const Point before = kind == 'Z' ? segments[i - 1].to - segments[i - 1].second : Point();
        if (at_vertex)
            all.push_back({to,
                           first_of(to - second, to - first,
                                    first_of(to - from, before, kind == 'M' ? Point() : all.back().in)),
                           {}});
        if (kind == 'M')
            start = all.size() - 1;
        if (kind == 'Z')
            all.back().out = all[start].out;
    }
    return all;
}

Point Vertex::bisector() const {
    if (in == Point() || out == Point())
        return in + out == Point() ? Point{1, 0} : unit(in + out);
    const Point sum = unit(in) + unit(out);
    return norm(sum) > 1e-9 ? unit(sum) : unit(Point{-in.y, in.x});
}

std::string Figure::path_data() const {
    std::string data;
    for (const auto& [kind, first, second, to, at_vertex] : segments) {
        data +=
            kind == 'C' ? fmt::format("C{} {} {} {} ", first.x, first.y, second.x, second.y) : std::string(1, kind);
        data += kind != 'Z' ? fmt::format("{} {}", to.x, to.y) : "";
    }
    return data;
}

Figure figure_of(const Element& element, Report& report) {
    const std::string_view name = element.name();
    Tracer tracer(element.space.to_page);
    if (name == "path") {
        trace_path(element.own("d"), tracer, report);
    } else if (name == "polyline" || name == "polygon") {
        trace_points(element, tracer, report);
    } else if (name == "line") {
        tracer.move(element.point("x1", "y1"));
        tracer.line(element.point("x2", "y2"));
    } else if (const Point radii = radii_of(element); name == "circle" || name == "ellipse") {
        if (const Point centre = element.point("cx", "cy"); radii != Point())
            tracer.rounded({centre - radii, centre + radii}, radii, true);
    } else if (const Box box = element.rectangle(); (name == "rect" || name == "image") && box.area() > 0) {
        tracer.rounded(box, {std::min(radii.x, box.width() / 2), std::min(radii.y, box.height() / 2)}, false);
    }
    return std::move(tracer.figure);
}

} // namespace burin::svg
