#include "backends/link.h"

#include "common/messages/text.h"
#include "common/system/files.h"
#include "common/system/handle.h"
#include "common/system/sockets.h"

#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>

#include <map>
#include <mutex>

// Links to the one address that the administrator gave.
namespace burin {
namespace {

Unavailable unreachable(const NetworkAddress& address, const std::string& cause) {
    return {Unavailable::Why::Absent,
            fmt::format("Cannot reach {}: {}. Switch the machine on, and check its cable and its address.",
                        address.host, cause)};
}

bool is_ready(const Descriptor& end, int16_t event) {
    pollfd state{end.get(), event, 0};
    return poll(&state, 1, static_cast<int>(link_patience.count())) > 0;
}

/// A call that would have had to wait counts as one that did nothing.
size_t moved_by(ssize_t result) {
    if (result < 0 && errno != EINTR && errno != EAGAIN)
        throw LinkLost("network", describe_errno(errno));
    return static_cast<size_t>(std::max<ssize_t>(result, 0));
}

class TcpLink : public Link {
public:
    TcpLink(NetworkAddress address, sockaddr_in place) : address_(std::move(address)), place_(place) {}

    bool accepts(size_t /*size*/) override {
        constexpr std::chrono::seconds to_connect{4};
        if (!socket_) {
            socket_ = Descriptor(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
            // What the kernel holds counts as sent.
            set_socket_option(socket_, SOL_SOCKET, SO_SNDBUF, 8192);
            set_socket_option(socket_, IPPROTO_TCP, TCP_NODELAY, 1);
            connected_ = false;
            began_ = std::chrono::steady_clock::now();
            if (connect(socket_.get(), generic(place_), sizeof place_) != 0 && errno != EINPROGRESS)
                fail_to_connect(errno);
        }
        const bool ready = is_ready(socket_, POLLOUT);
        if (connected_)
            return ready;
        int cause = 0;
        socklen_t size = sizeof cause;
        getsockopt(socket_.get(), SOL_SOCKET, SO_ERROR, &cause, &size);
        if (cause != 0 || (!ready && std::chrono::steady_clock::now() - began_ > to_connect))
            fail_to_connect(cause != 0 ? cause : ETIMEDOUT);
        return connected_ = ready;
    }

    size_t write(std::string_view message) override {
        return accepts(message.size()) ? moved_by(send(socket_.get(), message.data(), message.size(), MSG_NOSIGNAL))
                                       : 0;
    }

    std::string read() override {
        std::array<char, 256> block{};
        if (!is_ready(socket_, POLLIN))
            return {};
        const ssize_t got = recv(socket_.get(), block.data(), block.size(), 0);
        if (got == 0)
            throw LinkLost("network", "the machine closed the connection");
        return {block.data(), moved_by(got)};
    }

    /// Whether the machine has acknowledged all of it.
    bool drained() override { return unacknowledged() == 0; }

    size_t discard() override {
        const size_t dropped = unacknowledged();
        set_socket_option(socket_, SOL_SOCKET, SO_LINGER, linger{1, 0});
        hang_up();
        return dropped;
    }

    void hang_up() override { socket_ = Descriptor(); }

private:
    size_t unacknowledged() const {
        int count = 0;
        ioctl(socket_.get(), SIOCOUTQ, &count);
        return static_cast<size_t>(count);
    }

    [[noreturn]] void fail_to_connect(int cause) {
        hang_up();
        throw unreachable(address_, describe_errno(cause));
    }

    NetworkAddress address_;
    sockaddr_in place_;
    Descriptor socket_;
    bool connected_ = false;
    std::chrono::steady_clock::time_point began_;
};

class UdpLink : public Link {
public:
    UdpLink(const NetworkAddress& address, sockaddr_in place) : place_(place) {
        // The machines answer to this port, whichever one they were spoken to from.
        constexpr uint16_t own_port = 40200;
        // Only the interface that leads to the machine is listened on.
        const Descriptor probe(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0));
        if (connect(probe.get(), generic(place), sizeof place) != 0)
            throw unreachable(address, describe_errno(errno));
        sockaddr_in own = own_end_of(probe);
        own.sin_port = htons(own_port);
        set_socket_option(socket_, SOL_SOCKET, SO_REUSEADDR, 1);
        // The sources disagree on the port that a machine answers from. Port 0 hears any, from that one address.
        place.sin_port = address.port == usual_port(address.protocol) ? 0 : place.sin_port;
        if (bind(socket_.get(), generic(own), sizeof own) != 0 ||
            connect(socket_.get(), generic(place), sizeof place) != 0)
            throw Unavailable(Unavailable::Why::Busy,
                              fmt::format("Another program is using UDP port {}. Close it.", own_port));
    }

