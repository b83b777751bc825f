#pragma once

#include "simulator/machines/machine.h"

namespace burin {

/// Puts a virtual machine on a simulated USB bus, which the unmodified libusb sees in any process that is started
/// with `environment()`.
class VirtualUsbPort : public VirtualPort {
public:
    explicit VirtualUsbPort(const MachineSettings& settings);
    ~VirtualUsbPort() override;

    std::string uri() const override;
    /// NAME=value.
    std::vector<std::string> environment() const;

    /// Transfers then time out.
    void stall_after(size_t bytes) override;
    /// Fails every transfer, as a pulled cable does, once it has taken this many bytes in all.
    void unplug_after(size_t bytes);
    /// Fails one transfer part way, once it has taken this many bytes in all, and then works again.
    void glitch_after(size_t bytes);

private:
    UsbId id_;
    class Device;
    std::unique_ptr<Device> device_;
};

} // namespace burin
