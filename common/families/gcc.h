#pragma once

#include "common/families/family.h"

namespace burin::gcc {

extern const Family family;

} // namespace burin::gcc
