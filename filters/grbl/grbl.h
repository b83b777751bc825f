#pragma once

#include "filters/encoding/language.h"

namespace burin::grbl {

// These bytes act at once, wherever they stand.
inline constexpr std::string_view status_query = "?";
inline constexpr std::string_view feed_hold = "!";
inline constexpr std::string_view cycle_start = "~";
inline constexpr std::string_view soft_reset = "\x18";
/// The feed and the power return to 100 %.
inline constexpr std::string_view no_overrides = "\x90\x99";

inline constexpr std::string_view origin_command = "G10L20P1X0Y0\n";
inline constexpr std::string_view home_command = "$H\n";
inline constexpr std::string_view unlock_command = "$X\n";

/// A move with the beam off, outside a job.
struct Jog {
    Point to; ///< In work coordinates, or from the head.
    bool relative = false;

    std::string line() const;
};

/// The reverse of `Jog::line`. Nothing for any other bytes.
std::optional<Jog> parse_jog(std::string_view line);

/// A place on the bed in the machine's work coordinates, and the reverse.
Point commanded(Point place, const MachineSettings& machine);
Point on_bed(Point commanded, const MachineSettings& machine);

/// The number for S, with as many decimals as the scale needs.
std::string power_word(double value, double full);

std::vector<Control> controls();

} // namespace burin::grbl
