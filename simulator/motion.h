#pragma once

#include "common/settings.h"
#include "simulator/observer.h"

namespace burin {

/// What the time estimate takes a family of machines to be capable of.
struct MotionFigures {
    double acceleration;                  ///< In mm/s², unless the job sets one.
    double travel_speed;                  ///< Unless the job sets one.
    double marking_speed;                 ///< Likewise.
    double mm_per_speed_unit;             ///< What a speed of 1 is, in mm/s.
    std::optional<double> switch_seconds; ///< The halt when the tool goes on or off; absent if the head runs on.
    double bytes_per_second; ///< For a machine that works as the data arrives; 0 for one that stores it.
    std::string_view assumed;
};

const MotionFigures& motion_figures(Family family);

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
