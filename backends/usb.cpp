#include "backends/link.h"

#include "backends/privileges.h"
#include "backends/signals.h"
#include "common/handle.h"
#include "common/text.h"

#include <libusb.h>

#include <fstream>
#include <span>
#include <thread>

namespace burin {
namespace {

using Context = std::shared_ptr<libusb_context>;
using Clock = std::chrono::steady_clock;

constexpr unsigned g3v8_vendor = 0x0471;
constexpr unsigned g3v8_product = 0x0999;
constexpr size_t largest_chunk = 4096;

/// The way to a printer-class device's data.
struct Interface {
    int number = 0;
    int setting = 0;
    uint8_t out = 0;
    uint8_t in = 0;
};

struct UsbDevice {
    Handle<libusb_device, libusb_unref_device> device;
    UsbAddress address;
    std::string name;
    Interface interface;

    bool is_g3v8() const { return address.vendor == g3v8_vendor && address.product == g3v8_product; }
};

/// Prefers an interface that can answer.
std::optional<Interface> printer_interface(libusb_device* device) {
    libusb_config_descriptor* raw = nullptr;
    if (libusb_get_config_descriptor(device, 0, &raw) != 0)
        return std::nullopt;
    const Handle<libusb_config_descriptor, libusb_free_config_descriptor> configuration(raw);
    std::optional<Interface> best;
    for (const libusb_interface& interface : std::span(raw->interface, raw->bNumInterfaces))
        for (const libusb_interface_descriptor& setting :
             std::span(interface.altsetting, static_cast<size_t>(interface.num_altsetting))) {
            Interface found{setting.bInterfaceNumber, setting.bAlternateSetting};
            for (const libusb_endpoint_descriptor& endpoint : std::span(setting.endpoint, setting.bNumEndpoints))
                if ((endpoint.bmAttributes & LIBUSB_TRANSFER_TYPE_MASK) == LIBUSB_TRANSFER_TYPE_BULK)
                    ((endpoint.bEndpointAddress & LIBUSB_ENDPOINT_IN) != 0 ? found.in : found.out) =
                        endpoint.bEndpointAddress;
            // Protocols above 2 wrap the data in packets of their own.
            if (setting.bInterfaceClass == LIBUSB_CLASS_PRINTER && setting.bInterfaceProtocol <= 2 &&
                found.out != 0 && (!best || best->in == 0))
                best = found;
        }
    return best;
}

std::string port_of(libusb_device* device) {
    std::array<uint8_t, 8> numbers{};
    std::vector<std::string> hops;
    for (const uint8_t number : std::span(numbers).first(
             static_cast<size_t>(std::max(0, libusb_get_port_numbers(device, numbers.data(), numbers.size())))))
        hops.push_back(std::to_string(number));
    return fmt::format("{}-{}", libusb_get_bus_number(device), joined(hops, "."));
}

/// The kernel has read the device's strings already, and anybody may see them there.
std::string sysfs_text(const std::string& port, const char* name) {
    std::string text;
    std::getline(std::ifstream(fmt::format("/sys/bus/usb/devices/{}/{}", port, name)), text);
    return printable(trimmed(text), 100);
}

Context open_bus() {
    libusb_context* context = nullptr;
    return libusb_init(&context) == 0 ? Context(context, libusb_exit) : nullptr;
}

/// Only G3Version8 controllers and printers: no other device is ever opened.
std::vector<UsbDevice> machines_on(const Context& bus) {
    libusb_device** list = nullptr;
    const ssize_t count = bus ? libusb_get_device_list(bus.get(), &list) : 0;
    std::vector<UsbDevice> machines;
    for (libusb_device* device : std::span(list, static_cast<size_t>(std::max<ssize_t>(count, 0)))) {
        libusb_device_descriptor descriptor{};
        libusb_get_device_descriptor(device, &descriptor);
        const std::string port = port_of(device);
        UsbDevice found{Handle<libusb_device, libusb_unref_device>(device),
                        {descriptor.idVendor, descriptor.idProduct, sysfs_text(port, "serial"), port},
                        std::string(trimmed(sysfs_text(port, "manufacturer") + " " + sysfs_text(port, "product")))};
        if (const auto interface = found.is_g3v8() ? Interface() : printer_interface(device)) {
            found.interface = *interface;
            machines.push_back(std::move(found));
        }
    }
    libusb_free_device_list(list, 0);
    return machines;
}

class UsbLink : public Link {
public:
    using Device = Handle<libusb_device_handle, libusb_close>;

