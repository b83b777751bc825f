#pragma once

#include "common/family.h"

namespace burin::gcc {

extern const Family family;

} // namespace burin::gcc
