#include "common/geometry/overlay/edges.h"

#include "common/geometry/overlay/overlay.h"

namespace burin {

Edges::Edges(std::span<const WholeRing> rings, Ends ends) : rings_(rings), index_(gather(ends)) {}

std::vector<SegmentIndex::Ends> Edges::gather(Ends ends) {
    constexpr uint32_t longest_chain = 16;
    for (uint32_t ring = 0; ring < rings_.size(); ++ring) {
        const auto size = static_cast<uint32_t>(rings_[ring].points.size());
        first_corners_.push_back(first_corners_.back() + size);
        const uint32_t edges = ends == Ends::Open ? size - 1 : size;
        for (uint32_t first = 0; first < edges; first += longest_chain)
            divide(ring, first, std::min(edges, first + longest_chain));
        first_chains_.push_back(static_cast<uint32_t>(chains_.size()));
    }
    std::vector<SegmentIndex::Ends> chords;
    chords.reserve(chains_.size());
    for (const Chain& chain : chains_)
        chords.emplace_back(corner(chain.ring, chain.first).at, corner(chain.ring, chain.last).at);
    return chords;
}

void Edges::divide(uint32_t ring, uint32_t first, uint32_t last) {
    constexpr double straight_enough = 0.25 * grid_steps_per_mm;
    const Point a = corner(ring, first).at;
    const Point b = corner(ring, last).at;
    Chain chain{Box::around(a, b), 0, ring, first, last};
    uint32_t farthest = first;
    for (uint32_t i = first + 1; i < last; ++i) {
        const Point point = corner(ring, i).at;
        chain.box.add(point);
        if (const double stray = distance_to_segment(point, a, b); stray > chain.stray) {
            chain.stray = stray;
            farthest = i;
        }
    }
    if (chain.stray > straight_enough) {
        divide(ring, first, farthest);
        divide(ring, farthest, last);
    } else {
        most_stray_ = std::max(most_stray_, chain.stray);
        chains_.push_back(chain);
    }
}

void Edges::near(Point a, Point b, double stray, const Box& box, std::vector<Edge>& found) const {
    thread_local std::vector<size_t> chains;
    index_.meeting(OrientedBox(a, b, stray + most_stray_ + 1), chains);
    found.clear();
    for (const size_t index : chains) {
        const Chain& chain = chains_[index];
        if (!chain.box.meets(box))
            continue;
        exact::Corner from = corner(chain.ring, chain.first);
        for (uint32_t i = chain.first + 1; i <= chain.last; ++i) {
            const exact::Corner to = corner(chain.ring, i);
            if (Box::around(from.at, to.at).meets(box))
                found.push_back({from, to, chain.ring});
            from = to;
        }
    }
}

} // namespace burin
