#pragma once

#include "common/geometry/segment_index.h"

#include <functional>

namespace burin {

struct Segment {
    Point a, b;
    size_t path = 0;
    double along = 0; ///< From the start of its path to `a`.

    double along_at_end() const { return along + distance(a, b); }
    Box box() const { return Box::around(a, b); }
    OrientedBox oriented_box(double reach) const { return {a, b, reach}; }
};

/// Every straight piece of some paths, in order, and an index to find them by place.
struct Segments {
    std::vector<Segment> all;
    SegmentIndex index;

    template <typename Thing, typename PathOf = std::identity>
    explicit Segments(const std::vector<Thing>& things, PathOf path_of = {}) : index(collect(things, path_of)) {}

    /// The point of any segment that is nearest to `to`, if one is within `reach`.
    std::optional<Point> nearest(Point to, double reach) const {
        std::vector<size_t> near;
        index.meeting(Box{to, to}.grown(reach), near);
        std::optional<Point> best;
        for (const size_t k : near)
            if (const Point point = between(all[k].a, all[k].b, nearest_along(to, all[k].a, all[k].b));
                distance(point, to) <= (best ? distance(*best, to) : reach))
                best = point;
        return best;
    }

private:
    template <typename Thing, typename PathOf>
    std::vector<SegmentIndex::Ends> collect(const std::vector<Thing>& things, PathOf path_of) {
        size_t count = 0;
        for (const Thing& thing : things)
            count += std::max<size_t>(std::invoke(path_of, thing).size(), 1) - 1;
        std::vector<SegmentIndex::Ends> ends;
        ends.reserve(count);
        all.reserve(count);
        for (size_t number = 0; number < things.size(); ++number) {
            const Path& path = std::invoke(path_of, things[number]);
            for (size_t i = 1; i < path.size(); ++i) {
                all.push_back({path[i - 1], path[i], number, i > 1 ? all.back().along_at_end() : 0});
                ends.emplace_back(path[i - 1], path[i]);
            }
        }
        return ends;
    }
};

/// Where two segments cross, or come within `reach` of each other.
inline std::optional<Point> contact(const Segment& s, const Segment& t, double reach) {
    if (const auto along = crossing(s.a, s.b, t.a, t.b))
        return between(s.a, s.b, *along);
    for (const auto& [point, other] : {std::pair{s.a, &t}, {s.b, &t}, {t.a, &s}, {t.b, &s}})
        if (distance_to_segment(point, other->a, other->b) <= reach)
            return point;
    return std::nullopt;
}

/// The stretch of `line`, as distances from its start, along which `other` lies within `tolerance` of it.
inline std::optional<std::pair<double, double>> shared_stretch(const Segment& line, const Segment& other,
                                                               double tolerance) {
    const Point along = line.b - line.a;
    const Point other_along = other.b - other.a;
    constexpr double steepest_slope = 0.2;
    if (std::abs(cross(along, other_along)) >= steepest_slope * std::abs(dot(along, other_along)))
        return std::nullopt;
    const double size = norm(along);
    const Point direction = along * (1 / size);
    const Point start{dot(other.a - line.a, direction), cross(direction, other.a - line.a)};
    const Point end{dot(other.b - line.a, direction), cross(direction, other.b - line.a)};
    const double from = std::max(0.0, std::min(start.x, end.x));
    const double to = std::min(size, std::max(start.x, end.x));
    const auto close_at = [&](double x) {
        return std::abs(between(start, end, (x - start.x) / (end.x - start.x)).y) <= tolerance;
    };
    if (to - from < 1e-6 || !close_at(from) || !close_at(to))
        return std::nullopt;
    return std::pair(from, to);
}

} // namespace burin
