#pragma once

#include "common/messages/notice.h"

// What the backend and the workshop page tell each other, as attributes of the job. cupsd is the only store.
namespace burin {

/// A job with this option is held whatever its queue does, and is held too if it is refused, so that it can be
/// mended.
inline constexpr const char* hold_option = "burin-hold";
/// The fingerprint of what somebody was shown as they released the job, a dot, and a mark of that one release.
inline constexpr const char* shown_option = "burin-shown";
/// CUPS keeps attributes that begin so from the filter.
inline constexpr const char* account_attribute = "job-burin-account";

/// What became of a job when its backend last had it.
struct JobAccount {
    std::vector<Notice> notices;
    std::string queue; ///< The member of its class.
    std::string fingerprint;
    double seconds = 0;
    bool stored = false;  ///< The machine keeps it, until somebody starts it there.
    bool sending = false; ///< It has passed its checks, and is not held.
    std::string message;  ///< Takes the place of the backend's, which a change on the workshop page has outdated.
    bool begun = false;   ///< Some of it may have reached the machine.
    Obstacle wait;        ///< What its sender is waiting for.
    int version = 2; ///< Version 1, of release 0.2, has neither of those. Release 0.1 left no account, which is 0.

    std::string text() const;
    /// Empty, and of version 0, for a text that is not one.
    static JobAccount from_text(std::string_view text);
};

std::string digest(std::string_view bytes);
/// Of these bytes, going to this device.
std::string fingerprint(std::string_view bytes, std::string_view device);

} // namespace burin
