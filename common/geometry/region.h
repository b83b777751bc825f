#pragma once

#include "common/geometry/segment_index.h"

namespace burin {

/// Positive fills only what more rings go clockwise around than the other way.
enum class FillRule { NonZero, EvenOdd, Positive };

inline bool is_filled(int winding, FillRule rule) {
    return rule == FillRule::Positive ? winding > 0 : (rule == FillRule::EvenOdd ? winding % 2 : winding) != 0;
}

/// An area that can say which points, and which parts of a path, lie in it.
class Region {
public:
    enum class Side { Outside, Edge, Inside };

    /// Rings that are not closed are closed with a straight line.
    Region(const Paths& rings, FillRule rule);

    /// A point within `slack` of the outline is on the edge.
    Side locate(Point point, double slack) const;
    /// The parts of `path` inside the region or on its edge.
    Paths inside(const Path& path, double slack) const;
    /// The parts of `path` outside the region and clear of its edge.
    Paths outside(const Path& path, double slack) const;
    /// Whether all of `path` is inside and clear of the edge.
    bool surrounds(const Path& path, double slack) const;

    /// Whether the outline may pass through `area`. If not, all of that is on one side.
    bool may_divide(const Box& area) const;

private:
    struct Edge {
        Point a, b;
    };

    template <typename Visit>
    void for_edges_near(const Box& area, Visit visit, const std::optional<OrientedBox>& oriented_box = {}) const;
    std::vector<Point> split(Point a, Point b, double slack) const;
    Paths select(const Path& path, double slack, bool want_inside) const;

    std::vector<Edge> edges_;
    std::optional<SegmentIndex> index_;
    Box box_;
    FillRule rule_;
};

} // namespace burin
