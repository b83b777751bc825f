#pragma once

#include "common/geometry/primitives.h"

#include <string_view>

namespace burin {

/// Text as single strokes, which any machine can follow, with its top left corner at `at`. It has digits, a few
/// signs, and capitals, which stand for small letters too.
Paths lettering(std::string_view text, Point at, double height);
double lettering_width(std::string_view text, double height);

} // namespace burin
