#include "simulator/ports/usb_port.h"

#include "common/messages/error.h"
#include "common/system/handle.h"

#include <linux/usbdevice_fs.h>
#include <sys/ioctl.h>
#include <umockdev.h>
#include <unistd.h>

#include <atomic>
#include <cstring>
#include <list>
#include <thread>

namespace burin {
namespace {

template <typename T>
using Object = Handle<T, g_object_unref>;

constexpr unsigned data_endpoint = 0x02;
constexpr size_t unlimited = std::numeric_limits<size_t>::max();

/// Senders lock a device by its address, which tests that run side by side should not share.
int device_number() {
    return 2 + getpid() % 120;
}

std::string node() {
    return fmt::format("/dev/bus/usb/001/{:03}", device_number());
}

/// umockdev sets this variable while its new thread reads the environment, which is safe only if it need not grow.
UMockdevTestbed* new_testbed() {
    setenv("UMOCKDEV_DIR", "", 0);
    return umockdev_testbed_new();
}

std::string udev_record(const std::string& descriptors) {
    return fmt::format(
        "P: /devices/usb1/1-1\nN: bus/usb/001/{1:03}={0}\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME={2}\n"
        "E: BUSNUM=001\nE: DEVNUM={1:03}\nA: busnum=1\nA: devnum={1}\nA: dev=189:1\nA: speed=12\nA: "
        "bConfigurationValue=1\n"
        "A: serial=V1\nA: product=Virtual machine\nH: descriptors={0}\n",
        descriptors, device_number(), node());
}

} // namespace

/// Answers the ioctls of Linux's usbdevfs.
class VirtualUsbPort::Device {
public:
    explicit Device(VirtualPort& port) : testbed(new_testbed()), port_(port), handler_(umockdev_ioctl_base_new()) {
        g_signal_connect_data(handler_.get(), "handle-ioctl", G_CALLBACK(on_ioctl), this, nullptr, G_CONNECT_AFTER);
        const std::string descriptors =
            port.with_machine([](const VirtualMachine& machine) { return machine.usb_descriptors(); });
        if (umockdev_testbed_add_from_string(testbed.get(), udev_record(descriptors).c_str(), nullptr) == FALSE ||
            umockdev_testbed_attach_ioctl(testbed.get(), node().c_str(), handler_.get(), nullptr) == FALSE)
            throw Error("system"_code, "umockdev could not make the virtual USB device.");
    }

    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    ~Device() { umockdev_testbed_detach_ioctl(testbed.get(), node().c_str(), nullptr); }

    Object<UMockdevTestbed> testbed;
    std::atomic<size_t> stall_at = unlimited;
    std::atomic<size_t> unplug_at = unlimited;
    std::atomic<size_t> glitch_at = unlimited;

private:
    /// The fields of a usbdevfs_urb that matter here.
    struct Urb {
        unsigned char endpoint = 0;
        int status = 0;
        int buffer_length = 0;
        int actual_length = 0;
    };

    struct Transfer {
        Object<UMockdevIoctlClient> client;
        Object<UMockdevIoctlData> urb_data;
        Object<UMockdevIoctlData> buffer;
        Urb urb;
        bool done = false;
    };

    static gboolean on_ioctl(UMockdevIoctlBase* /*handler*/, UMockdevIoctlClient* client, gpointer self) {
        auto& device = *static_cast<Device*>(self);
        const int error =
            device.port_.with_machine([&](VirtualMachine& machine) { return device.handle(client, machine); });
        // The node is a plain file, which poll always finds ready, so libusb asks again at once.
        if (error == EAGAIN)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        umockdev_ioctl_client_complete(client, error == 0 ? 0 : -1, error);
        return TRUE;
    }

    /// Null if the sender has been killed meanwhile.
    static Object<UMockdevIoctlData> resolve(UMockdevIoctlData* pointer, size_t offset, size_t size) {
        return Object<UMockdevIoctlData>(umockdev_ioctl_data_resolve(pointer, offset, size, nullptr));
    }

