#pragma once

#include "common/job/settings.h"

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>

namespace burin {

/// How a machine that homes numbers its travel.
enum class Counting {
    FromHome,   ///< Zero is where homing leaves the head.
    FromSwitch, ///< Zero is at the switch, from which it has backed off.
    Negative,   ///< Zero is at the greatest end of each axis.
};

/// What the world does to a virtual machine. It may change at any time.
struct Conditions {
    size_t buffer = 1024;          ///< In bytes.
    double bytes_per_second = 1e9; ///< How quickly the buffer is worked off.
    double time_scale = 1;         ///< How much faster than a real one a head moves, where its motion is simulated.
    bool paused = false;           ///< Takes nothing out of its buffer.
    bool silent = false;           ///< Answers nothing on USB, and nothing within a job by UDP.
    bool door_open = false;
    bool chiller_off = false;
    bool power_off = false;
    int limit_switch = 0; ///< 1 to 4; 0 for none.
    bool old_firmware = false;
    int garbles = 0;          ///< How many datagrams of a job it will ask to have repeated.
    int power_override = 100; ///< In percent. It lasts through a reset.
    Counting counting = Counting::FromHome;
};

/// What a virtual machine has done.
struct Activity {
    std::string wire;                ///< Every byte that reached it.
    std::string executed;            ///< The commands that it took, without framing.
    std::vector<std::string> files;  ///< The names of the files that it holds and could run.
    std::vector<std::string> events; ///< Starts, queries and changes of settings, such as "ZG1".
    std::vector<std::string> faults; ///< Lost bytes, syntax errors and hangs.
    Point head;
    double marked_mm = 0; ///< What the tool has really cut or burnt.
    bool tool_on = false;
    bool air_on = false;
    bool busy = false;             ///< Has work that it has not done yet.
    size_t deepest_queue = 0;      ///< The most moves that it held at once.
    std::vector<size_t> announced; ///< The lengths of the USB chunks that it was told to expect.
};

/// A machine as its reference describes it, at the end of a wire.
class VirtualMachine {
public:
    VirtualMachine() = default;
    VirtualMachine(const VirtualMachine&) = delete;
    VirtualMachine& operator=(const VirtualMachine&) = delete;
    virtual ~VirtualMachine() = default;

    /// The bytes that it could take now. More than that are lost.
    virtual size_t room() const = 0;
    virtual void receive(std::string_view bytes) = 0;
    virtual void advance(double seconds) = 0;
    std::string take_output() { return std::exchange(output, {}); }

    /// On a network, somebody has connected.
    virtual void connected() {}
    /// Returns the datagrams that answer one. No bytes stand for a datagram that it cannot take yet.
    virtual std::vector<std::string> receive_datagram(std::string_view /*bytes*/) { return {}; }

    // On USB it is a printer, unless it has a protocol of its own.

    /// The device, configuration, interface and endpoint descriptors, in hexadecimal.
    virtual std::string usb_descriptors() const;
    virtual void usb_reset() {}
    /// The most that may come on the data endpoint now.
    virtual size_t usb_permitted() const { return std::numeric_limits<size_t>::max(); }
    /// These serve the other endpoints, and say whether they did.
    virtual bool usb_signal_out(unsigned /*endpoint*/, std::string_view /*bytes*/) { return false; }
    virtual std::optional<std::string> usb_signal_in(unsigned /*endpoint*/) { return std::nullopt; }

    Conditions conditions;
    Activity activity;
    std::string output;
};

std::unique_ptr<VirtualMachine> make_virtual_machine(const MachineSettings& machine);

/// A virtual machine behind a port, which serves it from a thread of its own.
class VirtualPort {
public:
    explicit VirtualPort(const MachineSettings& settings) : machine_(make_virtual_machine(settings)) {}
    VirtualPort(const VirtualPort&) = delete;
    VirtualPort& operator=(const VirtualPort&) = delete;
    virtual ~VirtualPort() = default;

    virtual std::string uri() const = 0;
    /// Takes no more than this many bytes in all, as if the cable then stalled.
    virtual void stall_after(size_t bytes) = 0;

    /// Calls `use` while the port leaves the machine alone, after bringing the machine up to the present.
    template <typename Use>
    auto with_machine(Use use) {
        const std::lock_guard lock(mutex_);
        const auto now = std::chrono::steady_clock::now();
        machine_->advance(std::chrono::duration<double>(now - std::exchange(advanced_, now)).count());
        return use(*machine_);
    }

    Activity activity() {
        return with_machine([](const VirtualMachine& machine) { return machine.activity; });
    }
    void set(const Conditions& conditions) {
        with_machine([&](VirtualMachine& machine) { machine.conditions = conditions; });
    }

private:
    std::mutex mutex_;
    std::unique_ptr<VirtualMachine> machine_;
    std::chrono::steady_clock::time_point advanced_ = std::chrono::steady_clock::now();
};

/// A port that needs nothing of its senders' processes.
class VirtualCable : public VirtualPort {
public:
    using VirtualPort::VirtualPort;

    /// Whether a sender has it open, or has left bytes that are not read yet.
    virtual bool in_use() const = 0;
    virtual void plug_in() = 0;
    virtual void unplug() = 0;
    void stall_after(size_t bytes) override { limit_ = bytes; }

protected:
    size_t allowed(const VirtualMachine& machine) const {
        return limit_ - std::min<size_t>(limit_, machine.activity.wire.size());
    }

private:
    std::atomic<size_t> limit_ = std::numeric_limits<size_t>::max();
};

} // namespace burin
