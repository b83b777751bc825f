#pragma once

#include "common/families/family.h"

namespace burin::g3v8 {

extern const Family family;

/// How one machine is built.
struct Installation {
    bool high_bit_first = true;
};

/// What a job is told beyond the common settings.
struct JobSettings {
    int slot = 1;
    bool auto_start = false;
    int cut_current = 0;
    int travel_current = 0;
    int corner_speed = 0;
    std::optional<double> pwm_khz;
    int backlash = 0;
    int on_delay_ms = 0;
    int off_delay_ms = 0;
};

} // namespace burin::g3v8
