#include "backends/link.h"

#include "backends/adapter.h"
#include "backends/privileges.h"
#include "backends/senders/carrier.h"
#include "backends/usb_link.h"
#include "common/messages/text.h"

#include <fstream>
#include <span>

namespace burin {
namespace {

using Context = std::shared_ptr<libusb_context>;

struct UsbDevice {
    Handle<libusb_device, libusb_unref_device> device;
    UsbAddress address;
    std::string name;
    UsbInterface interface;

    /// Null for a printer.
    const Family* family() const {
        for (const Family* each : all_families())
            if (each->ports.own_usb == UsbId{address.vendor, address.product})
                return each;
        return nullptr;
    }

    std::string kind() const {
        return family() != nullptr ? fmt::format("{} {}", family()->name, family()->laser ? "laser" : "cutter")
                                   : "USB printer";
    }
};

/// Prefers an interface that can answer.
std::optional<UsbInterface> printer_interface(libusb_device* device) {
    libusb_config_descriptor* raw = nullptr;
    if (libusb_get_config_descriptor(device, 0, &raw) != 0)
        return std::nullopt;
    const Handle<libusb_config_descriptor, libusb_free_config_descriptor> configuration(raw);
    std::optional<UsbInterface> best;
    for (const libusb_interface& interface : std::span(raw->interface, raw->bNumInterfaces))
        for (const libusb_interface_descriptor& setting :
             std::span(interface.altsetting, static_cast<size_t>(interface.num_altsetting))) {
            UsbInterface found{setting.bInterfaceNumber, setting.bAlternateSetting};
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

/// Only the controllers that a family names, and printers: no other device is ever opened.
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
        if (const auto interface = found.family() != nullptr ? UsbInterface() : printer_interface(device)) {
            found.interface = *interface;
            machines.push_back(std::move(found));
        }
    }
    libusb_free_device_list(list, 0);
    return machines;
}

class UsbPort : public Port {
public:
    UsbPort(Context bus, UsbDevice found, bool ignores_status)
        : bus_(std::move(bus)), found_(std::move(found)), ignores_status_(ignores_status) {}

    std::string identity() const override { return "usb-" + node(); }

    std::string lasting_name() const override {
        const UsbAddress& at = found_.address;
        return fmt::format("usb-{:04x}-{:04x}-{}", at.vendor, at.product,
                           Adapter{.serial = at.serial}.has_own_number() ? at.serial : at.port);
    }

    std::string node() const override {
        return fmt::format("/dev/bus/usb/{:03}/{:03}", libusb_get_bus_number(found_.device.get()),
                           libusb_get_device_address(found_.device.get()));
    }

    std::unique_ptr<Link> open(const Family& family, bool /*reclaim*/) override {
        if (found_.family() != nullptr ? found_.family() != &family : !family.ports.usb_printer)
            throw Error("link"_code,
                        "The device is a {}, which does not suit this model. Choose another with `burin devices`.",
                        found_.kind());
        libusb_device_handle* raw = nullptr;
        {
            const AsRoot rights;
            check(libusb_open(found_.device.get(), &raw));
        }
        ClaimedUsb usb{bus_, decltype(ClaimedUsb::device)(raw), found_.interface,
                       family.ports.parallel && !ignores_status_};
        // CUPS has found that these two parallel cables lose the end of a job if the kernel's driver comes back.
        constexpr std::array<UsbId, 2> never_reattached{{{0x067B, 0x2305}, {0x1A86, 0x7584}}};
        if (std::ranges::count(never_reattached, UsbId{found_.address.vendor, found_.address.product}) > 0)
            libusb_detach_kernel_driver(raw, found_.interface.number);
        else
            libusb_set_auto_detach_kernel_driver(raw, 1);
        // Selecting the configuration is known to fail once and then work. If it fails twice, the claim says so.
        if (int active = 0;
            libusb_get_configuration(raw, &active) == 0 && active != 1 && libusb_set_configuration(raw, 1) != 0)
            libusb_set_configuration(raw, 1);
        check(libusb_claim_interface(raw, found_.interface.number));
        if (found_.interface.setting != 0)
            check(libusb_set_interface_alt_setting(raw, found_.interface.number, found_.interface.setting));
        return found_.family() != nullptr ? carrier_of(family).usb_link(std::move(usb))
                                          : std::make_unique<UsbLink>(std::move(usb));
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
    bool ignores_status_;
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
    return std::make_unique<UsbPort>(bus, std::move(machines[0]), address.ignores_status);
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
             std::string(trimmed(machine.kind() + (machine.family() != nullptr ? "" : " " + machine.name))),
             machine.family()});
    }
    return found;
}

} // namespace burin
