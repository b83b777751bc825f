#pragma once

#include "common/geometry/primitives.h"

#include <deque>

namespace burin {

/// The moves that a Lasersaur may still have queued. Its firmware never says that one is finished, so that is
/// worked out from the head's position, always erring towards too many. Times are in seconds, from any start.
class MoveQueue {
public:
    explicit MoveQueue(Point head = {}) : end_(head), seen_(head) {}

    /// A switched output takes a place in the queue too, as a move to where the last one ends.
    void add(Point to, double speed, double now);
    /// Takes out the moves that must be over if the head is at `position`.
    void see(Point position, double now);

    size_t size() const { return moves_.size(); }
    Point end() const { return end_; }
    bool at_end() const;

private:
    struct Move {
        Point from, to;
        double seconds; ///< At the most.
    };

    std::deque<Move> moves_;
    Point end_;
    Point seen_;
    double front_since_ = 0;
    double still_since_ = 0;
};

} // namespace burin
