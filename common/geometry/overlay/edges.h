#pragma once

#include "common/geometry/overlay/exact.h"
#include "common/geometry/segment_index.h"

#include <span>

namespace burin {

/// A ring of whole points, no two alike in a row. Its first is not repeated.
struct WholeRing {
    Path points;
    size_t subject = 0;
    size_t origin = 0; ///< The subject that it was first painted with.
};

/// The edges of some rings, to be found by place. They must outlast it.
class Edges {
public:
    /// Edges in a row that keep near a straight line. Searching for these is far quicker than for each edge.
    struct Chain {
        Box box;
        double stray = 0; ///< How far they are from that line.
        uint32_t ring = 0;
        uint32_t first = 0;
        uint32_t last = 0;
    };

    struct Edge {
        exact::Corner a, b;
        uint32_t ring = 0;
    };

    /// With open ends, no edge leads back to a ring's first point.
    enum class Ends { Closed, Open };

    Edges(std::span<const WholeRing> rings, Ends ends);

    size_t count() const { return first_corners_.back(); }
    /// The index may be the size of the ring, for its first corner again.
    exact::Corner corner(uint32_t ring, size_t index) const {
        const Path& points = rings_[ring].points;
        index = index == points.size() ? 0 : index;
        return {points[index], first_corners_[ring] + static_cast<uint32_t>(index)};
    }
    std::span<const Chain> chains_of(uint32_t ring) const {
        return std::span(chains_).subspan(first_chains_[ring], first_chains_[ring + 1] - first_chains_[ring]);
    }

    /// Replaces `found` with at least the edges that come within `stray` of a..b and meet `box`.
    void near(Point a, Point b, double stray, const Box& box, std::vector<Edge>& found) const;

private:
    std::vector<SegmentIndex::Ends> gather(Ends ends);
    void divide(uint32_t ring, uint32_t first, uint32_t last);

    std::span<const WholeRing> rings_;
    std::vector<uint32_t> first_corners_{0}, first_chains_{0};
    std::vector<Chain> chains_;
    double most_stray_ = 0;
    SegmentIndex index_;
};

} // namespace burin
