#pragma once

#include "common/geometry/overlay/walk.h"

namespace burin {

/// Where two pieces of one label's border run against each other within `width` grid steps, this gives both the
/// same corners, so that linking leaves them out. A sliver that one subject paints by itself stays.
std::vector<Border> with_slivers_pinched(std::vector<Border> pieces, std::span<const GridSubjects::Fill> subjects,
                                         double width);

} // namespace burin
