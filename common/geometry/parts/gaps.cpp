#include "common/geometry/parts/gaps.h"

#include "common/geometry/parts/parts.h"
#include "common/geometry/segments.h"

#include <set>

namespace burin {
namespace {

/// An end among more segments than this is in a scribble, and no gap in an outline.
constexpr size_t scribble = 200;
/// Tabs are drawn from 0.3 to 3 mm wide in thin sheet. This leaves room for thick.
constexpr double widest_tab = 5;
/// A line runs free for this many times the width of its tab. An overshot corner, a dash or a letter C does not.
constexpr double least_run = 4;

struct OpenEnd {
    size_t line = 0;
    bool is_start = false;
    Point at;
    Point way;         ///< Onwards from the end.
    double length = 0; ///< Of its line.

    /// How far the nearer end of a segment is from here, along this line.
    double walk_to(const Segment& segment) const {
        if (segment.path != line)
            return Box::infinity;
        return is_start ? segment.along : length - segment.along_at_end();
    }
};

std::vector<OpenEnd> open_ends(const Paths& lines) {
    std::vector<OpenEnd> ends;
    for (size_t line = 0; line < lines.size(); ++line) {
        const Path& path = lines[line];
        if (path.size() < 2 || is_closed(path))
            continue;
        ends.push_back({line, true, path[0], unit(path[0] - path[1]), length(path)});
        ends.push_back({line, false, path.back(), unit(path.back() - path[path.size() - 2]), ends.back().length});
    }
    return ends;
}

class Bridger {
public:
    explicit Bridger(const Paths& lines) : lines_(lines), segments_(lines), ends_(open_ends(lines)) {
        std::erase_if(ends_, [&](const OpenEnd& end) { return !runs_free(end, touching); });
    }

    Paths run() {
        Path points;
        std::ranges::transform(ends_, std::back_inserter(points), &OpenEnd::at);
        const BoxIndex index(points);
        std::vector<bool> bridged(ends_.size());
        Paths bridges;
        for (size_t i = 0; i < ends_.size(); ++i) {
            const OpenEnd& end = ends_[i];
            if (bridged[i])
                continue;
            const std::optional<size_t> other = end_facing(end, index);
            std::optional<Point> to = line_ahead(end);
            const bool pairs =
                other && (!to || distance(end.at, points[*other]) < distance(end.at, *to) + touching);
            to = pairs ? points[*other] : to;
            if (!to || !runs_free(end, least_run * distance(end.at, *to)))
                continue;
            bridged[pairs ? *other : i] = true;
            bridges.push_back({end.at, *to});
        }
        return bridges;
    }

private:
    /// Whether the line is so long, and touches nothing for so far from this end.
    bool runs_free(const OpenEnd& end, double run) {
        if (end.length < run)
            return false;
        const Path tail = end.is_start ? stretch(lines_[end.line], 0, run)
                                       : stretch(lines_[end.line], end.length - run, end.length);
        for (size_t i = 1; i < tail.size(); ++i) {
            const Segment own{tail[i - 1], tail[i]};
            if (!segments_.index.meeting(own.oriented_box(touching), near_, scribble) ||
                std::ranges::any_of(near_, [&](size_t k) {
                    const Segment& other = segments_.all[k];
                    return end.walk_to(other) > run + 4 * touching && contact(own, other, touching);
                }))
                return false;
        }
        return true;
    }

    std::optional<size_t> end_facing(const OpenEnd& end, const BoxIndex& index) {
        // A tab on a square corner turns each end by 45°. This allows 60°.
        constexpr double least_cosine = 0.5;
        // Where an outline was edited, its two ends may miss each other sideways.
        constexpr double widest_step = 0.5;
        constexpr size_t few = 8;
        index.nearest(end.at, few, near_);
        for (const size_t other : near_) {
            const Point across = ends_[other].at - end.at;
            const double width = norm(across);
            const bool facing =
                std::min(dot(end.way, across), -dot(ends_[other].way, across)) > least_cosine * width;
            const bool passing = -dot(end.way, ends_[other].way) > least_cosine;
            if (width <= widest_tab && (facing || (passing && width <= widest_step)))
                return other;
        }
        return std::nullopt;
    }

    std::optional<Point> line_ahead(const OpenEnd& end) {
        // At less than 45°, it is the next turn of a spiral.
        constexpr double least_sine = 0.7;
        const Segment ray{end.at, end.at + end.way * widest_tab};
        std::optional<Point> best;
        if (!segments_.index.meeting(ray.oriented_box(touching), near_, scribble))
            return best;
        for (const size_t k : near_) {
            const Segment& other = segments_.all[k];
            const auto point = end.walk_to(other) > 4 * touching ? contact(ray, other, touching) : std::nullopt;
            if (point && std::abs(cross(end.way, unit(other.b - other.a))) > least_sine &&
                (!best || distance(end.at, *point) < distance(end.at, *best)))
                best = point;
        }
        return best;
    }

    const Paths& lines_;
    Segments segments_;
    std::vector<OpenEnd> ends_; ///< Those that touch nothing.
    std::vector<size_t> near_;
};

} // namespace

void close_gaps(Paths& lines, double gap) {
    const Segments segments(lines);
    std::set<std::pair<double, double>> reached;
    std::vector<size_t> near;
    for (const OpenEnd& end : open_ends(lines)) {
        if (reached.contains({end.at.x, end.at.y}) ||
            !segments.index.meeting(OrientedBox(end.at, end.at, gap), near, scribble))
            continue;
        std::optional<Point> best;
        for (const size_t k : near) {
            const Segment& other = segments.all[k];
            const double along = nearest_along(end.at, other.a, other.b);
            const Point point = along == 1 ? other.b : between(other.a, other.b, along);
            if (end.walk_to(other) >= 4 * gap && distance(point, end.at) <= (best ? distance(*best, end.at) : gap))
                best = point;
        }
        if (Path& path = lines[end.line]; best && *best != end.at) {
            reached.emplace(best->x, best->y);
            path.insert(end.is_start ? path.begin() : path.end(), *best);
        }
    }
}

Paths find_bridges(const Paths& lines) {
    return Bridger(lines).run();
}

} // namespace burin
