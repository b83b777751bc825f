#include "backends/serial_link.h"

#include <linux/serial.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <map>
#include <thread>

namespace burin {
namespace {

constexpr char xon = '\x11';
constexpr char xoff = '\x13';

speed_t speed_code(int64_t baud) {
    static const std::map<int64_t, speed_t> codes{
        {300, B300},       {600, B600},       {1200, B1200},    {2400, B2400},   {4800, B4800},
        {9600, B9600},     {19200, B19200},   {38400, B38400},  {57600, B57600}, {115200, B115200},
        {230400, B230400}, {460800, B460800}, {921600, B921600}};
    if (!codes.contains(baud))
        throw UsageError("baud cannot be {}. Use a standard rate, such as 9600 or 57600.", baud);
    return codes.at(baud);
}

[[noreturn]] void fail_link(const std::string& cause) {
    throw LinkLost("serial", cause);
}

/// An interrupted call counts as one that did nothing.
size_t done_by(ssize_t result) {
    if (result < 0 && errno != EINTR && errno != EAGAIN)
        fail_link(describe_errno(errno));
    return static_cast<size_t>(std::max<ssize_t>(result, 0));
}

} // namespace

void check_baud(int64_t baud) {
    speed_code(baud);
}

// What the kernel holds is still sent after a cancel, and on some adapters after CTS has fallen. So it gets a
// sixtieth of a second's worth at a time.
SerialLink::SerialLink(Descriptor port, int64_t baud, Flow flow, const Adapter& adapter)
    : port_(std::move(port)), flow_(flow), adapter_(adapter),
      portion_(static_cast<size_t>(std::max<int64_t>(16, baud / 600))),
      watches_xoff_(flow == Flow::XonXoff && !adapter.obeys_xoff()) {
    const speed_t speed = speed_code(baud);
    termios line{};
    done_by(tcgetattr(port_.get(), &line));
    cfmakeraw(&line);
    // Without HUPCL, closing the port neither resets a controller nor drops its handshake.
    line.c_cflag = CS8 | CLOCAL | CREAD | (flow == Flow::RtsCts ? CRTSCTS : 0);
    line.c_iflag = flow == Flow::XonXoff && !watches_xoff_ ? IXON | IXOFF : 0;
    line.c_cc[VSTART] = xon;
    line.c_cc[VSTOP] = xoff;
    done_by(cfsetspeed(&line, speed));
    done_by(tcsetattr(port_.get(), TCSANOW, &line));
    termios taken{};
    done_by(tcgetattr(port_.get(), &taken));
    if ((taken.c_cflag & CRTSCTS) != (line.c_cflag & CRTSCTS) || cfgetospeed(&taken) != speed)
        throw Error("link"_code,
                    "The serial adapter cannot do this machine's baud rate or flow control. Use another adapter.");
    const int handshake = TIOCM_DTR | TIOCM_RTS;
    ioctl(port_.get(), TIOCMBIS, &handshake);
    tcflush(port_.get(), TCIFLUSH);
    // An FTDI adapter otherwise keeps each reply for 16 ms.
    if (serial_struct uart{}; ioctl(port_.get(), TIOCGSERIAL, &uart) == 0) {
        uart.flags |= ASYNC_LOW_LATENCY;
        ioctl(port_.get(), TIOCSSERIAL, &uart);
    }
    ioctl(port_.get(), TIOCEXCL);
}

SerialLink::~SerialLink() {
    ioctl(port_.get(), TIOCNXCL);
}

std::optional<bool> SerialLink::clear_to_send() const {
    int lines = 0;
    return ioctl(port_.get(), TIOCMGET, &lines) == 0 ? std::optional((lines & TIOCM_CTS) != 0) : std::nullopt;
}

std::string SerialLink::caveat() const {
    if (flow_ != Flow::RtsCts || adapter_.driver.empty() || (adapter_.shows_cts() && clear_to_send()))
        return {};
    return "This serial adapter does not show CTS, so a full machine may lose part of the job unnoticed. Use an "
           "adapter with all its handshake lines.";
}

void SerialLink::take_input() {
    constexpr size_t most_kept = 65536;
    std::array<char, 256> block{};
    for (const char byte :
         std::string_view(block.data(), done_by(::read(port_.get(), block.data(), block.size())))) {
        if (watches_xoff_ && (byte == xon || byte == xoff))
            paused_ = byte == xoff;
        else if (input_.size() < most_kept)
            input_ += byte;
    }
}

bool SerialLink::is_held_back() {
    if (watches_xoff_ && wait_for(POLLIN, {}))
        take_input();
    if (!paused_ && (flow_ != Flow::RtsCts || clear_to_send().value_or(true)))
        return false;
    // A port that has gone may leave its lines down.
    wait_for(0, link_patience / 10);
    return true;
}

bool SerialLink::accepts(size_t /*size*/) {
    return !is_held_back() && wait_for(POLLOUT);
}

size_t SerialLink::write(std::string_view message) {
    if (queued() > portion_) {
        std::this_thread::sleep_for(link_patience / 25);
        return 0;
    }
    return accepts(message.size())
               ? done_by(::write(port_.get(), message.data(), std::min(portion_, message.size())))
               : 0;
}

std::string SerialLink::read() {
    if (input_.empty() && wait_for(POLLIN))
        take_input();
    return std::exchange(input_, {});
}

bool SerialLink::drained() {
    if (queued() > 0) {
        std::this_thread::sleep_for(link_patience / 10);
        return false;
    }
    // Only tcdrain knows about the adapter's own buffer, and only a signal ends its wait.
    struct sigaction wake{};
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
    done_by(result);
    return result == 0;
}

size_t SerialLink::discard() {
    const size_t dropped = queued();
    if (dropped > 0)
        tcflush(port_.get(), TCOFLUSH);
    return dropped;
}

size_t SerialLink::queued() const {
    int count = 0;
    done_by(ioctl(port_.get(), TIOCOUTQ, &count));
    return static_cast<size_t>(count);
}

bool SerialLink::wait_for(int16_t event, std::chrono::milliseconds patience) const {
    pollfd state{port_.get(), event, 0};
    done_by(poll(&state, 1, static_cast<int>(patience.count())));
    if ((state.revents & (POLLHUP | POLLERR | POLLNVAL)) != 0)
        fail_link("the port hung up");
    return state.revents != 0;
}

} // namespace burin
