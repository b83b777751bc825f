#pragma once

#include "common/geometry/primitives.h"

#include <string>

namespace burin::lasersaur {

/// Where the head is at power-on, and where the firmware then has both origins.
inline constexpr Point power_on_place{5, 5};

/// The firmware cannot be asked for its table origin. So when `offset table` has moved that, the device's record
/// keeps this.
struct MovedOrigin {
    Point place; ///< From the home switches.
    /// The head was left somewhere else than at its power-on place. Finding it there then means a reset.
    bool head_away = false;

    static std::optional<MovedOrigin> from_memo(std::string_view memo);
    std::string memo() const;
};

} // namespace burin::lasersaur
