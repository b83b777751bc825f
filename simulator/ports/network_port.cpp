#include "simulator/ports/network_port.h"

#include "common/messages/error.h"
#include "common/system/sockets.h"

#include <poll.h>

namespace burin {
namespace {

using namespace std::chrono_literals;

bool has_input(const Descriptor& end, int milliseconds) {
    pollfd state{end.get(), POLLIN, 0};
    return poll(&state, 1, milliseconds) > 0;
}

} // namespace

VirtualNetworkPort::VirtualNetworkPort(const MachineSettings& settings)
    : VirtualCable(settings), datagrams_(settings.family->ports.network == Network::Udp),
      place_{AF_INET, 0, {htonl(INADDR_LOOPBACK)}} {
    plug_in();
}

VirtualNetworkPort::~VirtualNetworkPort() {
    unplug();
}

std::string VirtualNetworkPort::uri() const {
    return fmt::format("burin-{}://127.0.0.1:{}", datagrams_ ? "udp" : "lpd", ntohs(place_.sin_port));
}

bool VirtualNetworkPort::in_use() const {
    // Datagrams have no end but silence.
    return datagrams_ ? std::chrono::steady_clock::now() - heard_.load() < 700ms : has_input(own_, 0) || called_;
}

void VirtualNetworkPort::plug_in() {
    own_ = Descriptor(socket(AF_INET, (datagrams_ ? SOCK_DGRAM : SOCK_STREAM) | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    if (!datagrams_) {
        set_socket_option(own_, SOL_SOCKET, SO_REUSEADDR, 1);
        set_socket_option(own_, SOL_SOCKET, SO_RCVBUF, 4096);
    }
    if (bind(own_.get(), generic(place_), sizeof place_) != 0 || (!datagrams_ && listen(own_.get(), 1) != 0))
        throw Error("system"_code, "Cannot listen on loopback: {}.", describe_errno(errno));
    place_ = own_end_of(own_);
    thread_ = std::jthread([this](const std::stop_token& stop) {
        while (!stop.stop_requested())
            datagrams_ ? serve_datagram() : serve_stream();
    });
}

void VirtualNetworkPort::unplug() {
    thread_ = {};
    own_ = Descriptor();
    caller_ = Descriptor();
    called_ = false;
}

void VirtualNetworkPort::serve_stream() {
    if (!caller_) {
        if (!has_input(own_, 5))
            return;
        called_ = true;
        caller_ = Descriptor(accept4(own_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
        with_machine([](VirtualMachine& machine) { machine.connected(); });
    }
    const bool wants_more = with_machine([&](VirtualMachine& machine) {
        std::string bytes(std::min({size_t{4096}, allowed(machine), machine.room()}), 0);
        const ssize_t got = bytes.empty() ? -1 : recv(caller_.get(), bytes.data(), bytes.size(), 0);
        const bool ended = !bytes.empty() && (got == 0 || (got < 0 && errno != EAGAIN));
        if (got > 0)
            machine.receive({bytes.data(), static_cast<size_t>(got)});
        if (const std::string reply = machine.take_output(); !reply.empty())
            send(caller_.get(), reply.data(), reply.size(), MSG_NOSIGNAL);
        if (ended)
            caller_ = Descriptor();
        return !bytes.empty();
    });
    called_ = static_cast<bool>(caller_);
    has_input(wants_more ? caller_ : own_, 1);
}

void VirtualNetworkPort::serve_datagram() {
    std::array<char, 2048> bytes{};
    sockaddr_in from{};
    socklen_t size = sizeof from;
    const ssize_t got =
        has_input(own_, 5) ? recvfrom(own_.get(), bytes.data(), bytes.size(), MSG_PEEK, generic(from), &size) : -1;
    if (got < 0)
        return;
    heard_ = std::chrono::steady_clock::now();
    const std::string_view datagram(bytes.data(), static_cast<size_t>(got));
    bool taken = false;
    const std::vector<std::string> replies = with_machine([&](VirtualMachine& machine) {
        taken = allowed(machine) > 0 && machine.room() >= datagram.size();
        return machine.receive_datagram(taken ? datagram : std::string_view());
    });
    for (const std::string& reply : replies)
        sendto(own_.get(), reply.data(), reply.size(), 0, generic(from), size);
    if (taken)
        recv(own_.get(), bytes.data(), 1, 0);
    else
        std::this_thread::sleep_for(20ms);
}

} // namespace burin
