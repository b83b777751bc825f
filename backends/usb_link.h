#pragma once

#include "backends/link.h"
#include "common/system/handle.h"

#include <libusb.h>

namespace burin {

/// The way to a device's data.
struct UsbInterface {
    int number = 0;
    int setting = 0;
    uint8_t out = 0;
    uint8_t in = 0;
};

/// An open device, with its interface claimed.
struct ClaimedUsb {
    std::shared_ptr<libusb_context> bus;
    Handle<libusb_device_handle, libusb_close> device;
    UsbInterface interface;
    bool has_status_lines = false;
};

/// A printer-class device, and the base of the links that add a protocol of their own.
class UsbLink : public Link {
public:
    explicit UsbLink(ClaimedUsb usb) : usb_(std::move(usb)) {}
    ~UsbLink() override;

    bool accepts(size_t size) override;
    bool drained() override { return accepts(0); }
    size_t write(std::string_view message) override;
    std::string read() override;

protected:
    using Transfer = decltype(&libusb_bulk_transfer);

    /// A transfer that times out says how much of it went, so no byte goes twice.
    size_t send(Transfer transfer, uint8_t endpoint, std::string_view bytes);
    /// Absent if nothing came, as opposed to an empty packet.
    std::optional<std::string> receive(Transfer transfer, uint8_t endpoint, size_t most);

    void reset_device() const { libusb_reset_device(usb_.device.get()); }

private:
    struct Result {
        size_t size;
        bool timed_out;
    };

    Result run(Transfer transfer, uint8_t endpoint, std::vector<unsigned char>& data);

    ClaimedUsb usb_;
    /// Nobody knows how much of a failed transfer arrived, so whatever followed it could repeat or skip bytes.
    int failure_ = 0;
};

} // namespace burin
