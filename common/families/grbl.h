#pragma once

#include "common/families/family.h"

namespace burin::grbl {

extern const Family family;

struct Installation {
    double full_power = 0; ///< The S that stands for it in a job. The sender turns that into the machine's own.
    bool homes_when_locked = false;
};

} // namespace burin::grbl
