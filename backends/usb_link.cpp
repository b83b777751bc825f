#include "backends/usb_link.h"

#include "backends/signals.h"

namespace burin {

UsbLink::~UsbLink() {
    libusb_release_interface(usb_.device.get(), usb_.interface.number);
}

size_t UsbLink::write(std::string_view message) {
    return send(libusb_bulk_transfer, usb_.interface.out, message.substr(0, 512));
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
    throw Error("link"_code, "The USB link was lost ({}).", libusb_strerror(static_cast<libusb_error>(failure_)));
}

} // namespace burin
