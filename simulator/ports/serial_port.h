#pragma once

#include "common/system/files.h"
#include "simulator/machines/machine.h"

#include <thread>

namespace burin {

/// Puts a virtual machine behind a pseudo-terminal. A pty has no handshake lines, so a full machine holds the
/// sender back by not reading, and only if the sender has chosen the flow control that the real one needs.
class VirtualSerialPort : public VirtualCable {
public:
    /// `link` is made a symbolic link to the terminal, and stays the port's name when it is plugged in again.
    VirtualSerialPort(const MachineSettings& settings, std::filesystem::path link);
    ~VirtualSerialPort() override;

    std::string uri() const override { return "burin-serial:" + link_.string(); }
    bool in_use() const override;
    void plug_in() final;
    void unplug() final;

private:
    void serve(const std::stop_token& stop);
    size_t bytes_to_read(const VirtualMachine& machine) const;

    Flow flow_;
    std::filesystem::path link_;
    Descriptor master_;

    std::jthread thread_;
};

} // namespace burin
