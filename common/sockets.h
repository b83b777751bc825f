#pragma once

#include "common/files.h"

#include <netinet/in.h>
#include <sys/socket.h>

namespace burin {

template <typename Address>
sockaddr* generic(Address& address) {
    return reinterpret_cast<sockaddr*>(&address);
}

template <typename Value>
void set_socket_option(const Descriptor& end, int level, int name, const Value& value) {
    setsockopt(end.get(), level, name, &value, sizeof value);
}

inline sockaddr_in own_end_of(const Descriptor& end) {
    sockaddr_in own{};
    socklen_t size = sizeof own;
    getsockname(end.get(), generic(own), &size);
    return own;
}

} // namespace burin
