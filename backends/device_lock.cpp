#include "backends/device_lock.h"

#include "common/system/sockets.h"

#include <poll.h>

#include <cstring>

namespace burin {
namespace {

constexpr size_t longest_message = 512;

Descriptor attach(const std::string& identity, SocketVerb how, int type = SOCK_STREAM) {
    return attach_abstract("burin-" + identity, how, type);
}

} // namespace

std::optional<DeviceLock> DeviceLock::take(const std::string& identity) {
    Descriptor end = attach(identity, bind);
    if (!end || listen(end.get(), 4) != 0)
        return std::nullopt;
    Descriptor questions = attach("ask-" + identity, bind, SOCK_DGRAM);
    set_socket_option(questions, SOL_SOCKET, SO_PASSCRED, 1);
    return DeviceLock(std::move(end), std::move(questions));
}

std::optional<std::string> DeviceLock::ask_holder(const std::string& identity, std::string_view question) {
    constexpr int patience_ms = 1500;
    const Descriptor end = attach("ask-" + identity, connect, SOCK_DGRAM);
    pollfd state{end.get(), POLLIN, 0};
    if (!end || !take_any_name(end) || send(end.get(), question.data(), question.size(), 0) < 0 ||
        poll(&state, 1, patience_ms) <= 0)
        return std::nullopt;
    std::string answer(longest_message, 0);
    answer.resize(static_cast<size_t>(std::max<ssize_t>(0, recv(end.get(), answer.data(), answer.size(), 0))));
    return answer.empty() ? std::nullopt : std::optional(answer);
}

void DeviceLock::attend(const std::function<std::string(const std::string&, uid_t)>& answer) const {
    std::array<char, longest_message> question{};
    sockaddr_un asker{};
    iovec text{question.data(), question.size()};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(ucred))> control{};
    msghdr message{&asker, sizeof asker, &text, 1, control.data(), control.size(), 0};
    const ssize_t got = recvmsg(questions_.get(), &message, 0);
    const cmsghdr* header = got > 0 ? CMSG_FIRSTHDR(&message) : nullptr;
    if (header == nullptr || header->cmsg_type != SCM_CREDENTIALS)
        return;
    ucred who{};
    std::memcpy(&who, CMSG_DATA(header), sizeof who);
    const std::string reply = answer({question.data(), static_cast<size_t>(got)}, who.uid);
    sendto(questions_.get(), reply.data(), reply.size(), 0, generic(asker), message.msg_namelen);
}

void DeviceLock::ask_holder_to_stop(const std::string& identity) {
    attach(identity, connect);
}

bool DeviceLock::stop_is_asked() const {
    pollfd state{socket_.get(), POLLIN, 0};
    return poll(&state, 1, 0) > 0;
}

} // namespace burin
