#include "backends/usb_link.h"

#include "backends/signals.h"

#include <thread>

namespace burin {

UsbLink::~UsbLink() {
    libusb_release_interface(usb_.device.get(), usb_.interface.number);
}

bool UsbLink::accepts(size_t /*size*/) {
    // From the USB printer class. A cable that does not answer is given the benefit of the doubt.
    constexpr uint8_t from_the_interface = 0xA1;
    constexpr uint8_t get_port_status = 1;
    constexpr unsigned selected_without_error = 0x18;
    unsigned char lines = 0;
    const SignalsDeferred undisturbed;
    if (!usb_.has_status_lines ||
        libusb_control_transfer(usb_.device.get(), from_the_interface, get_port_status, 0,
                                static_cast<uint16_t>(usb_.interface.number), &lines, 1,
                                4 * link_patience.count()) != 1 ||
        (lines & selected_without_error) == selected_without_error)
        return true;
    std::this_thread::sleep_for(link_patience);
    return false;
}

size_t UsbLink::write(std::string_view message) {
    return accepts(message.size()) ? send(libusb_bulk_transfer, usb_.interface.out, message.substr(0, 512)) : 0;
}

std::string UsbLink::read() {
    if (usb_.interface.in == 0)
        throw Error("link"_code, "This USB connection cannot answer. Use the machine's serial port for queries.");
    return receive(libusb_bulk_transfer, usb_.interface.in, 512).value_or("");
}

size_t UsbLink::send(Transfer transfer, uint8_t endpoint, std::string_view bytes) {
    std::vector<unsigned char> data(bytes.begin(), bytes.end());
    return run(transfer, endpoint, data).size;
}

std::optional<std::string> UsbLink::receive(Transfer transfer, uint8_t endpoint, size_t most) {
    std::vector<unsigned char> data(most);
    const Result result = run(transfer, endpoint, data);
    if (result.timed_out && result.size == 0)
        return std::nullopt;
    return std::string(data.data(), data.data() + result.size);
}

UsbLink::Result UsbLink::run(Transfer transfer, uint8_t endpoint, std::vector<unsigned char>& data) {
    int done = 0;
    if (failure_ == 0) {
        const SignalsDeferred undisturbed;
        const int result = transfer(usb_.device.get(), endpoint, data.data(), static_cast<int>(data.size()), &done,
                                    4 * link_patience.count());
        if (result == 0 || result == LIBUSB_ERROR_TIMEOUT)
            return {static_cast<size_t>(done), result != 0};
        failure_ = result;
    }
    throw LinkLost("USB", libusb_strerror(static_cast<libusb_error>(failure_)));
}

} // namespace burin
