#include "simulator/ports/serial_port.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

namespace burin {
namespace fs = std::filesystem;
namespace {

bool shows(const Descriptor& master, int event) {
    pollfd state{master.get(), POLLIN, 0};
    poll(&state, 1, 0);
    return (state.revents & event) != 0;
}

} // namespace

VirtualSerialPort::VirtualSerialPort(const MachineSettings& settings, fs::path link)
    : VirtualCable(settings), flow_(settings.family->ports.flow), link_(std::move(link)) {
    plug_in();
}

VirtualSerialPort::~VirtualSerialPort() {
    unplug();
}

void VirtualSerialPort::plug_in() {
    master_ = Descriptor(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    std::array<char, 64> name{};
    if (!master_ || unlockpt(master_.get()) != 0 || ptsname_r(master_.get(), name.data(), name.size()) != 0)
        throw Error("system"_code, "Cannot make a pseudo-terminal: {}.", describe_errno(errno));
    // CUPS opens it as another user. Opening it once makes the master report a hang-up while nobody has it.
    chmod(name.data(), S_IRUSR | S_IWUSR | S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH);
    close(open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    std::error_code failure;
    if (fs::is_symlink(link_, failure))
        fs::remove(link_, failure);
    fs::create_symlink(name.data(), link_, failure);
    if (failure)
        throw Error("system"_code, "Cannot make the link {}: {}. Choose another place.", in_quotes(link_.string()),
                    failure.message());
    thread_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
}

void VirtualSerialPort::unplug() {
    if (!thread_.joinable())
        return;
    thread_ = {};
    // The link goes first, because the next terminal that anybody makes may get this one's name.
    std::error_code ignored;
    fs::remove(link_, ignored);
    master_ = Descriptor();
}

bool VirtualSerialPort::in_use() const {
    return master_ && (!shows(master_, POLLHUP) || shows(master_, POLLIN));
}

size_t VirtualSerialPort::bytes_to_read(const VirtualMachine& machine) const {
    constexpr size_t block = 4096;
    termios line{};
    tcgetattr(master_.get(), &line);
    const bool held_back = flow_ == Flow::XonXoff ? (line.c_iflag & IXON) != 0 : (line.c_cflag & CRTSCTS) != 0;
    return std::min({block, allowed(machine), held_back ? machine.room() : block});
}

void VirtualSerialPort::serve(const std::stop_token& stop) {
    std::string bytes;
    while (!stop.stop_requested()) {
        const bool wants_more = with_machine([&](VirtualMachine& machine) {
            bytes.resize(bytes_to_read(machine));
            const ssize_t got = bytes.empty() ? 0 : read(master_.get(), bytes.data(), bytes.size());
            // A port that is closed hears nothing. A closed terminal would echo the machine's words back to it.
            const bool nobody_there = shows(master_, POLLHUP);
            if (got > 0)
                machine.receive({bytes.data(), static_cast<size_t>(got)});
            if (const std::string reply = machine.take_output(); !reply.empty() && !nobody_there)
                std::ignore = write(master_.get(), reply.data(), reply.size());
            return !bytes.empty() && (got > 0 || !nobody_there);
        });
        pollfd state{wants_more ? master_.get() : -1, POLLIN, 0};
        poll(&state, 1, 1);
    }
}

} // namespace burin
