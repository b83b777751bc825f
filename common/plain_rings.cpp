#include "common/plain_rings.h"

#include "common/segment_index.h"

namespace burin {

std::optional<Paths> filled_if_plain(Paths rings, FillRule rule) {
    constexpr double touching = 1e-6;
    std::vector<SegmentIndex::Ends> edges;
    for (Path& ring : rings) {
        if (!ring.empty())
            ring.push_back(ring.front());
        ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
        if (!is_closed(ring) || signed_area(ring) == 0)
            return std::nullopt;
        for (size_t i = 1; i < ring.size(); ++i)
            edges.emplace_back(ring[i - 1], ring[i]);
    }
    const SegmentIndex index(edges);
    std::vector<size_t> near;
    // Each edge meets itself and its two neighbours.
    for (const auto& [a, b] : edges)
        if (!index.meeting(Lane(a, b, touching), near, 3))
            return std::nullopt;

    const double left = bounds(rings).min.x;
    const auto is_filled = [&](int winding) { return (rule == FillRule::EvenOdd ? winding % 2 : winding) != 0; };
    Paths result;
    size_t first = 0;
    for (Path& ring : rings) {
        const size_t last = first + ring.size() - 1;
        const Point point = ring[0];
        index.meeting(Lane({left, point.y}, point, 0), near);
        int around = 0;
        for (const size_t i : near)
            if (const auto [a, b] = edges[i]; (i < first || i >= last) && (a.y > point.y) != (b.y > point.y))
                around += b.y > a.y ? -1 : 1;
        first = last;
        const bool clockwise = signed_area(ring) > 0;
        const bool within = is_filled(around + (clockwise ? 1 : -1));
        if (within != clockwise)
            std::ranges::reverse(ring);
        if (within != is_filled(around))
            result.push_back(std::move(ring));
    }
    return result;
}

} // namespace burin
