#pragma once

#include "common/geometry/segment_index.h"
#include "common/job/artwork.h"

namespace burin {

struct Segment {
    Point a, b;
    size_t cut = 0;

    Box box() const { return Box::around(a, b); }
    OrientedBox oriented_box(double reach) const { return {a, b, reach}; }
};

/// Every straight piece of some cuts, in order, and an index to find them by place.
struct Segments {
    std::vector<Segment> all;
    SegmentIndex index;

    explicit Segments(const std::vector<Cut>& cuts) : index(collect(cuts)) {}

    explicit Segments(const Paths& paths) : Segments(as_cuts(paths)) {}

private:
    static std::vector<Cut> as_cuts(const Paths& paths) {
        std::vector<Cut> cuts;
        cuts.reserve(paths.size());
        for (const Path& path : paths)
            cuts.push_back({Pen::Black, path});
        return cuts;
    }

    std::vector<SegmentIndex::Ends> collect(const std::vector<Cut>& cuts) {
        size_t count = 0;
        for (const Cut& cut : cuts)
            count += std::max<size_t>(cut.path.size(), 1) - 1;
        std::vector<SegmentIndex::Ends> ends;
        ends.reserve(count);
        all.reserve(count);
        for (size_t cut = 0; cut < cuts.size(); ++cut)
            for (size_t i = 1; i < cuts[cut].path.size(); ++i) {
                all.push_back({cuts[cut].path[i - 1], cuts[cut].path[i], cut});
                ends.emplace_back(all.back().a, all.back().b);
            }
        return ends;
    }
};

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
