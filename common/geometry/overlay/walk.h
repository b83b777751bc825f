#pragma once

#include "common/geometry/overlay/edges.h"
#include "common/geometry/overlay/overlay.h"

namespace burin {

/// Subjects on the grid.
struct GridSubjects {
    struct Fill {
        FillRule rule = FillRule::NonZero;
        size_t label = 0;
    };

    std::vector<Fill> subjects;
    std::vector<WholeRing> rings; ///< In the order of their subjects.
};

/// Walks along the rings, keeping count of the subjects that it is in, and gives each piece that divides two
/// labels. Where it `may_give_up`, it does so if the edges are crowded.
std::optional<std::vector<Border>>
pieces_of_borders(std::span<const WholeRing> rings, std::span<const GridSubjects::Fill> subjects, bool may_give_up);

} // namespace burin
