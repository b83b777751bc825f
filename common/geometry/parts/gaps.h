#pragma once

#include "common/geometry/primitives.h"

// The gaps in an outline. A narrow one is a slip of the author's, and holds nothing. A wider one, where a line
// stops and then goes on, may be a tab.
namespace burin {

/// Carries each open end on to a line that is within `gap` of it.
void close_gaps(Paths& lines, double gap);

/// Straight lines across the gaps that may be tabs: from a loose end to one that faces it, or ahead to a line.
Paths find_bridges(const Paths& lines);

} // namespace burin
