#pragma once

#include "common/system/files.h"

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>

namespace burin {

template <typename Address>
sockaddr* generic(Address& address) {
    return reinterpret_cast<sockaddr*>(&address);
}

template <typename Value>
void set_socket_option(const Descriptor& end, int level, int name, const Value& value) {
    setsockopt(end.get(), level, name, &value, sizeof value);
}

using SocketVerb = int (*)(int, const sockaddr*, socklen_t);

/// Binds or connects a new Unix socket to a name that has no file, and so goes with its process. Empty if that
/// fails.
inline Descriptor attach_abstract(const std::string& name, SocketVerb how, int type) {
    Descriptor end(socket(AF_UNIX, type | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    sockaddr_un address{AF_UNIX, {}};
    // Such a name begins with a zero byte.
    const size_t length = name.copy(&address.sun_path[1], sizeof address.sun_path - 1);
    const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + length);
    return end && how(end.get(), generic(address), size) == 0 ? std::move(end) : Descriptor();
}

/// Has the kernel choose a name for a Unix socket, for answers to come to.
inline bool take_any_name(const Descriptor& end) {
    sockaddr_un own{AF_UNIX, {}};
    return bind(end.get(), generic(own), sizeof own.sun_family) == 0;
}

inline sockaddr_in own_end_of(const Descriptor& end) {
    sockaddr_in own{};
    socklen_t size = sizeof own;
    getsockname(end.get(), generic(own), &size);
    return own;
}

} // namespace burin
