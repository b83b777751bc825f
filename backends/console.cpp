#include "backends/console.h"

#include "backends/senders/carrier.h"
#include "common/messages/text.h"

namespace burin {
namespace {

Unavailable busy() {
    return {Unavailable::Why::Busy, "The machine is busy with another job. Wait for that to end, or stop it."};
}

} // namespace

DeviceConsole::DeviceConsole(Address address, MachineSettings machine, Supervisor& supervisor)
    : address_(std::move(address)), machine_(std::move(machine)), supervisor_(supervisor) {
    // Somebody is waiting at a terminal.
    constexpr int seconds = 8;

    machine_.wait_seconds = std::min(machine_.wait_seconds, seconds);
    machine_.stall_seconds = std::min(machine_.stall_seconds, machine_.family->ports.command_seconds);
}

Connection& DeviceConsole::connect(Connection::Manner manner) {
    // A move that waited for the end of a job would surprise whoever then opens the lid.
    if (manner == Connection::Manner::Command && !connection_ && DeviceRecord::peek(address_).in_use())
        throw busy();
    return connection_ ? *connection_ : connection_.emplace(address_, machine_, supervisor_, manner);
}

void DeviceConsole::send(std::string_view bytes) {
    if (borrowed_)
        throw busy();
    make_sender(connect())->command(bytes);
}

std::optional<std::string> DeviceConsole::ask_sender(std::string_view bytes) {
    if (connection_ || !DeviceRecord::peek(address_).in_use())
        return std::nullopt;
    return DeviceLock::ask_holder(find_port(address_)->identity(), bytes);
}

void DeviceConsole::interject(std::string_view bytes) {
    if (const std::optional<std::string> answer = ask_sender(bytes); !answer)
        send(bytes);
    else if (*answer != order_taken)
        throw Error("forbidden"_code, "{}", printable(*answer));
}

std::string DeviceConsole::ask(std::string_view bytes, std::string_view ends) {
    if (std::optional<std::string> answer = ask_sender(bytes)) {
        borrowed_ = true;
        return std::move(*answer);
    }
    return make_sender(connect())->ask(bytes, ends);
}

std::string DeviceConsole::stored_as(const std::string& file, bool to_run) {
    const DeviceRecord record = DeviceRecord::peek(address_);
    std::string held = record.stored_as(file);
    if (const auto missed = record.missed_job(); missed && to_run)
        throw Error("unchecked"_code,
                    "The latest job has not arrived: {}. File {} holds {}. Add --checked to run that all the same.",
                    *missed, file, held.empty() ? "something older" : held);
    return held;
}

} // namespace burin