    UsbLink(Context bus, Device device, Interface interface)
        : bus_(std::move(bus)), device_(std::move(device)), interface_(interface) {}
    ~UsbLink() override { libusb_release_interface(device_.get(), interface_.number); }

    bool accepts(size_t /*size*/) override { return true; }
    size_t write(std::string_view message) override {
        return send(libusb_bulk_transfer, interface_.out, message.substr(0, 512));
    }

    std::string read() override {
        if (interface_.in == 0)
            throw Error("link"_code,
                        "This USB connection cannot answer. Use the machine's serial port for queries.");
        return receive(libusb_bulk_transfer, interface_.in, 512).value_or("");
    }

protected:
    using Transfer = decltype(&libusb_bulk_transfer);

    /// A transfer that times out says how much of it went, so no byte goes twice.
    size_t send(Transfer transfer, uint8_t endpoint, std::string_view bytes) {
        std::vector<unsigned char> data(bytes.begin(), bytes.end());
        return run(transfer, endpoint, data).size;
    }

    /// Absent if nothing came, as opposed to an empty packet.
    std::optional<std::string> receive(Transfer transfer, uint8_t endpoint, size_t most) {
        std::vector<unsigned char> data(most);
        const Result result = run(transfer, endpoint, data);
        if (result.timed_out && result.size == 0)
            return std::nullopt;
        return std::string(data.data(), data.data() + result.size);
    }

private:
    struct Result {
        size_t size;
        bool timed_out;
    };

    Result run(Transfer transfer, uint8_t endpoint, std::vector<unsigned char>& data) {
        int done = 0;
        if (failure_ == 0) {
            const SignalsDeferred undisturbed;
            const int result = transfer(device_.get(), endpoint, data.data(), static_cast<int>(data.size()), &done,
                                        4 * link_patience.count());
            if (result == 0 || result == LIBUSB_ERROR_TIMEOUT)
                return {static_cast<size_t>(done), result != 0};
            failure_ = result;
        }
        throw Error("link"_code, "The USB link was lost ({}).",
                    libusb_strerror(static_cast<libusb_error>(failure_)));
    }

    Context bus_;
    Device device_;
    Interface interface_;
    /// Nobody knows how much of a failed transfer arrived, so whatever followed it could repeat or skip bytes.
    int failure_ = 0;
};

/// Each chunk is announced with its length, and sent once the controller permits it.
class G3v8Link : public UsbLink {
public:
    using UsbLink::UsbLink;

    bool accepts(size_t size) override {
        using namespace std::chrono_literals;
        if (permitted_ > 0)
            return true;
        // Announcing again is harmless, because none of the chunk has gone.
        if (Clock::now() >= announce_at_) {
            announced_ = std::min(size, largest_chunk);
            const std::string length{static_cast<char>(announced_ / 256), static_cast<char>(announced_ % 256)};
            if (send(libusb_interrupt_transfer, length_endpoint, length) != length.size()) {
                announced_ = 0;
                return false;
            }
            announce_at_ = Clock::now() + 2s;
        }
        if (announced_ == 0) {
            std::this_thread::sleep_for(link_patience);
        } else if (const auto reply = receive(libusb_interrupt_transfer, permit_endpoint, 1)) {
            permitted_ = reply == "\x01" ? announced_ : 0;
            announced_ = 0;
            announce_at_ = Clock::now() + (permitted_ > 0 ? 0ms : 250ms);
        }
        return permitted_ > 0;
    }

    size_t write(std::string_view message) override {
        const size_t sent =
            accepts(message.size()) ? send(libusb_bulk_transfer, data_endpoint, message.substr(0, permitted_)) : 0;
        permitted_ -= sent;
        return sent;
    }

    size_t owed() const override { return permitted_ + announced_; }

private:
    static constexpr uint8_t length_endpoint = 0x01;
    static constexpr uint8_t permit_endpoint = 0x81;
    static constexpr uint8_t data_endpoint = 0x02;

