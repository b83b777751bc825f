#pragma once

#include "common/geometry/primitives.h"

#include <array>
#include <map>

namespace burin {

/// Cuts a long outline down to the part around a box, so that many small things can each be clipped to it at little
/// cost. Each clipped copy is made from a wider one, and kept for the next box nearby.
class ClipCache {
public:
    /// Rings that wind around each point of `area` as `rings` do. Those must be the same at every call, and the
    /// result lasts until the next.
    const Paths& of(const Paths& rings, const Box& area);

private:
    /// On each axis, it starts at `place` times 2 to the power of `level`, and is twice that power long.
    struct Cell {
        std::array<int, 2> level;
        std::array<double, 2> place;

        Box box() const;
        friend auto operator<=>(const Cell&, const Cell&) = default;
    };

    const Paths& within(const Paths& rings, const Cell& cell);

    std::map<Cell, Paths> cells_;
    size_t points_kept_ = 0;
    size_t points_ = 0;
    Box whole_;
};

} // namespace burin
