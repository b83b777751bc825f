#pragma once

#include "common/geometry/parts/parts.h"
#include "common/job/artwork.h"

// The precedence constraints of cut order: what lies in a face comes before that face's edge. Candidates come from
// an index of boxes, and are confirmed by point-in-polygon tests.
namespace burin {

/// For each cut, in ascending order, those that must come before it, because they mark a piece that it sets free.
/// Far ancestors are left to follow from near ones. In a crowd, there are dummy nodes too: see Sequencing.
std::vector<std::vector<size_t>> find_precedence(const std::vector<Cut>& cuts, const Parts& parts);

/// Ascending, and each once.
void put_in_order(std::vector<size_t>& cuts);

} // namespace burin
