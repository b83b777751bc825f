#pragma once

#include "common/families/family.h"
#include "common/job/pens.h"

#include <cstdint>

namespace burin::ruida {

extern const Family family;

struct Installation {
    uint8_t key = 0; ///< That the bytes are scrambled with.
};

struct JobSettings {
    bool from_head = false;
    PerPen<std::optional<double>> least_power; ///< Absent for the pen's power.
};

} // namespace burin::ruida
