#pragma once

#include "backends/connection.h"
#include "filters/encoding/control.h"

namespace burin {

/// Carries a control command's bytes. The device is opened only when the first of them is ready, so a command with
/// wrong arguments, or one that the user declines, never touches it.
class DeviceConsole : public Console {
public:
    DeviceConsole(Address address, MachineSettings machine, Supervisor& supervisor);

    /// Stops whoever is sending to the device, and takes it.
    const DeviceRecord& preempt() { return connect(Connection::Manner::Preempt).record(); }
    void send(std::string_view bytes) override;
    void interject(std::string_view bytes) override;
    std::string ask(std::string_view bytes, std::string_view ends) override;

    std::string stored_as(const std::string& file, bool to_run) override;
    std::string memo() override { return DeviceRecord::peek(address_).memo(); }

private:
    std::optional<std::string> ask_sender(std::string_view bytes);
    Connection& connect(Connection::Manner manner = Connection::Manner::Command);

    Address address_;
    MachineSettings machine_;
    Supervisor& supervisor_;
    std::optional<Connection> connection_;
    bool borrowed_ = false; ///< An answer came from the sender of a job, so it is out of date once that has ended.
};

} // namespace burin
