#pragma once

#include "common/geometry/box_index.h"
#include "rasterizer/separation/marks.h"

namespace burin {

/// The outlines that some lines make, once loose pieces are joined and small gaps are overlooked.
class Loops {
public:
    explicit Loops(Paths lines);
    explicit Loops(const Marks& strokes);

    const Paths& rings() const { return rings_; }
    bool empty() const { return rings_.empty(); }
    /// Whether something lies within a ring or on it. It is known by its box, and by one of its points.
    bool hold(const Box& box, Point point, double slack) const;
    bool hold(const Item& mark) const;
    /// Whether a ring lies in this box and is not that box's own edge.
    bool any_within(const Box& box) const;

private:
    Paths rings_;
    std::vector<Box> boxes_;
    BoxIndex index_;
    mutable std::vector<std::optional<Region>> regions_;
};

} // namespace burin
