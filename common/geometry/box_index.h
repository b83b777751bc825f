#pragma once

#include "common/geometry/primitives.h"

#include <memory>

namespace burin {

/// A fixed set of boxes that can be searched by place. Answers are positions in the list it was built from,
/// in an order that does not depend on the shape of the tree.
class BoxIndex {
public:
    explicit BoxIndex(const std::vector<Box>& boxes);
    explicit BoxIndex(const std::vector<Point>& points);

    /// Replaces `found` with the boxes that meet `area`, in ascending order.
    void meeting(const Box& area, std::vector<size_t>& found) const;
    /// Replaces `found` with up to `count` boxes, nearest first.
    void nearest(Point to, size_t count, std::vector<size_t>& found) const;

private:
    struct Tree;
    std::shared_ptr<const Tree> tree_;
};

} // namespace burin
