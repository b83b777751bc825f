#pragma once

#include "common/overlay/edges.h"
#include "common/overlay/overlay.h"

namespace burin {

/// Coats on the grid.
struct Painting {
    struct Paint {
        FillRule rule = FillRule::NonZero;
        size_t shade = 0;
    };

    std::vector<Paint> coats;
    std::vector<WholeRing> rings; ///< In the order of their coats.
};

/// Walks along the rings, keeping count of the coats that it is in, and gives each piece that divides two shades.
/// Where it `may_give_up`, it does so if the edges are crowded.
std::optional<std::vector<Border>> pieces_of_borders(std::span<const WholeRing> rings,
                                                     std::span<const Painting::Paint> coats, bool may_give_up);

} // namespace burin
