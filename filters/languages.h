#pragma once

#include "filters/encoding/language.h"

namespace burin {

const Language& language_of(Family family);

} // namespace burin
