#include "common/geometry/primitives.h"

#include <numbers>

namespace burin {

Point heading(double degrees) {
    const double quarters = std::round(std::fmod(degrees, 360) / 90);
    const double x = (std::fmod(degrees, 360) - 90 * quarters) * (std::numbers::pi / 180);
    // Taylor's series, which within 45 degrees are exact after these terms.
    Point way{1, 1};
    for (int n = 18; n > 0; n -= 2)
        way = {1 - x * x * way.x / (n * (n - 1)), 1 - x * x * way.y / (n * (n + 1))};
    way.y *= x;
    for (int turn = 0; turn < quarters + 4; ++turn)
        way = {-way.y, way.x};
    return way;
}

std::optional<double> crossing(Point a, Point b, Point c, Point d) {
    const double denominator = cross(b - a, d - c);
    if (denominator == 0)
        return std::nullopt;
    const double t = cross(c - a, d - c) / denominator;
    const double u = cross(c - a, b - a) / denominator;
    // A crossing at the vertex between two edges must not slip through both.
    constexpr double slack = 1e-9;
    if (t < 0 || t > 1 || u < -slack || u > 1 + slack)
        return std::nullopt;
    return t;
}

Box Affine::operator()(const Box& box) const {
    return box.empty() ? box : bounds(transformed(outline(box), *this));
}

Affine Affine::then(const Affine& next) const {
    const Point x = next.direction({xx, yx});
    const Point y = next.direction({xy, yy});
    const Point origin = next(Point{x0, y0});
    return {x.x, x.y, y.x, y.y, origin.x, origin.y};
}

Affine Affine::inverse() const {
    const double det = determinant();
    return shift({-x0, -y0}).then({yy / det, -yx / det, -xy / det, xx / det, 0, 0});
}

double length(const Path& path) {
    double sum = 0;
    for (size_t i = 1; i < path.size(); ++i)
        sum += distance(path[i - 1], path[i]);
    return sum;
}

double length(const Paths& paths) {
    double sum = 0;
    for (const Path& path : paths)
        sum += length(path);
    return sum;
}

double signed_area(const Path& ring) {
    double twice = 0;
    for (size_t i = 2; i < ring.size(); ++i)
        twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
    return twice / 2;
}

Box bounds(const Path& path) {
    Box box;
    for (const Point point : path)
        box.add(point);
    return box;
}

Box bounds(const Paths& paths) {
    Box box;
    for (const Path& path : paths)
        box.add(bounds(path));
    return box;
}

Path outline(const Box& box) {
    return {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}, box.min};
}

Path convex_hull(Path points) {
    std::ranges::sort(points, {}, [](Point p) { return std::pair(p.x, p.y); });
    Path hull;
    for (int half = 0; half < 2; ++half) {
        const size_t base = hull.size();
        for (const Point point : points) {
            while (hull.size() >= base + 2 && cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        std::ranges::reverse(points);
    }
    hull.erase(std::unique(hull.begin(), hull.end()), hull.end());
    return hull;
}

Path transformed(Path path, const Affine& by) {
    for (Point& point : path)
        point = by(point);
    return path;
}

Path stretch(const Path& path, double from, double to) {
    Path result;
    double walked = 0;
    for (size_t i = 1; i < path.size() && walked < to; ++i) {
        const double step = distance(path[i - 1], path[i]);
        if (step > 0 && walked + step > from) {
            if (result.empty())
                result.push_back(between(path[i - 1], path[i], std::max(0.0, from - walked) / step));
            result.push_back(walked + step <= to ? path[i] : between(path[i - 1], path[i], (to - walked) / step));
        }
        walked += step;
    }
    return result;
}

Path simplified(const Path& path, double tolerance) {
    if (path.size() < 3)
        return path;
    // Douglas-Peucker, in windows: on a zigzag the unbounded method takes quadratic time.
    constexpr size_t window = 1024;
    Path result{path.front()};
    std::vector<size_t> pending;
    for (size_t first = 0; first + 1 < path.size();) {
        if (pending.empty())
            pending.push_back(std::min(first + window, path.size() - 1));
        const size_t last = pending.back();
        size_t farthest = first;
        double worst = tolerance;
        for (size_t i = first + 1; i < last; ++i) {
            const double away = distance_to_segment(path[i], path[first], path[last]);
            if (away > worst) {
                worst = away;
                farthest = i;
            }
        }
        if (farthest == first) {
            result.push_back(path[last]);
            first = last;
            pending.pop_back();
        } else {
            pending.push_back(farthest);
        }
    }
    return result;
}

void append_curve(Path& path, Point control1, Point control2, Point end, double tolerance) {
    const Point start = path.back();
    // Wang's bound. Equal steps give the same points when the curve is drawn backwards, so duplicates still match.
    const double bend = std::max(norm(start - control1 * 2 + control2), norm(control1 - control2 * 2 + end));
    constexpr double most_chords = 10000;
    const double wanted = std::ceil(std::sqrt(0.75 * bend / tolerance));
    const int chords = static_cast<int>(wanted < most_chords ? wanted : most_chords);
    for (int i = 1; i < chords; ++i) {
        const double t = static_cast<double>(i) / chords;
        const double s = 1 - t;
        path.push_back(start * (s * s * s) + control1 * (3 * s * s * t) + control2 * (3 * s * t * t) +
                       end * (t * t * t));
    }
    path.push_back(end);
}

void PathPieces::keep(Point from, Point to) {
    if (from == to)
        return;
    if (pieces_.empty() || pieces_.back().back() != from)
        pieces_.push_back({from});
    pieces_.back().push_back(to);
}

Paths PathPieces::take() {
    if (pieces_.size() > 1 && pieces_.back().back() == pieces_.front().front()) {
        Path& last = pieces_.back();
        last.insert(last.end(), pieces_.front().begin() + 1, pieces_.front().end());
        pieces_.erase(pieces_.begin());
    }
    return std::exchange(pieces_, {});
}

} // namespace burin