    bool accepts(size_t /*size*/) override { return true; }
    bool carries_datagrams() const override { return true; }

    size_t write(std::string_view message) override {
        const ssize_t sent =
            sendto(socket_.get(), message.data(), message.size(), 0, generic(place_), sizeof place_);
        return is_only_silence(sent) ? 0 : moved_by(sent);
    }

    std::string read() override {
        std::array<char, 1500> block{};
        const ssize_t got = is_ready(socket_, POLLIN) ? recv(socket_.get(), block.data(), block.size(), 0) : 0;
        return {block.data(), is_only_silence(got) ? 0 : moved_by(got)};
    }

private:
    /// News that an earlier datagram found nobody. Its sender finds that out by waiting.
    static bool is_only_silence(ssize_t result) {
        return result < 0 && (errno == ECONNREFUSED || errno == EHOSTUNREACH);
    }

    sockaddr_in place_;
    Descriptor socket_{socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
};

/// The workshop page asks several times a second, and a name server may take long to say no.
std::optional<in_addr> look_up(const std::string& host) {
    constexpr std::chrono::seconds kept{20};
    static std::mutex mutex;
    static std::map<std::string, std::pair<std::optional<in_addr>, std::chrono::steady_clock::time_point>> known;
    const std::lock_guard lock(mutex);
    auto& [place, until] = known[host];
    if (std::chrono::steady_clock::now() < until)
        return place;
    const addrinfo hints{.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
    addrinfo* first = nullptr;
    const Handle<addrinfo, freeaddrinfo> found(getaddrinfo(host.c_str(), nullptr, &hints, &first) == 0 ? first
                                                                                                       : nullptr);
    place = found ? std::optional(reinterpret_cast<const sockaddr_in*>(found->ai_addr)->sin_addr) : std::nullopt;
    until = std::chrono::steady_clock::now() + kept;
    return place;
}

class NetworkPort : public Port {
public:
    explicit NetworkPort(NetworkAddress address) : address_(std::move(address)) {
        const std::optional<in_addr> found = look_up(address_.host);
        if (!found)
            throw unreachable(address_, "no computer has that name");
        place_ = {AF_INET, htons(static_cast<uint16_t>(address_.port)), *found};
    }

    std::string identity() const override {
        return fmt::format("net-{:08x}-{}", ntohl(place_.sin_addr.s_addr), address_.port);
    }
    std::string lasting_name() const override { return identity(); }
    std::string node() const override { return {}; }

    std::unique_ptr<Link> open(const Family& /*family*/, bool /*reclaim*/) override {
        if (address_.protocol == Network::Lpd)
            return std::make_unique<TcpLink>(address_, place_);
        return std::make_unique<UdpLink>(address_, place_);
    }

private:
    NetworkAddress address_;
    sockaddr_in place_{};
};

} // namespace

std::unique_ptr<Port> find_port(const NetworkAddress& address) {
    return std::make_unique<NetworkPort>(address);
}

void check_suits(const Address& address, const Family& family) {
    const Ports& ports = family.ports;
    const auto* remote = std::get_if<NetworkAddress>(&address);
    const bool only_network = ports.network != Network::None && !ports.serial;
    if (remote != nullptr ? remote->protocol == ports.network : !only_network)
        return;
    throw UsageError("{} machines are not reached by {}. Use {}.", family.name, split(device_uri(address), ':')[0],
                     ports.network == Network::None
                         ? "a device that `burin devices` lists"
                         : device_uri(NetworkAddress{ports.network, "HOST", usual_port(ports.network)}));
}

} // namespace burin
