#pragma once

#include "common/job/artwork.h"
#include "filters/plan/order/travel_cost.h"

#include <span>

// Cut order as a generalised travelling-salesman problem with precedence constraints: each cut is visited once, at
// one of its entry points, and after its predecessors.
namespace burin {

/// One cut in the running order, and where the tool enters it.
struct Visit {
    size_t cut = 0;
    size_t entry = 0; ///< A vertex.
    double along = 0; ///< On a closed path, a share of the edge that follows that vertex.
};

using Route = std::vector<Visit>;

/// The cuts to put in order, the constraints, and the cost.
struct Sequencing {
    const std::vector<Cut>& cuts;

    /// The predecessors of each node, in ascending order. The nodes past the cuts are dummies. Each follows many
    /// cuts of one pen, so that many edges can wait for them all.
    std::vector<std::vector<size_t>> before;
    TravelCost cost;
    std::vector<bool> comes_back; ///< Closed, or cut back and forth an even number of times.
    std::vector<Box> boxes;

    bool is_dummy(size_t node) const { return node >= cuts.size(); }

    Point entry(Visit visit) const {
        const Path& path = cuts[visit.cut].path;
        return visit.along > 0 ? between(path[visit.entry], path[visit.entry + 1], visit.along) : path[visit.entry];
    }

    Point exit(Visit visit) const {
        const Path& path = cuts[visit.cut].path;
        return comes_back[visit.cut] ? entry(visit) : path[path.size() - 1 - visit.entry];
    }

    /// Up to `most` vertices at which a cut can be entered, spread evenly. That of `also` is among them.
    void entries_of(Visit also, size_t most, std::vector<Visit>& entries) const;
    /// Of all the moves from `start` to the last cut.
    double cost_of(std::span<const Visit> route, Point start) const;
};

} // namespace burin
