#pragma once

#include "common/job/settings.h"
#include "filters/audit/observer.h"

namespace burin {

/// Adds up the time of moves under constant acceleration, looking ahead as a controller does: the head slows for
/// corners by how sharp they are, and stops when told to.
class MotionClock {
public:
    explicit MotionClock(const MotionFigures& figures) : figures_(figures) {}

    void move(Point from, Point to, bool marks, const Tool& tool);
    void sweep(const Sweep& sweep, const Tool& tool);
    void wait(double seconds) { seconds_ += seconds; }
    /// Brings the head to rest, and returns the time since the last call.
    double take_seconds();

private:
    struct Leg {
        double length, speed, acceleration, entry;
    };

    void come_to_rest();

    const MotionFigures& figures_;
    std::vector<Leg> legs_;
    Point heading_;
    bool marking_ = false;
    double seconds_ = 0;
};

} // namespace burin
