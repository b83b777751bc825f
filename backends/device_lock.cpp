#include "backends/device_lock.h"

#include "common/error.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

namespace burin {
namespace {

/// Binds or connects a new socket to the device's name. Empty if that fails.
Descriptor attach(const std::string& identity, int (*how)(int, const sockaddr*, socklen_t)) {
    Descriptor end(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    if (!end)
        throw Error("system"_code, "Cannot make the lock for the device: {}.", describe_errno(errno));
    sockaddr_un address{AF_UNIX, {}};
    // A name that begins with a zero byte has no file.
    const size_t length = ("burin-" + identity).copy(&address.sun_path[1], sizeof address.sun_path - 1);
    const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + length);
    return how(end.get(), static_cast<const sockaddr*>(static_cast<const void*>(&address)), size) == 0
               ? std::move(end)
               : Descriptor();
}

} // namespace

std::optional<DeviceLock> DeviceLock::take(const std::string& identity) {
    Descriptor end = attach(identity, bind);
    if (!end || listen(end.get(), 4) != 0)
        return std::nullopt;
    return DeviceLock(std::move(end));
}

void DeviceLock::ask_holder_to_stop(const std::string& identity) {
    attach(identity, connect);
}

bool DeviceLock::stop_is_asked() const {
    pollfd state{socket_.get(), POLLIN, 0};
    return poll(&state, 1, 0) > 0;
}

} // namespace burin
