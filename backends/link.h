#pragma once

#include "backends/device_uri.h"
#include "common/job/settings.h"
#include "common/messages/error.h"

#include <chrono>
#include <filesystem>
#include <memory>

namespace burin {

/// No call on a link waits longer than about this, so that its caller can notice a cancel.
inline constexpr std::chrono::milliseconds link_patience{50};

/// An open port. Every call throws an Error if the device has gone.
class Link {
public:
    Link() = default;
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    virtual ~Link() = default;

    /// Whether the machine would take the start of a message of this size. Sends none of it. On a network it throws
    /// Unavailable for a machine that cannot be reached.
    virtual bool accepts(size_t size) = 0;
    /// Sends the start of `message`, and returns how much, which may be nothing.
    virtual size_t write(std::string_view message) = 0;
    /// What has arrived, if anything does.
    virtual std::string read() = 0;
    /// Whether all that was written has left the computer.
    virtual bool drained() { return true; }
    /// Gives up what has not left, and returns its size.
    virtual size_t discard() { return 0; }
    /// The bytes that the machine has been told to expect and has not had.
    virtual size_t owed() const { return 0; }
    /// Whether each write, and each read, is one message that may be lost.
    virtual bool carries_datagrams() const { return false; }
    /// Ends a connection on a network. `accepts` makes the next.
    virtual void hang_up() {}
    /// What the user should know about this port, if anything.
    virtual std::string caveat() const { return {}; }
};

/// A machine that cannot be used now, but may be later.
class Unavailable : public Error {
public:
    enum class Why { Absent, Busy, Forbidden };

    Unavailable(Why cause, const std::string& text) : Error("unavailable"_code, "{}", text), why(cause) {}

    Why why;
};

/// A link that has failed, so that nobody knows how much of the last write arrived.
class LinkLost : public Error {
public:
    LinkLost(std::string_view kind, const std::string& cause)
        : Error("link"_code, "The {} link was lost ({}).", kind, cause) {}
};

/// The lasting names of pseudo-terminals begin so. They last only as long as the terminal does.
inline constexpr std::string_view pseudo_terminal_prefix = "pty-";

/// A device that is there, but not open yet.
class Port {
public:
    Port() = default;
    Port(const Port&) = delete;
    Port& operator=(const Port&) = delete;
    virtual ~Port() = default;

    /// The same however the device was named.
    virtual std::string identity() const = 0;
    /// The same too after it is plugged in again, and after a reboot.
    virtual std::string lasting_name() const = 0;
    /// Its file under /dev; empty for a machine on a network.
    virtual std::string node() const = 0;
    /// `reclaim` says that a claim on the port is that of a sender of ours, which has died.
    virtual std::unique_ptr<Link> open(const Family& family, bool reclaim) = 0;
};

/// Throws Unavailable if it is not there, and an Error if it is not a device of the right kind.
std::unique_ptr<Port> find_port(const SerialAddress& address);
std::unique_ptr<Port> find_port(const UsbAddress& address);
std::unique_ptr<Port> find_port(const NetworkAddress& address);

inline std::unique_ptr<Port> find_port(const Address& address) {
    return std::visit([](const auto& each) { return find_port(each); }, address);
}

/// Refuses an address of a kind that the family's machines do not have.
void check_suits(const Address& address, const Family& family);

/// Whether the permissions let this user.
bool may_open(const Port& port);
/// The error for a device file that this user may not open, with the cure.
Unavailable forbidden(const std::string& node);

struct FoundDevice {
    std::string uri;
    std::string description;
    const Family* family = nullptr; ///< If the device itself shows which.
};

/// Neither opens a device.
std::vector<FoundDevice> find_serial_devices(const std::filesystem::path& root = "/");
std::vector<FoundDevice> find_usb_devices();

} // namespace burin
