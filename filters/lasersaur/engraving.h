#pragma once

#include "filters/encoding/sweeps.h"

// Engraving needs a speed at which the link keeps the firmware's queue ahead of the head.
namespace burin::lasersaur {

/// The mm in which the head reaches a speed.
double run_up(double speed);

/// The speed, or a lower one if the link could not keep up with that.
double sustainable_speed(const Engraving& engraving, double speed, double travel_speed, const Box& bed);

} // namespace burin::lasersaur
