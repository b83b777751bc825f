#pragma once

#include "common/system/files.h"

namespace burin {

/// While it lives, systemd-logind does not suspend the computer, not even for a closed lid. A computer without
/// logind has nothing to suspend it.
class SleepInhibitor {
public:
    /// A backend must make it before it gives up root's rights. `why` is shown to whoever asks for a suspend.
    explicit SleepInhibitor(const std::string& why);

    /// Empty unless logind is there, and has refused.
    const std::string& warning() const { return warning_; }

private:
    Descriptor lock_;
    std::string warning_;
};

} // namespace burin
