#pragma once

#include "common/geometry/parts/parts.h"
#include "filters/plan/order/sequencing.h"

// Keeping every piece joined to the sheet until it is finished. It is greedy disassembly planning: the cuts are
// undone from the last to the first, over the graph of faces and their joints, so that the sheet grows back in one
// piece.
namespace burin {

struct HeldRoute {
    std::optional<std::vector<Visit>> mended; ///< Absent if the route could stay.
    std::vector<size_t> loose; ///< The cuts for which no order was found that holds every piece beside them.
};

/// Where parts share edges, any loop of cuts frees all that is within it, such as a block of tiles in a grid. If
/// `route` would then cut on in such a block, this adds rules by which every piece is still joined to the sheet
/// when it is cut, and gives an order that keeps to them.
HeldRoute keep_pieces_held(const std::vector<Visit>& route, const Parts& parts, Sequencing& rules);

} // namespace burin
