#pragma once

#include "common/files.h"

#include <optional>

namespace burin {

/// Keeps all of Burin's senders, whoever runs them, from using one device at once. It is a Unix socket without a
/// file, so it goes when its holder does, however that happens. Connecting to it asks the holder to stop.
class DeviceLock {
public:
    /// Absent if somebody else holds it.
    static std::optional<DeviceLock> take(const std::string& identity);
    static void ask_holder_to_stop(const std::string& identity);

    bool stop_is_asked() const;
    void let_go() { socket_ = Descriptor(); }

private:
    explicit DeviceLock(Descriptor socket) : socket_(std::move(socket)) {}

    Descriptor socket_;
};

} // namespace burin
