#pragma once

#include <filesystem>
#include <string>

namespace burin {

/// What Linux knows of the hardware behind a serial port.
struct Adapter {
    std::string driver;
    std::string usb_id; ///< "1a86-7523"; empty unless it is on USB.
    std::string serial;
    std::string socket;  ///< Where on the bus it is plugged in.
    std::string channel; ///< Which of its ports this is.

    /// Cheap adapters have no number, or all have the same short one.
    bool has_own_number() const { return serial.size() > 4; }
    /// cdc-acm always says that CTS is up.
    bool shows_cts() const { return driver != "cdc_acm"; }
    /// Linux leaves XOFF to a USB adapter's own chip, and only these drivers set that up.
    bool obeys_xoff() const {
        return usb_id.empty() || driver == "ftdi_sio" || driver == "cp210x" || driver == "pl2303";
    }
};

/// `tty` is the port's folder in sysfs.
Adapter adapter_at(const std::filesystem::path& tty);

} // namespace burin
