#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

// Plane geometry in millimetres, with X to the right and Y down. It uses only operations that IEEE 754 rounds
// exactly (no hypot, no trigonometry), so that every computer produces the same bytes.
namespace burin {

struct Point {
    double x = 0;
    double y = 0;

    friend bool operator==(Point, Point) = default;
    friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
    friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
    friend Point operator*(Point a, double factor) { return {a.x * factor, a.y * factor}; }
};

inline double dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}
inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}
inline double norm(Point a) {
    return std::sqrt(dot(a, a));
}
inline double distance(Point a, Point b) {
    return norm(a - b);
}
inline Point unit(Point a) {
    return a * (1 / norm(a));
}
inline Point between(Point a, Point b, double t) {
    return a + (b - a) * t;
}

/// How far along a..b, from 0 to 1, the point nearest to `p` lies.
inline double nearest_along(Point p, Point a, Point b) {
    const double squared = dot(b - a, b - a);
    return squared == 0 ? 0 : std::clamp(dot(p - a, b - a) / squared, 0.0, 1.0);
}

inline double distance_to_segment(Point p, Point a, Point b) {
    return distance(p, between(a, b, nearest_along(p, a, b)));
}

/// The unit vector at this angle from the X axis, turning towards the Y axis. Exact at right angles.
Point heading(double degrees);

/// How far along a..b it crosses c..d. Parallel segments do not cross.
std::optional<double> crossing(Point a, Point b, Point c, Point d);

/// An upright rectangle; empty until something is added.
struct Box {
    static constexpr double infinity = std::numeric_limits<double>::infinity();

    Point min{infinity, infinity};
    Point max{-infinity, -infinity};

    static Box around(Point a, Point b) {
        return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
    }

    bool empty() const { return min.x > max.x || min.y > max.y; }
    double width() const { return max.x - min.x; }
    double height() const { return max.y - min.y; }
    double area() const { return empty() ? 0 : width() * height(); }
    Point centre() const { return between(min, max, 0.5); }
    Point nearest_to(Point p) const { return {std::clamp(p.x, min.x, max.x), std::clamp(p.y, min.y, max.y)}; }
    Box grown(double by) const { return empty() ? *this : Box{min - Point{by, by}, max + Point{by, by}}; }
    bool contains(Point p) const { return p.x >= min.x && p.x <= max.x && p.y >= min.y && p.y <= max.y; }
    bool contains(const Box& other) const { return other.empty() || (contains(other.min) && contains(other.max)); }
    [[gnu::always_inline]] bool meets(const Box& other) const { return !common(other).empty(); }

    Box common(const Box& other) const {
        return {{std::max(min.x, other.min.x), std::max(min.y, other.min.y)},
                {std::min(max.x, other.max.x), std::min(max.y, other.max.y)}};
    }

    void add(Point p) {
        min = {std::min(min.x, p.x), std::min(min.y, p.y)};
        max = {std::max(max.x, p.x), std::max(max.y, p.y)};
    }

    void add(const Box& other) {
        if (!other.empty()) {
            add(other.min);
            add(other.max);
        }
    }

    friend bool operator==(const Box&, const Box&) = default;
};

/// x' = xx x + xy y + x0, y' = yx x + yy y + y0. The members are in the order that PDF and cairo use.
struct Affine {
    double xx = 1, yx = 0, xy = 0, yy = 1, x0 = 0, y0 = 0;

    static Affine shift(Point by) { return {1, 0, 0, 1, by.x, by.y}; }
    static Affine scale(double x, double y) { return {x, 0, 0, y, 0, 0}; }
    /// Takes the X axis to this unit vector.
    static Affine turn(Point to) { return {to.x, to.y, -to.y, to.x, 0, 0}; }
    static Affine transpose() { return {0, 1, 1, 0, 0, 0}; }

    Point operator()(Point p) const { return {xx * p.x + xy * p.y + x0, yx * p.x + yy * p.y + y0}; }
    Box operator()(const Box& box) const;
    Point direction(Point p) const { return {xx * p.x + xy * p.y, yx * p.x + yy * p.y}; }
    double determinant() const { return xx * yy - xy * yx; }
    Affine then(const Affine& next) const;
    Affine inverse() const;
};

/// A polyline. A closed one repeats its first point at the end.
using Path = std::vector<Point>;
using Paths = std::vector<Path>;

inline bool is_closed(const Path& path) {
    return path.size() > 3 && path.front() == path.back();
}

double length(const Path& path);
double length(const Paths& paths);
/// Positive when the ring runs clockwise as displayed.
double signed_area(const Path& ring);
Box bounds(const Path& path);
Box bounds(const Paths& paths);
Path outline(const Box& box);
/// A closed path.
Path convex_hull(Path points);
Path transformed(Path path, const Affine& by);
/// The stretch of `path` between two distances from its start.
Path stretch(const Path& path, double from, double to);
/// Drops the points that lie within `tolerance` of what remains. The ends stay.
Path simplified(const Path& path, double tolerance);
/// Continues `path` along a cubic Bézier curve, in chords that stay within `tolerance` of it.
void append_curve(Path& path, Point control1, Point control2, Point end, double tolerance);

/// Collects the kept pieces of a path, in order, and reconnects those that follow on from each other.
class PathPieces {
public:
    void keep(Point from, Point to);
    /// The pieces of a closed path also reconnect across its starting point.
    Paths take();

private:
    Paths pieces_;
};

} // namespace burin
