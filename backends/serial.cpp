#include "backends/link.h"

#include "backends/privileges.h"
#include "common/files.h"
#include "common/text.h"

#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/time.h>
#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <map>
#include <set>
#include <thread>

namespace burin {
namespace fs = std::filesystem;
namespace {

/// Consoles are terminals too, but no machine is at the end of one.
bool is_serial_port(const struct stat& status) {
    const unsigned driver = major(status.st_rdev);
    const bool pseudo_terminal = driver >= 136 && driver <= 143;
    const bool console = driver == 5 || (driver == 4 && minor(status.st_rdev) < 64);
    std::error_code absent;
    const fs::path subsystem =
        fs::read_symlink(fmt::format("/sys/dev/char/{}:{}/subsystem", driver, minor(status.st_rdev)), absent);
    return S_ISCHR(status.st_mode) && (pseudo_terminal || (!console && subsystem.filename() == "tty"));
}

speed_t speed_code(long baud) {
    static const std::map<long, speed_t> codes{
        {300, B300},       {600, B600},       {1200, B1200},    {2400, B2400},   {4800, B4800},
        {9600, B9600},     {19200, B19200},   {38400, B38400},  {57600, B57600}, {115200, B115200},
        {230400, B230400}, {460800, B460800}, {921600, B921600}};
    if (!codes.contains(baud))
        throw UsageError("baud cannot be {}. Use a standard rate, such as 9600 or 57600.", baud);
    return codes.at(baud);
}

Flow flow_for(const Ports& ports, std::optional<Flow> asked) {
    if (asked == Flow::XonXoff && ports.binary)
        throw UsageError("flow=xonxoff cannot carry this machine's binary bytes. Remove it from the device URI.");
    return asked.value_or(ports.flow);
}

class SerialLink : public Link {
public:
    SerialLink(Descriptor port, speed_t speed, Flow flow) : port_(std::move(port)), flow_(flow) {
        termios line{};
        check(tcgetattr(port_.get(), &line));
        cfmakeraw(&line);
        // Without HUPCL, closing the port neither resets a controller nor drops its handshake.
        line.c_cflag = CS8 | CLOCAL | CREAD | (flow == Flow::RtsCts ? CRTSCTS : 0);
        line.c_iflag = flow == Flow::XonXoff ? IXON | IXOFF : 0;
        line.c_cc[VSTART] = '\x11';
        line.c_cc[VSTOP] = '\x13';
        check(cfsetspeed(&line, speed));
        check(tcsetattr(port_.get(), TCSANOW, &line));
        termios taken{};
        check(tcgetattr(port_.get(), &taken));
        if ((taken.c_cflag & CRTSCTS) != (line.c_cflag & CRTSCTS) || cfgetospeed(&taken) != speed)
            throw Error(
                "link"_code,
                "The serial adapter cannot do this machine's baud rate or flow control. Use another adapter.");
        const int handshake = TIOCM_DTR | TIOCM_RTS;
        ioctl(port_.get(), TIOCMBIS, &handshake);
        tcflush(port_.get(), TCIFLUSH);
    }

    bool accepts(size_t /*size*/) override {
        int lines = 0;
        if (flow_ == Flow::RtsCts && ioctl(port_.get(), TIOCMGET, &lines) == 0 && (lines & TIOCM_CTS) == 0) {
            std::this_thread::sleep_for(link_patience);
            return false;
        }
        return wait_for(POLLOUT);
    }

    size_t write(std::string_view message) override {
        // What the kernel holds is still sent after a cancel, so it is given little at a time.
        constexpr size_t portion = 256;
        if (queued() > portion) {
            std::this_thread::sleep_for(link_patience / 10);
            return 0;
        }
        return wait_for(POLLOUT) ? check(::write(port_.get(), message.data(), std::min(portion, message.size())))
                                 : 0;
    }

    std::string read() override {
        std::array<char, 256> block{};
        return {block.data(), wait_for(POLLIN) ? check(::read(port_.get(), block.data(), block.size())) : 0};
    }

