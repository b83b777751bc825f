#pragma once

#include "common/families/family.h"
#include "common/geometry/primitives.h"

namespace burin::lasersaur {

extern const Family family;

/// How one machine is built.
struct Installation {
    std::optional<double> table_x; ///< From the home switch. Absent for the firmware's own.
    std::optional<double> table_y;
    Point standard_bed;
};

/// What a job is told beyond the common settings.
struct JobSettings {
    bool home = false;
    bool aux1 = false;
    bool aux2 = false;
};

} // namespace burin::lasersaur
