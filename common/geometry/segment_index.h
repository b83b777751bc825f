#pragma once

#include "common/geometry/primitives.h"

#include <cstdint>

namespace burin {

/// A rectangle around a line, at any angle.
struct OrientedBox {
    /// It reaches `beside` to each side of the line, and `beyond` past each end. That may be negative.
    OrientedBox(Point a, Point b, double beside, double beyond);
    OrientedBox(Point a, Point b, double reach) : OrientedBox(a, b, reach, reach) {}
    explicit OrientedBox(const Box& box) : centre(box.centre()), half{box.width() / 2, box.height() / 2} {}

    /// Half of its extent along a unit vector.
    double reach_along(Point axis) const {
        return std::abs(dot(way, axis)) * half.x + std::abs(cross(way, axis)) * half.y;
    }

    Point centre;
    Point way{1, 0};
    Point half; ///< Of its length and of its width.
};

/// A fixed set of straight lines that can be searched by place. The boxes of long slanted lines all overlap, which
/// defeats a BoxIndex, so each branch of this tree is also bounded by a strip along its lines.
class SegmentIndex {
public:
    using Ends = std::pair<Point, Point>;

    explicit SegmentIndex(const std::vector<Ends>& segments);

    /// Some of the segments, which a search can keep to. It must not outlast its index.
    class Subset {
    public:
        explicit Subset(const SegmentIndex& index);

        void add(size_t position);
        void meeting(const OrientedBox& area, std::vector<size_t>& found) const {
            index_.search(area, found, SIZE_MAX, this);
        }

    private:
        friend class SegmentIndex;

        const SegmentIndex& index_;
        std::vector<uint32_t> entry_of_;
        std::vector<bool> members_; ///< By position.
        std::vector<bool> nodes_;   ///< Those with a member.
    };

    /// Replaces `found` with the segments that meet `area`, in ascending order. If there are more than `most`, it
    /// returns false, with that many of them.
    bool meeting(const OrientedBox& area, std::vector<size_t>& found, size_t most = SIZE_MAX) const {
        return search(area, found, most, nullptr);
    }
    void meeting(const Box& area, std::vector<size_t>& found) const { meeting(OrientedBox(area), found); }

private:
    struct Entry {
        Point a, b;
        size_t position;
    };

    /// It holds the entries from `first` to `last`. Its first branch follows it.
    struct Node {
        Box box;
        Point normal; ///< Zero where a strip would not help.
        double least = 0;
        double most = 0;
        uint32_t first = 0;
        uint32_t last = 0;
        uint32_t next = 0; ///< The node after all its branches.
    };

    /// Fills in the node at `place`. Returns where it divides its entries, or `last` for a leaf.
    uint32_t make_node(uint32_t place, uint32_t first, uint32_t last);
    void grow(uint32_t place, uint32_t first, uint32_t last);
    bool search(const OrientedBox& area, std::vector<size_t>& found, size_t most, const Subset* only) const;

    std::vector<Entry> entries_;
    std::vector<Node> nodes_;
};

} // namespace burin