    size_t announced_ = 0;
    size_t permitted_ = 0;
    Clock::time_point announce_at_;
};

class UsbPort : public Port {
public:
    UsbPort(Context bus, UsbDevice found) : bus_(std::move(bus)), found_(std::move(found)) {}

    std::string identity() const override { return "usb-" + node(); }

    std::string node() const override {
        return fmt::format("/dev/bus/usb/{:03}/{:03}", libusb_get_bus_number(found_.device.get()),
                           libusb_get_device_address(found_.device.get()));
    }

    std::unique_ptr<Link> open(Family family) override {
        if (family == Family::Lasersaur || found_.is_g3v8() != (family == Family::G3v8))
            throw Error("link"_code,
                        "The device is {}, which does not suit this model. Choose another with `burin devices`.",
                        found_.is_g3v8() ? "a G3Version8 laser" : "a USB printer");
        libusb_device_handle* raw = nullptr;
        {
            const AsRoot rights;
            check(libusb_open(found_.device.get(), &raw));
        }
        UsbLink::Device device(raw);
        libusb_set_auto_detach_kernel_driver(raw, 1);
        // Selecting the configuration is known to fail once and then work. If it fails twice, the claim says so.
        if (int active = 0;
            libusb_get_configuration(raw, &active) == 0 && active != 1 && libusb_set_configuration(raw, 1) != 0)
            libusb_set_configuration(raw, 1);
        check(libusb_claim_interface(raw, found_.interface.number));
        if (found_.interface.setting != 0)
            check(libusb_set_interface_alt_setting(raw, found_.interface.number, found_.interface.setting));
        if (found_.is_g3v8())
            return std::make_unique<G3v8Link>(bus_, std::move(device), found_.interface);
        return std::make_unique<UsbLink>(bus_, std::move(device), found_.interface);
    }

private:
    void check(int result) const {
        if (result == LIBUSB_ERROR_ACCESS)
            throw forbidden(node());
        if (result == LIBUSB_ERROR_BUSY)
            throw Unavailable(Unavailable::Why::Busy,
                              "Another program is using the machine's USB connection. Close it.");
        if (result != 0)
            throw Unavailable(
                Unavailable::Why::Absent,
                fmt::format("Cannot open the USB device ({}). Switch the machine on and check its cable.",
                            libusb_strerror(static_cast<libusb_error>(result))));
    }

    Context bus_;
    UsbDevice found_;
};

bool matches(const UsbAddress& wanted, const UsbAddress& found) {
    return wanted.vendor == found.vendor && wanted.product == found.product &&
           (wanted.serial.empty() || wanted.serial == found.serial) &&
           (wanted.port.empty() || wanted.port == found.port);
}

} // namespace

std::unique_ptr<Port> find_port(const UsbAddress& address) {
    const AsRoot rights;
    const Context bus = open_bus();
    std::vector<UsbDevice> machines = machines_on(bus);
    std::erase_if(machines, [&](const UsbDevice& each) { return !matches(address, each.address); });
    if (machines.empty())
        throw Unavailable(
            Unavailable::Why::Absent,
            fmt::format("No machine is connected as {}. Switch it on and check its cable.", device_uri(address)));
    if (machines.size() > 1)
        throw Error("link"_code, "{} machines answer to {}. Use one of the URIs that `burin devices` lists.",
                    machines.size(), device_uri(address));
    return std::make_unique<UsbPort>(bus, std::move(machines[0]));
}

std::vector<FoundDevice> find_usb_devices() {
    const Context bus = open_bus();
    const std::vector<UsbDevice> machines = machines_on(bus);
    std::vector<FoundDevice> found;
    for (const UsbDevice& machine : machines) {
        // The port is named only where it must be, so that the cable can be moved.
        UsbAddress address{machine.address.vendor, machine.address.product, machine.address.serial};
        if (std::ranges::count_if(machines,
                                  [&](const UsbDevice& other) { return matches(address, other.address); }) > 1)
            address.port = machine.address.port;
        found.push_back(
            {device_uri(address),
             machine.is_g3v8() ? "G3Version8 laser" : std::string(trimmed("USB printer " + machine.name)),
             machine.is_g3v8()});
    }
    return found;
}

} // namespace burin
