#include "common/geometry/region.h"

namespace burin {

Region::Region(const Paths& rings, FillRule rule) : box_(bounds(rings)), rule_(rule) {
    for (const Path& ring : rings)
        for (size_t i = 0; i < ring.size(); ++i)
            if (const Point next = ring[(i + 1) % ring.size()]; next != ring[i])
                edges_.push_back({ring[i], next});
    constexpr size_t worth_indexing = 96;
    if (edges_.size() > worth_indexing) {
        std::vector<SegmentIndex::Ends> ends;
        ends.reserve(edges_.size());
        for (const Edge& edge : edges_)
            ends.emplace_back(edge.a, edge.b);
        index_.emplace(ends);
    }
}

template <typename Visit>
void Region::for_edges_near(const Box& area, Visit visit, const std::optional<OrientedBox>& oriented_box) const {
    if (!area.meets(box_))
        return;
    if (index_) {
        std::vector<size_t> found;
        index_->meeting(oriented_box ? *oriented_box : OrientedBox(area.common(box_)), found);
        for (const size_t i : found)
            visit(edges_[i]);
        return;
    }
    for (const Edge& edge : edges_)
        if (area.meets(Box::around(edge.a, edge.b)))
            visit(edge);
}

Region::Side Region::locate(Point point, double slack) const {
    if (!box_.grown(slack).contains(point))
        return Side::Outside;
    bool on_edge = false;
    int winding = 0;
    for_edges_near(Box::around(point, {box_.max.x, point.y}).grown(slack), [&](const Edge& edge) {
        on_edge = on_edge || distance_to_segment(point, edge.a, edge.b) <= slack;
        const bool down = edge.b.y > point.y;
        if ((edge.a.y > point.y) != down && (cross(edge.b - edge.a, point - edge.a) > 0) == down)
            winding += down ? 1 : -1;
    });
    if (on_edge)
        return Side::Edge;
    return is_filled(winding, rule_) ? Side::Inside : Side::Outside;
}

/// The segment's ends and, between them, each point where it crosses the outline, or ceases to run along it.
std::vector<Point> Region::split(Point a, Point b, double slack) const {
    const auto beside = [&, way = unit(b - a)](Point end) { return std::abs(cross(way, end - a)) <= slack; };
    std::vector<double> crossings;
    for_edges_near(
        Box::around(a, b).grown(slack),
        [&](const Edge& edge) {
            if (const auto t = crossing(a, b, edge.a, edge.b); t && *t > 0 && *t < 1)
                crossings.push_back(*t);
            // A line just outside a long edge misses the next edge, round the corner.
            if (slack > 0 && distance(edge.a, edge.b) > 100 * slack && beside(edge.a) && beside(edge.b))
                for (const double t : {nearest_along(edge.a, a, b), nearest_along(edge.b, a, b)})
                    if (std::min(t, 1 - t) * distance(a, b) > slack)
                        crossings.push_back(t);
        },
        OrientedBox(a, b, slack + 1e-6));
    std::sort(crossings.begin(), crossings.end());
    std::vector<Point> points{a};
    for (const double t : crossings)
        points.push_back(between(a, b, t));
    points.push_back(b);
    return points;
}

Paths Region::select(const Path& path, double slack, bool want_inside) const {
    PathPieces kept;
    for (size_t i = 1; i < path.size(); ++i) {
        const std::vector<Point> points = split(path[i - 1], path[i], slack);
        for (size_t k = 1; k < points.size(); ++k) {
            const Point from = points[k - 1];
            const Point to = points[k];
            const Side middle = locate(between(from, to, 0.5), slack);
            const bool in =
                middle == Side::Inside || (middle == Side::Edge && locate(from, slack) != Side::Outside &&
                                           locate(to, slack) != Side::Outside);
            if (in == want_inside)
                kept.keep(from, to);
        }
    }
    return kept.take();
}

Paths Region::inside(const Path& path, double slack) const {
    return select(path, slack, true);
}

Paths Region::outside(const Path& path, double slack) const {
    return select(path, slack, false);
}

bool Region::may_divide(const Box& area) const {
    bool found = false;
    for_edges_near(area, [&](const Edge&) { found = true; });
    return found;
}

bool Region::surrounds(const Path& path, double slack) const {
    for (size_t i = 0; i < path.size(); ++i)
        if (locate(path[i], slack) != Side::Inside || (i > 0 && split(path[i - 1], path[i], 0).size() > 2))
            return false;
    return true;
}

} // namespace burin