    /// Returns an errno value.
    int handle(UMockdevIoctlClient* client, VirtualMachine& machine) {
        UMockdevIoctlData* argument = umockdev_ioctl_client_get_arg(client);
        std::erase_if(transfers_, [](const Transfer& each) {
            return umockdev_ioctl_client_get_connected(each.client.get()) == FALSE;
        });
        switch (umockdev_ioctl_client_get_request(client)) {
        case USBDEVFS_GET_CAPABILITIES: {
            const uint32_t capabilities = USBDEVFS_CAP_NO_PACKET_SIZE_LIM;
            if (const auto answer = resolve(argument, 0, sizeof capabilities))
                std::memcpy(answer->data, &capabilities, sizeof capabilities);
            return 0;
        }
        case USBDEVFS_CLAIMINTERFACE:
        case USBDEVFS_DISCONNECT_CLAIM:
            machine.usb_reset();
            return machine.activity.wire.size() >= unplug_at ? ENODEV : 0;
        case USBDEVFS_RESET: machine.usb_reset(); return 0;
        case USBDEVFS_RELEASEINTERFACE:
        case USBDEVFS_SETCONFIGURATION:
        case USBDEVFS_SETINTERFACE: return 0;
        case USBDEVFS_SUBMITURB:
            return machine.activity.wire.size() >= unplug_at ? ENODEV : submit(client, argument);
        case USBDEVFS_DISCARDURB: return discard(argument);
        case USBDEVFS_REAPURBNDELAY: return reap(argument, machine);
        default: return ENOTTY;
        }
    }

    int submit(UMockdevIoctlClient* client, UMockdevIoctlData* argument) {
        Transfer transfer;
        transfer.client.reset(static_cast<UMockdevIoctlClient*>(g_object_ref(client)));
        transfer.urb_data = resolve(argument, 0, sizeof(usbdevfs_urb));
        if (!transfer.urb_data)
            return EFAULT;
        const guint8* urb = transfer.urb_data->data;
        transfer.urb.endpoint = urb[offsetof(usbdevfs_urb, endpoint)];
        std::memcpy(&transfer.urb.buffer_length, urb + offsetof(usbdevfs_urb, buffer_length), sizeof(int));
        transfer.buffer = resolve(transfer.urb_data.get(), offsetof(usbdevfs_urb, buffer),
                                  static_cast<size_t>(transfer.urb.buffer_length));
        if (!transfer.buffer)
            return EFAULT;
        transfers_.push_back(std::move(transfer));
        return 0;
    }

    int discard(const UMockdevIoctlData* argument) {
        gulong address = 0;
        std::memcpy(&address, argument->data, sizeof address);
        for (Transfer& transfer : transfers_)
            if (transfer.urb_data->client_addr == address && !std::exchange(transfer.done, true)) {
                transfer.urb.status = -ENOENT;
                return 0;
            }
        return EINVAL;
    }

    int reap(UMockdevIoctlData* argument, VirtualMachine& machine) {
        if (transfers_.empty())
            return EAGAIN;
        Transfer& transfer = transfers_.front();
        if (!transfer.done)
            transfer.done = transfer.urb.endpoint == 0             ? serve_status(transfer, machine)
                            : (transfer.urb.endpoint & 0x80U) != 0 ? serve_in(transfer, machine)
                                                                   : serve_out(transfer, machine);
        if (!transfer.done)
            return EAGAIN;
        guint8* urb = transfer.urb_data->data;
        std::memcpy(urb + offsetof(usbdevfs_urb, status), &transfer.urb.status, sizeof(int));
        std::memcpy(urb + offsetof(usbdevfs_urb, actual_length), &transfer.urb.actual_length, sizeof(int));
        if (const auto result = resolve(argument, 0, sizeof(void*)))
            umockdev_ioctl_data_set_ptr(result.get(), 0, transfer.urb_data.get());
        transfers_.pop_front();
        return 0;
    }

