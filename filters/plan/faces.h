#pragma once

#include "common/artwork.h"

namespace burin {

/// A piece of material that comes free once the cuts along its edge are done.
struct Part {
    Path ring;
    std::vector<size_t> edge_cuts;
    bool whole_web = false; ///< It is the outside of a web of cuts, not one of the cells in it.
};

/// The parts that no single closed path describes: those bounded by lines that cross or meet, or by the edges
/// of their neighbours. `shared_edges` says that closed paths have lost edges to each other.
std::vector<Part> find_faces(const std::vector<Cut>& cuts, bool shared_edges);

} // namespace burin
