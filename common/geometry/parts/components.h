#pragma once

#include "common/geometry/parts/parts.h"

// The connected components of the graph of touching lines, by union-find. A component has a cycle when a contact
// joins two lines that were connected already.
namespace burin {

/// The sets of touching lines that make a cycle, and so may enclose something.
std::vector<std::vector<size_t>> find_components(const Paths& lines, const PartOptions& options);

} // namespace burin
