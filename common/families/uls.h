#pragma once

#include "common/families/family.h"

namespace burin::uls {

extern const Family family;

/// What a job is told beyond the common settings.
struct JobSettings {
    bool panel_pens = false;
    std::optional<double> id_byte;
};

} // namespace burin::uls
