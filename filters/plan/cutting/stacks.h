#pragma once

#include "common/job/artwork.h"

namespace burin {

// In a pile of lines, each would have to be compared with all the others.

void remove_copies(std::vector<Cut>& cuts);
/// Makes one of many loose segments that overlap along a straight line.
void merge_piles(std::vector<Cut>& cuts);

} // namespace burin