    bool drained() override {
        if (queued() > 0) {
            std::this_thread::sleep_for(link_patience / 10);
            return false;
        }
        // Only tcdrain knows about the adapter's own buffer, and only a signal ends its wait.
        struct sigaction wake {};
        wake.sa_handler = [](int) {};
        sigaction(SIGALRM, &wake, nullptr);
        const timeval period{0, std::chrono::microseconds(link_patience).count()};
        const itimerval on{period, period};
        const itimerval off{};
        setitimer(ITIMER_REAL, &on, nullptr);
        const int result = tcdrain(port_.get());
        const int cause = errno;
        setitimer(ITIMER_REAL, &off, nullptr);
        errno = cause;
        check(result);
        return result == 0;
    }

    size_t discard() override {
        const size_t dropped = queued();
        if (dropped > 0)
            tcflush(port_.get(), TCOFLUSH);
        return dropped;
    }

private:
    [[noreturn]] static void fail(const std::string& cause) {
        throw Error("link"_code, "The serial link was lost ({}).", cause);
    }

    /// An interrupted call counts as one that did nothing.
    static size_t check(ssize_t result) {
        if (result < 0 && errno != EINTR && errno != EAGAIN)
            fail(describe_errno(errno));
        return static_cast<size_t>(std::max<ssize_t>(result, 0));
    }

    size_t queued() const {
        int count = 0;
        check(ioctl(port_.get(), TIOCOUTQ, &count));
        return static_cast<size_t>(count);
    }

    bool wait_for(short event) const {
        pollfd state{port_.get(), event, 0};
        check(poll(&state, 1, static_cast<int>(link_patience.count())));
        if ((state.revents & (POLLHUP | POLLERR | POLLNVAL)) != 0)
            fail("the port hung up");
        return state.revents != 0;
    }

    Descriptor port_;
    Flow flow_;
};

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

    std::unique_ptr<Link> open(const Family& family) override {
        const speed_t speed = speed_code(address_.baud.value_or(family.ports.baud));
        const Flow flow = flow_for(family.ports, address_.flow);
        const AsRoot rights;
        Descriptor port(::open(fmt::format("/proc/self/fd/{}", file_.get()).c_str(),
                               O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
        if (!port || flock(port.get(), LOCK_EX | LOCK_NB) != 0)
            fail_opening(errno);
        return std::make_unique<SerialLink>(std::move(port), speed, flow);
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
    struct stat status_ {};
};

std::set<fs::path> entries_of(const fs::path& folder) {
    std::error_code absent;
    return {fs::directory_iterator(folder, absent), fs::directory_iterator()};
}

} // namespace

Unavailable forbidden(const std::string& node) {
    struct stat status {};
    const group* owner = stat(node.c_str(), &status) == 0 && status.st_gid != 0 ? getgrgid(status.st_gid) : nullptr;
    const std::string name = owner != nullptr ? owner->gr_name : contains(node, "/usb/") ? "lp" : "dialout";
    const std::string cure =
        getuid() == printing_account().user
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

std::vector<FoundDevice> find_serial_devices() {
    // These names stay the same when adapters are plugged in in another order.
    std::map<fs::path, fs::path> stable_names;
    std::error_code ignored;
    for (const fs::path& link : entries_of("/dev/serial/by-id"))
        stable_names[fs::read_symlink(link, ignored).filename()] = link;
    std::vector<FoundDevice> found;
    for (const fs::path& tty : entries_of("/sys/class/tty")) {
        std::string uart_type;
        std::ifstream(tty / "type") >> uart_type;
        if (!fs::exists(tty / "device", ignored) || uart_type == "0")
            continue;
        const fs::path path =
            stable_names.contains(tty.filename()) ? stable_names[tty.filename()] : "/dev" / tty.filename();
        found.push_back(
            {device_uri(SerialAddress{path}), "Serial port " + printable(path.filename().string(), 100)});
    }
    return found;
}

} // namespace burin
