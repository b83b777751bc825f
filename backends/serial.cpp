#include "backends/link.h"

#include "backends/privileges.h"
#include "backends/serial_link.h"
#include "common/messages/text.h"

#include <fcntl.h>
#include <grp.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <fstream>
#include <set>

namespace burin {
namespace fs = std::filesystem;
namespace {

bool is_pseudo_terminal(const struct stat& status) {
    return major(status.st_rdev) >= 136 && major(status.st_rdev) <= 143;
}

fs::path in_sysfs(const struct stat& status) {
    return fmt::format("/sys/dev/char/{}:{}", major(status.st_rdev), minor(status.st_rdev));
}

/// Consoles are terminals too, but no machine is at the end of one.
bool is_serial_port(const struct stat& status) {
    const unsigned driver = major(status.st_rdev);

    const bool console = driver == 5 || (driver == 4 && minor(status.st_rdev) < 64);
    std::error_code absent;
    const fs::path subsystem = fs::read_symlink(in_sysfs(status) / "subsystem", absent);
    return S_ISCHR(status.st_mode) && (is_pseudo_terminal(status) || (!console && subsystem.filename() == "tty"));
}

Flow flow_for(const Ports& ports, std::optional<Flow> asked) {
    if (asked == Flow::XonXoff && ports.binary)
        throw UsageError("flow=xonxoff cannot carry this machine's binary bytes. Remove it from the device URI.");
    return asked.value_or(ports.flow);
}

/// Holds the very file that was checked, without having opened it, so that its name cannot be made to mean another.
class SerialPort : public Port {
public:
    explicit SerialPort(SerialAddress address) : address_(std::move(address)) {
        const AsRoot rights;
        file_ = Descriptor(::open(address_.path.c_str(), O_PATH | O_CLOEXEC));
        if (!file_ || fstat(file_.get(), &status_) != 0)
            fail_opening(errno);
        if (!is_serial_port(status_))
            throw Error("link"_code, "{} is not a serial port. `burin devices` lists those there are.",
                        in_quotes(address_.path));
    }

    std::string identity() const override { return fmt::format("serial-{}-{}", status_.st_dev, status_.st_rdev); }
    std::string node() const override { return address_.path; }

    std::string lasting_name() const override {
        if (is_pseudo_terminal(status_))
            return fmt::format("{}{}-{}.{}", pseudo_terminal_prefix, identity(), status_.st_ctim.tv_sec,
                               status_.st_ctim.tv_nsec);
        const Adapter adapter = adapter_at(in_sysfs(status_));
        return adapter.usb_id.empty()
                   ? fmt::format("serial-{}-{}", major(status_.st_rdev), minor(status_.st_rdev))
                   : fmt::format("serial-{}-{}-{}", adapter.usb_id,
                                 adapter.has_own_number() ? adapter.serial : adapter.socket, adapter.channel);
    }

    std::unique_ptr<Link> open(const Family& family, bool reclaim) override {
        const int64_t baud = address_.baud.value_or(family.ports.baud);
        check_baud(baud);
        const Flow flow = flow_for(family.ports, address_.flow);
        const AsRoot rights;
        Descriptor port(::open(fmt::format("/proc/self/fd/{}", file_.get()).c_str(),
                               O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
        if (!port || flock(port.get(), LOCK_EX | LOCK_NB) != 0)
            fail_opening(errno);
        // The kernel lets root past another program's claim. On a pseudo-terminal, a claim outlives whoever made
        // it.
        if (int claimed = 0; ioctl(port.get(), TIOCGEXCL, &claimed) == 0 && claimed != 0 &&
                             !(reclaim && is_pseudo_terminal(status_)))
            fail_opening(EBUSY);
        return std::make_unique<SerialLink>(std::move(port), baud, flow, adapter_at(in_sysfs(status_)));
    }

private:
    [[noreturn]] void fail_opening(int cause) const {
        if (cause == EACCES || cause == EPERM)
            throw forbidden(address_.path);
        if (cause == EBUSY || cause == EWOULDBLOCK)
            throw Unavailable(Unavailable::Why::Busy,
                              fmt::format("Another program is using {}. Close it.", in_quotes(address_.path)));
        throw Unavailable(Unavailable::Why::Absent,
                          fmt::format("Cannot reach {}: {}. Switch the machine on and check its cable.",
                                      in_quotes(address_.path), describe_errno(cause)));
    }

    SerialAddress address_;
    Descriptor file_;
    struct stat status_{};
};

std::set<fs::path> entries_of(const fs::path& folder) {
    std::error_code absent;
    return {fs::directory_iterator(folder, absent), fs::directory_iterator()};
}

} // namespace

bool may_open(const Port& port) {
    return port.node().empty() || access(port.node().c_str(), R_OK | W_OK) == 0;
}

Unavailable forbidden(const std::string& node) {
    struct stat status{};
    const group* owner = stat(node.c_str(), &status) == 0 && status.st_gid != 0 ? getgrgid(status.st_gid) : nullptr;
    const std::string name = owner != nullptr ? owner->gr_name : contains(node, "/usb/") ? "lp" : "dialout";
    const std::string cure =
        getuid() == printing_credentials().user
            ? "The backend must belong to root and have mode 0744, so that CUPS starts it as root; or add the user "
              "lp to the group " +
                  name
            : fmt::format("Join the group {0} (sudo adduser $USER {0}) and log in again, or print through a queue",
                          name);
    return {Unavailable::Why::Forbidden,
            fmt::format("There is no permission to open {}. {}.", in_quotes(node), cure)};
}

std::unique_ptr<Port> find_port(const SerialAddress& address) {
    return std::make_unique<SerialPort>(address);
}

std::vector<FoundDevice> find_serial_devices(const fs::path& root) {
    std::error_code ignored;
    const auto stable_name = [&](const char* folder, const fs::path& tty) -> std::optional<fs::path> {
        for (const fs::path& link : entries_of(root / folder))
            if (fs::read_symlink(link, ignored).filename() == tty.filename())
                return link;
        return std::nullopt;
    };
    std::vector<FoundDevice> found;
    for (const fs::path& tty : entries_of(root / "sys/class/tty")) {
        std::string uart_type;
        std::ifstream(tty / "type") >> uart_type;
        if (!fs::exists(tty / "device", ignored) || uart_type == "0")
            continue;
        // Adapters without a number of their own share one name by id, which goes to whichever came last.
        const fs::path path =
            stable_name(adapter_at(tty).has_own_number() ? "dev/serial/by-id" : "dev/serial/by-path", tty)
                .value_or(root / "dev" / tty.filename());
        found.push_back(
            {device_uri(SerialAddress{path}), "Serial port " + printable(path.filename().string(), 100)});
    }
    return found;
}

} // namespace burin
