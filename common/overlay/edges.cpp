#include "common/overlay/edges.h"

#include "common/overlay/overlay.h"

namespace burin {

Edges::Edges(std::span<const WholeRing> rings, Ends ends) : rings_(rings), index_(gather(ends)) {}

std::vector<SegmentIndex::Ends> Edges::gather(Ends ends) {
    constexpr uint32_t longest_strand = 16;
    for (uint32_t ring = 0; ring < rings_.size(); ++ring) {
        const auto size = static_cast<uint32_t>(rings_[ring].points.size());
        first_corners_.push_back(first_corners_.back() + size);
        const uint32_t edges = ends == Ends::Open ? size - 1 : size;
        for (uint32_t first = 0; first < edges; first += longest_strand)
            divide(ring, first, std::min(edges, first + longest_strand));
        first_strands_.push_back(static_cast<uint32_t>(strands_.size()));
    }
    std::vector<SegmentIndex::Ends> chords;
    chords.reserve(strands_.size());
    for (const Strand& strand : strands_)
        chords.emplace_back(corner(strand.ring, strand.first).at, corner(strand.ring, strand.last).at);
    return chords;
}

void Edges::divide(uint32_t ring, uint32_t first, uint32_t last) {
    constexpr double straight_enough = 0.25 * grid_steps_per_mm;
    const Point a = corner(ring, first).at;
    const Point b = corner(ring, last).at;
    Strand strand{Box::around(a, b), 0, ring, first, last};
    uint32_t farthest = first;
    for (uint32_t i = first + 1; i < last; ++i) {
        const Point point = corner(ring, i).at;
        strand.box.add(point);
        if (const double stray = distance_to_segment(point, a, b); stray > strand.stray) {
            strand.stray = stray;
            farthest = i;
        }
    }
    if (strand.stray > straight_enough) {
        divide(ring, first, farthest);
        divide(ring, farthest, last);
    } else {
        most_stray_ = std::max(most_stray_, strand.stray);
        strands_.push_back(strand);
    }
}

void Edges::near(Point a, Point b, double stray, const Box& box, std::vector<Edge>& found) const {
    thread_local std::vector<size_t> strands;
    index_.meeting(Lane(a, b, stray + most_stray_ + 1), strands);
    found.clear();
    for (const size_t index : strands) {
        const Strand& strand = strands_[index];
        if (!strand.box.meets(box))
            continue;
        exact::Corner from = corner(strand.ring, strand.first);
        for (uint32_t i = strand.first + 1; i <= strand.last; ++i) {
            const exact::Corner to = corner(strand.ring, i);
            if (Box::around(from.at, to.at).meets(box))
                found.push_back({from, to, strand.ring});
            from = to;
        }
    }
}

} // namespace burin
