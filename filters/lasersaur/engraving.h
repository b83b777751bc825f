#pragma once

#include "common/toolpath.h"

#include <functional>

// The firmware dims the beam whenever the head is below its set speed. So engraving needs a run-up, dark moves at
// the same speed, and a speed at which the link keeps the firmware's queue ahead of the head.
namespace burin::lasersaur {

enum class Motion {
    Jump,  ///< Dark, to where a run-up begins.
    Coast, ///< Dark, at the speed of the engraving.
    Burn,
};

/// The mm in which the head reaches a speed.
double run_up(double speed);

/// Returns by how much the edge of the bed has shortened a run-up, at most.
double for_each_motion(const Engraving& engraving, double speed, const Box& bed,
                       const std::function<void(Motion, Point)>& visit);

/// The speed, or a lower one if the link could not keep up with that.
double sustainable_speed(const Engraving& engraving, double speed, double travel_speed, const Box& bed);

} // namespace burin::lasersaur
