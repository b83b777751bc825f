#include "backends/device_record.h"
#include "backends/serial_link.h"
#include "tests/support/workshop.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

// Adapters, cables and other programs, as a workshop has them.
namespace burin::test {
namespace {

namespace fs = std::filesystem;

struct Wire {
    Wire() { unlockpt(far.get()); }

    Descriptor near() const { return Descriptor(open(ptsname(far.get()), O_RDWR | O_NOCTTY | O_NONBLOCK)); }
    size_t take() const {
        size_t count = 0;
        std::array<char, 4096> block{};
        for (pollfd state{far.get(), POLLIN, 0}; poll(&state, 1, 100) > 0;)
            count += read(far.get(), block.data(), block.size());
        return count;
    }

    Descriptor far{posix_openpt(O_RDWR | O_NOCTTY)};
};

/// A pty, like a CH340, takes CRTSCTS and goes on sending.
struct LinkWithCts : SerialLink {
    using SerialLink::SerialLink;
    std::optional<bool> clear_to_send() const override { return cts; }

    bool cts = true;
};

/// A USB serial adapter as sysfs and udev show it.
void plug_adapter(const fs::path& root, const std::string& tty, const std::string& socket,
                  const std::string& serial) {
    const fs::path usb = root / "sys/devices" / socket;
    const fs::path port = usb / (socket + ":1.0") / tty;
    for (const fs::path& folder :
         {port, root / "sys/class/tty" / tty, root / "dev/serial/by-id", root / "dev/serial/by-path"})
        fs::create_directories(folder);
    write_file(usb / "idVendor", "1a86\n");
    write_file(usb / "idProduct", "7523\n");
    if (!serial.empty())
        write_file(usb / "serial", serial + "\n");
    fs::create_symlink("../ch341-uart", port / "driver");
    fs::create_symlink(port, root / "sys/class/tty" / tty / "device");
    fs::remove(root / "dev/serial/by-id" / ("usb-" + serial));
    fs::create_symlink("../../" + tty, root / "dev/serial/by-id" / ("usb-" + serial));
    fs::create_symlink("../../" + tty, root / "dev/serial/by-path" / socket);
}

Outcome send_square(const char* model, const std::string& uri, const Words& more = {},
                    const Words& environment = {}) {
    const Scratch scratch;
    return run_burin(Words{"send", "-m", model, "--device", uri, scratch.put("TEST.pdf", square_pdf())} + more,
                     environment);
}

} // namespace

TEST(SerialLink, StopsForCtsThoughTheDriverDoesNot) {
    const Wire wire;
    LinkWithCts link(wire.near(), 9600, Flow::RtsCts, {"ch341-uart", "1a86-7523"});
    const std::string job(1000, 'x');
    // 16 bytes take a sixtieth of a second.
    EXPECT_EQ(link.write(job), 16U);
    link.cts = false;
    for (int attempt = 0; attempt < 10; ++attempt)
        EXPECT_EQ(link.write(job), 0U);
    link.cts = true;
    EXPECT_EQ(link.write(job), 16U);
    EXPECT_EQ(wire.take(), 32U);
    EXPECT_EQ(link.caveat(), "");
    const Wire other;
    EXPECT_THAT(LinkWithCts(other.near(), 9600, Flow::RtsCts, {"cdc_acm", "2341-0043"}).caveat(),
                HasSubstr("does not show CTS"));
}

TEST(SerialLink, StopsForXoffThoughTheDriverDoesNot) {
    const Wire wire;
    SerialLink link(wire.near(), 9600, Flow::XonXoff, {"ch341-uart", "1a86-7523"});
    write_all(wire.far.get(), "\x13OK");
    EXPECT_EQ(link.read(), "OK");
    EXPECT_EQ(link.write("PU;"), 0U);
    write_all(wire.far.get(), "\x11");
    EXPECT_TRUE(eventually([&] { return link.write("PU;") == 3; }));
    EXPECT_EQ(wire.take(), 3U);
}

TEST(SerialPorts, AnotherProgramsClaimIsRespectedAndOursIsMade) {
    SerialMachine machine(uls);
    const Descriptor other(open(machine.uri().substr(13).c_str(), O_RDWR | O_NOCTTY));
    const auto is_claimed = [&] {
        int claimed = 0;
        return ioctl(other.get(), TIOCGEXCL, &claimed) == 0 && claimed != 0;
    };
    ioctl(other.get(), TIOCEXCL);
    EXPECT_THAT(send_square(uls, machine.uri(), {"-o", "WaitTimeout=1"}).errors, HasSubstr("Another program"));
    EXPECT_EQ(machine.activity().wire, "");
    ioctl(other.get(), TIOCNXCL);
    std::unique_ptr<Link> link =
        find_port(parse_device_uri(machine.uri()))->open(*settings_for(uls).machine.family, false);
    EXPECT_TRUE(is_claimed());
    link.reset();
    EXPECT_FALSE(is_claimed());
}

TEST(SerialPorts, AdaptersWithoutANumberAreNamedByTheirSockets) {
    const Scratch root;
    plug_adapter(root.path(), "ttyUSB0", "1-1", "");
    plug_adapter(root.path(), "ttyUSB1", "1-2", "");
    plug_adapter(root.path(), "ttyUSB2", "1-3", "A50285BI");
    EXPECT_THAT(find_serial_devices(root.path()),
                ElementsAre(testing::Field(&FoundDevice::uri, EndsWith("by-path/1-1")),
                            testing::Field(&FoundDevice::uri, EndsWith("by-path/1-2")),
                            testing::Field(&FoundDevice::uri, EndsWith("by-id/usb-A50285BI"))));
    const Adapter adapter = adapter_at(root.path() / "sys/class/tty/ttyUSB1");
    EXPECT_EQ(adapter.driver + " " + adapter.usb_id + " " + adapter.socket, "ch341-uart 1a86-7523 1-2");
}

TEST(UsbPorts, ALaserThatIsOffBehindAParallelCableGetsNothing) {
    VirtualUsbPort machine(settings_for(uls).machine);
    machine.set({.power_off = true});
    EXPECT_THAT(send_square(uls, machine.uri(), {"-o", "WaitTimeout=1"}, machine.environment()).errors,
                HasSubstr("Nothing was sent"));
    // Another cable says that all is well, and takes no byte.
    machine.set({});
    machine.stall_after(0);
    EXPECT_THAT(send_square(uls, machine.uri(), {"-o", "WaitTimeout=1"}, machine.environment()).errors,
                HasSubstr("Nothing was sent"));
    machine.stall_after(SIZE_MAX);
    machine.set({.power_off = true});
    EXPECT_EQ(send_square(uls, machine.uri() + "?status=ignore", {}, machine.environment()).status, 0);
    EXPECT_EQ(machine.activity().wire, bytes_for(uls, square_pdf()));
}

TEST(UsbPorts, AChunkIsNotAnnouncedAgainAfterSilence) {
    VirtualUsbPort machine(settings_for(g3).machine);
    machine.set({.silent = true});
    EXPECT_THAT(send_square(g3, machine.uri(), {"-o", "WaitTimeout=3"}, machine.environment()).errors,
                HasSubstr("Nothing was sent"));
    EXPECT_EQ(machine.activity().announced.size(), 1U);
    machine.set({});
    EXPECT_EQ(send_square(g3, machine.uri(), {}, machine.environment()).status, 0);
    EXPECT_THAT(machine.activity().faults, IsEmpty());
}

TEST(DeviceRecord, ThatCannotBeReadIsATroubleAndNoLinkIsFollowed) {
    const SerialMachine machine(uls);
    const Scratch scratch;
    const fs::path activity = fs::path(environment("BURIN_STATE")) /
                              name_for_file(find_port(parse_device_uri(machine.uri()))->lasting_name());
    fs::create_directory(activity.parent_path());
    fs::create_symlink(scratch.put("precious", "kept"), activity);
    EXPECT_THAT(send_square(uls, machine.uri()).errors, AllOf(HasSubstr("damaged"), HasSubstr("--checked")));
    EXPECT_EQ(send_square(uls, machine.uri(), {"--checked"}).status, 0);
    EXPECT_EQ(scratch.get("precious"), "kept");
    EXPECT_EQ(send_square(uls, machine.uri()).status, 0);
}

TEST(LasersaurTable, MovesAreRightFromAnyOrigin) {
    SerialMachine machine(saur);
    const auto order = [&](const Words& words) {
        return run_burin(Words{"machine", "-m", saur, "--device", machine.uri(), "--yes"} + words);
    };
    const auto head_after = [&](const Words& words) {
        EXPECT_EQ(order(words).status, 0) << words[0];
        return Box{machine.activity().head, machine.activity().head};
    };
    order({"move", "100", "50"});
    order({"offset", "custom", "20", "20"});
    order({"offset", "table"});
    EXPECT_TRUE(near(head_after({"jog", "1", "0"}), {{101, 50}, {101, 50}}));
    EXPECT_TRUE(near(head_after({"move", "0", "0"}), {{100, 50}, {100, 50}}));
    EXPECT_THAT(order({"move", "1200", "0"}).errors, HasSubstr("off the bed"));
    EXPECT_THAT(send_square(saur, machine.uri()).errors,
                AllOf(HasSubstr("X105 Y55"), Not(HasSubstr("did not end"))));
    EXPECT_THAT(send_square(saur, machine.uri(), {"-o", "OffsetX=1100"}).errors, HasSubstr("off the bed"));
    machine.set({.time_scale = 1000, .limit_switch = 1});
    EXPECT_EQ(order({"offset", "table", "5", "5"}).status, 0);
    machine.set({.time_scale = 1000});
    EXPECT_TRUE(near(head_after({"move", "0", "0"}), {{0, 0}, {0, 0}}));
}

} // namespace burin::test
