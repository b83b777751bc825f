#pragma once

#include "filters/plan/faces.h"

namespace burin {

struct Nesting {
    /// For each cut, those that lie inside a part that it frees. Far ancestors are left to follow from near ones.
    std::vector<std::vector<size_t>> inside;
    /// For each cut, how many parts surround it. An even depth is an outline, an odd one a hole.
    std::vector<int> depth;
    /// For each cut, whether it is on the edge of a part.
    std::vector<bool> frees_part;
};

/// Finds what lies inside the closed paths, and inside `faces`.
Nesting find_nesting(const std::vector<Cut>& cuts, std::vector<Part> faces);

} // namespace burin
