#include "backends/console.h"

#include "backends/lasersaur_link.h"
#include "common/text.h"

namespace burin {

DeviceConsole::DeviceConsole(Address address, MachineSettings machine, Supervisor& supervisor)
    : address_(std::move(address)), machine_(std::move(machine)), supervisor_(supervisor) {
    // Somebody is waiting at a terminal. Only a Lasersaur's homing takes longer: over a minute across the bed.
    constexpr int seconds = 8;
    constexpr int homing_seconds = 180;
    machine_.wait_seconds = std::min(machine_.wait_seconds, seconds);
    machine_.stall_seconds =
        std::min(machine_.stall_seconds, machine_.family == Family::Lasersaur ? homing_seconds : seconds);
}

Connection& DeviceConsole::connect(Connection::Manner manner) {
    return connection_ ? *connection_ : connection_.emplace(address_, machine_, supervisor_, manner);
}

void DeviceConsole::send(std::string_view bytes) {
    if (machine_.family != Family::Lasersaur) {
        send_message(connect(), bytes);
        return;
    }
    LasersaurLink link(connect(), false);
    if (bytes == lasersaur::stop_now) {
        link.stop();
    } else if (bytes == lasersaur::clear_stop) {
        link.clear();
    } else {
        link.wait_until_ready(bytes);
        try {
            link.send(bytes);
        } catch (const Error& error) {
            throw Error("machine"_code, "{} {}", error.what(), link.wind_down(bytes));
        }
    }
}

std::string DeviceConsole::ask(std::string_view bytes, std::string_view ends) {
    constexpr size_t longest_reply = 16384;
    if (machine_.family == Family::Lasersaur)
        return LasersaurLink(connect(), false).status_line();
    send_message(connect(), bytes);
    std::string reply;
    for (const Deadline deadline(machine_.stall_seconds); !deadline.passed() && reply.size() < longest_reply;
         connect().check()) {
        reply += connect().link().read();
        std::erase_if(reply, [](char c) { return c == '\x11' || c == '\x13'; });
        // The reply before may have ended in both CR and LF.
        reply.erase(0, reply.find_first_not_of("\r\n"));
        if (const size_t end = reply.find_first_of(ends); end != std::string::npos)
            return reply.substr(0, end);
    }
    if (!reply.empty())
        fail_reply(reply);
    throw Error(
        "machine"_code,
        "The machine did not answer. Check that it is on and online, and that its cable has all its wires.");
}

} // namespace burin
