#pragma once

#include "common/messages/text.h"

#include <cstdio>
#include <tuple>

namespace burin {

/// One line for cupsd, which reads a filter's and a backend's standard error. `level` is INFO, ERROR, STATE or the
/// like. The text is made one printable line, so that nothing in it can pose as a line of its own.
inline void tell_cups(std::string_view level, std::string_view text) {
    const std::string line = std::string(level) + ": " + printable(text) + "\n";
    std::ignore = std::fputs(line.c_str(), stderr);
}

} // namespace burin
