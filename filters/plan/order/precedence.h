#pragma once

#include "common/geometry/parts/parts.h"
#include "common/job/artwork.h"

namespace burin {

/// For each cut, in ascending order, those that must come before it, because they mark a piece that it sets free.
/// Far ancestors are left to follow from near ones. In a crowd, there are gates too: see Sequencing.
std::vector<std::vector<size_t>> find_nesting(const std::vector<Cut>& cuts, const Parts& parts);

/// Ascending, and each once.
void put_in_order(std::vector<size_t>& cuts);

} // namespace burin
