#pragma once

#include "common/families/family.h"
#include "common/job/pens.h"

namespace burin::epilog {

extern const Family family;

struct Installation {
    bool zing = false;
};

struct JobSettings {
    bool autofocus = false;
    PerPen<int> frequency;
};

} // namespace burin::epilog