    /// GET_PORT_STATUS is the one control request that it knows. The answer follows the request's eight bytes.
    static bool serve_status(Transfer& transfer, const VirtualMachine& machine) {
        guint8* bytes = transfer.buffer->data;
        if (transfer.urb.buffer_length == 9 && bytes[0] == 0xA1 && bytes[1] == 1) {
            bytes[8] = machine.conditions.power_off ? 0 : 0x18;
            transfer.urb.actual_length = 1;
        } else {
            transfer.urb.status = -EPIPE;
        }
        return true;
    }

    static bool serve_in(Transfer& transfer, VirtualMachine& machine) {
        std::string reply;
        if (machine.conditions.silent)
            return false;
        if (const auto signal = machine.usb_signal_in(transfer.urb.endpoint)) {
            reply = *signal;
        } else if (reply = machine.output.substr(0, static_cast<size_t>(transfer.urb.buffer_length));
                   reply.empty()) {
            return false;
        } else {
            machine.output.erase(0, reply.size());
        }
        std::memcpy(transfer.buffer->data, reply.data(), reply.size());
        transfer.urb.actual_length = static_cast<int>(reply.size());
        return true;
    }

    bool serve_out(Transfer& transfer, VirtualMachine& machine) {

        Urb& urb = transfer.urb;
        const std::string bytes(transfer.buffer->data + urb.actual_length,
                                transfer.buffer->data + urb.buffer_length);
        if (machine.usb_signal_out(urb.endpoint, bytes)) {
            urb.actual_length = urb.buffer_length;
            return true;
        }
        if (urb.endpoint != data_endpoint || bytes.size() > machine.usb_permitted()) {
            machine.activity.faults.push_back(
                fmt::format("after {} bytes, {} came on endpoint {} with {} permitted",
                            machine.activity.wire.size(), bytes.size(), urb.endpoint, machine.usb_permitted()));
            urb.status = -EPIPE;
            return true;
        }
        const size_t limit = std::min<size_t>({stall_at, unplug_at, glitch_at});
        const size_t taken =
            std::min({bytes.size(), machine.room(), limit - std::min(limit, machine.activity.wire.size())});
        machine.receive(std::string_view(bytes).substr(0, taken));
        urb.actual_length += static_cast<int>(taken);

        if (taken < bytes.size() && machine.activity.wire.size() >= unplug_at)
            urb.status = -ENODEV;
        if (machine.activity.wire.size() >= glitch_at) {
            urb.status = -EPROTO;
            glitch_at = unlimited;
        }
        return taken == bytes.size() || urb.status != 0;
    }

    VirtualPort& port_;
    Object<UMockdevIoctlBase> handler_;
    std::list<Transfer> transfers_;
};

VirtualUsbPort::VirtualUsbPort(const MachineSettings& settings)
    : VirtualPort(settings), id_(settings.family->ports.own_usb.value_or(UsbId{0x1209, 0x0001})),
      device_(std::make_unique<Device>(*this)) {}

VirtualUsbPort::~VirtualUsbPort() = default;

std::string VirtualUsbPort::uri() const {
    return fmt::format("burin-usb://{:04x}-{:04x}/", id_.vendor, id_.product);
}

std::vector<std::string> VirtualUsbPort::environment() const {
    const Handle<gchar, g_free> folder(umockdev_testbed_get_root_dir(device_->testbed.get()));
    // AddressSanitizer wants to be the first library loaded, and umockdev has to be. Its leak check cannot run
    // in a backend that has changed its user.
    return {"LD_PRELOAD=libumockdev-preload.so.0", fmt::format("UMOCKDEV_DIR={}", folder.get()),
            "ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0"};
}

void VirtualUsbPort::stall_after(size_t bytes) {
    device_->stall_at = bytes;
}

void VirtualUsbPort::unplug_after(size_t bytes) {
    device_->unplug_at = bytes;
}

void VirtualUsbPort::glitch_after(size_t bytes) {
    device_->glitch_at = bytes;
}

} // namespace burin
