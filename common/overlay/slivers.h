#pragma once

#include "common/overlay/walk.h"

namespace burin {

/// Where two pieces of one shade's border run against each other within `width` grid steps, this gives both the
/// same corners, so that linking leaves them out. A sliver that one coat paints by itself stays.
std::vector<Border> with_slivers_pinched(std::vector<Border> pieces, std::span<const Painting::Paint> coats,
                                         double width);

} // namespace burin
