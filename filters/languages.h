#pragma once

#include "filters/encoding/language.h"

namespace burin {

const Language& language_of(const Family& family);

} // namespace burin
