#include "backends/stop_line.h"

#include "common/messages/text.h"
#include "common/system/sockets.h"

#include <poll.h>

namespace burin {
namespace {

/// The members of a class share its name, so each takes the first number that is free.
constexpr int most_jobs_of_a_name = 64;
constexpr size_t longest_receipt = 2048;

Descriptor attach_line(const std::string& name, int number, SocketVerb how) {
    return attach_abstract(fmt::format("burin-stop-{}-{}", short_hash(name), number), how, SOCK_DGRAM);
}

} // namespace

std::string line_of_queue(const std::string& name) {
    return queue_key(name);
}

std::string line_of_job(const std::string& number) {
    // No queue's name has a slash.
    return queue_key("/" + number);
}

std::string line_of(const Address& address) {
    const auto* serial = std::get_if<SerialAddress>(&address);
    return serial != nullptr ? serial->path : device_uri(address);
}

std::string line_of(const Port& port) {
    return port.identity();
}

StopLine::StopLine(const std::vector<std::string>& names, KnownQueue machine) : machine_(std::move(machine)) {
    for (const std::string& name : names) {
        Descriptor socket;
        for (int number = 0; !socket && number < most_jobs_of_a_name; ++number)
            socket = attach_line(name, number, bind);
        sockets_.push_back(std::move(socket));
    }
}

bool StopLine::is_open(const std::string& name) {
    return static_cast<bool>(attach_line(name, 0, connect));
}

void StopLine::tell(Caller& caller, const std::string& text) const {
    sendto(sockets_[caller.socket].get(), text.data(), text.size(), 0, generic(caller.address), caller.size);
}

bool StopLine::is_called() {
    for (size_t index = 0; index < sockets_.size(); ++index) {
        Caller caller{index};
        if (char word = 0; recvfrom(sockets_[index].get(), &word, 1, 0, generic(caller.address), &caller.size) >= 0)
            tell(callers_.emplace_back(caller), machine_.model + " " + machine_.device);
    }
    return !callers_.empty();
}

void StopLine::sign_off(const Receipt& receipt) {
    for (size_t known = SIZE_MAX; std::exchange(known, callers_.size()) != callers_.size();)
        is_called();
    for (Caller& caller : callers_)
        tell(caller, fmt::format("{:d}{:d}{}", receipt.safe, receipt.fragment, receipt.advice));
}

std::vector<StopCall> StopCall::to(const std::string& name) {
    std::vector<StopCall> calls;
    for (int number = 0; number < most_jobs_of_a_name; ++number) {
        Descriptor socket = attach_line(name, number, connect);
        // A full queue holds the calls of others, which do as well.
        if (socket && take_any_name(socket) && (send(socket.get(), "!", 1, 0) == 1 || errno == EAGAIN))
            calls.push_back(StopCall(std::move(socket)));
    }
    return calls;
}

std::optional<std::string> StopCall::hear(std::chrono::seconds patience) const {
    pollfd state{socket_.get(), POLLIN, 0};
    std::string text(longest_receipt, 0);
    const ssize_t size = poll(&state, 1, static_cast<int>(std::chrono::milliseconds(patience).count())) > 0
                             ? recv(socket_.get(), text.data(), text.size(), 0)
                             : 0;
    return size > 0 ? std::optional(text.substr(0, static_cast<size_t>(size))) : std::nullopt;
}

std::optional<KnownQueue> StopCall::machine() {
    constexpr std::chrono::seconds patience{3};
    if (!machine_)
        if (const std::vector<std::string> words = split(hear(patience).value_or(""), ' '); words.size() == 2)
            machine_ = {words[0], words[1]};
    return machine_;
}

std::optional<Receipt> StopCall::receipt() {
    // Longer than any sender takes to wind down.
    constexpr std::chrono::seconds patience{15};
    const std::optional<std::string> text = machine() ? hear(patience) : std::nullopt;
    if (!text || text->size() < 2)
        return std::nullopt;
    return Receipt{(*text)[0] == '1', printable(text->substr(2)), (*text)[1] == '1'};
}

} // namespace burin
