#pragma once

#include "common/families/family.h"

namespace burin::ioline {

extern const Family family;

enum class Pattern { Solid, CutOut, Pounce };
enum class Switch { Machine, Off, On };

/// What a job is told beyond the common settings.
struct JobSettings {
    bool dmpl = false;
    bool force_knob = true;
    int steering_angle = 0;
    std::optional<double> corner_angle;
    std::optional<double> travel_speed;
    int up_delay_ms = 0;
    int down_delay_ms = 0;
    bool smoothing = false;
    bool tangential = false;
    int tangential_force = 0;
    double tangential_length = 0;
    Pattern pattern = Pattern::Solid;
    double dash = 0;
    double dash_gap = 0;
    Switch auto_loop = Switch::Machine;
    double loop_length = 0;
    Switch roll_feed = Switch::Machine;
};

} // namespace burin::ioline
