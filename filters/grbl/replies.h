#pragma once

#include "common/geometry/primitives.h"

#include <string>

namespace burin::grbl {

/// The firmware gives one of the two positions, and their difference only now and then.
struct Status {
    std::string state; ///< "Idle", "Hold:0".
    std::optional<Point> machine;
    std::optional<Point> work;
    std::optional<Point> offset;
    std::string pins;
    std::optional<bool> overridden; ///< Whether its feed or its power is other than 100 %.

    bool is(std::string_view name) const { return state == name || state.starts_with(std::string(name) + ":"); }
    /// A report of the firmware's own form, with the work position in mm.
    std::string text() const;
};

/// Nothing for a line that is no report.
std::optional<Status> parse_status(std::string_view line);
/// The first two of "x,y,z", in mm. Inches, which $13 asks for, have a fourth decimal.
std::optional<Point> parse_place(std::string_view text);

/// What "error:22" or "ALARM:1" means.
std::string explain_reply(std::string_view line);

} // namespace burin::grbl
