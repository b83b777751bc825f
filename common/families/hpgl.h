#pragma once

#include "common/families/family.h"

namespace burin::hpgl {

extern const Family family;

struct Installation {
    bool camm = false; ///< Roland's dialect, in which force is !FS.
};

} // namespace burin::hpgl
