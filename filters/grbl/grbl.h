#pragma once

#include "filters/encoding/language.h"

namespace burin::grbl {

// These bytes act at once, wherever they stand.
inline constexpr std::string_view status_query = "?";
inline constexpr std::string_view feed_hold = "!";
inline constexpr std::string_view cycle_start = "~";
inline constexpr std::string_view soft_reset = "\x18";

/// A place on the bed in the machine's work coordinates, and the reverse.
Point commanded(Point place, const MachineSettings& machine);
Point on_bed(Point commanded, const MachineSettings& machine);

/// The number for S, with as many decimals as the scale needs.
std::string power_word(double value, double full);

std::vector<Control> controls();

} // namespace burin::grbl
