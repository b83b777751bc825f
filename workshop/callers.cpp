#include "workshop/callers.h"

#include "backends/scheduler/account.h"
#include "common/system/files.h"

#include <arpa/inet.h>
#include <cups/http.h>
#include <linux/inet_diag.h>
#include <linux/netlink.h>
#include <linux/sock_diag.h>
#include <netinet/tcp.h>
#include <pwd.h>
#include <security/pam_appl.h>

#include <array>
#include <cstring>
#include <random>
#include <span>
#include <thread>

namespace burin::workshop {
namespace {

struct Attempt {
    std::string name;
    std::string password;
    std::chrono::microseconds penalty{0}; ///< How long PAM wants a failure to take.
};

Attempt attempt_in(const char* base64) {
    std::array<char, 1024> decoded{};
    int size = decoded.size();
    const std::string both = httpDecode64_2(decoded.data(), &size, base64);
    const size_t colon = both.find(':');
    return colon == std::string::npos ? Attempt() : Attempt{both.substr(0, colon), both.substr(colon + 1)};
}

int give_password(int count, const pam_message** messages, pam_response** responses, void* attempt) {
    // PAM frees them.
    *responses = static_cast<pam_response*>(calloc(static_cast<size_t>(count), sizeof(pam_response)));
    for (int i = 0; *responses != nullptr && i < count; ++i)
        if (messages[i]->msg_style == PAM_PROMPT_ECHO_OFF)
            (*responses)[i].resp = strdup(static_cast<const Attempt*>(attempt)->password.c_str());
    return *responses != nullptr ? PAM_SUCCESS : PAM_BUF_ERR;
}

void note_penalty(int status, unsigned microseconds, void* attempt) {
    if (status != PAM_SUCCESS)
        static_cast<Attempt*>(attempt)->penalty = std::chrono::microseconds(microseconds);
}

/// Leaves the penalty to the caller, so that a wrong guess does not hold up those who are logged in.
std::optional<uid_t> check_password(Attempt& attempt, const std::string& host) {
    // PAM's modules need not be safe for threads.
    static std::mutex alone;
    const std::lock_guard lock(alone);
    const pam_conv conversation{give_password, &attempt};
    pam_handle_t* handle = nullptr;
    if (attempt.password.empty() || pam_start("cups", attempt.name.c_str(), &conversation, &handle) != PAM_SUCCESS)
        return std::nullopt;
    int status = pam_set_item(handle, PAM_RHOST, host.c_str());
    if (status == PAM_SUCCESS)
        status = pam_set_item(handle, PAM_FAIL_DELAY, reinterpret_cast<const void*>(&note_penalty));
    if (status == PAM_SUCCESS)
        status = pam_authenticate(handle, PAM_SILENT | PAM_DISALLOW_NULL_AUTHTOK);
    if (status == PAM_SUCCESS)
        status = pam_acct_mgmt(handle, PAM_SILENT);
    pam_end(handle, status);
    const passwd* account = status == PAM_SUCCESS ? getpwnam(attempt.name.c_str()) : nullptr;
    return account != nullptr ? std::optional(account->pw_uid) : std::nullopt;
}

} // namespace

std::optional<uid_t> owner_of_connection(const std::string& from, int from_port, const std::string& to,
                                         int to_port) {
    struct {
        nlmsghdr header;
        inet_diag_req_v2 body;
    } question{};
    question.header = {sizeof question, SOCK_DIAG_BY_FAMILY, NLM_F_REQUEST};
    const int family = from.find(':') != std::string::npos ? AF_INET6 : AF_INET;
    question.body.sdiag_family = static_cast<uint8_t>(family);
    question.body.sdiag_protocol = IPPROTO_TCP;
    inet_diag_sockid& ends = question.body.id;
    ends.idiag_sport = htons(static_cast<uint16_t>(from_port));
    ends.idiag_dport = htons(static_cast<uint16_t>(to_port));
    ends.idiag_cookie[0] = ends.idiag_cookie[1] = INET_DIAG_NOCOOKIE;
    struct {
        nlmsghdr header;
        inet_diag_msg body;
    } answer{};
    const Descriptor kernel(socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_SOCK_DIAG));
    if (inet_pton(family, from.c_str(), &ends.idiag_src) != 1 ||
        inet_pton(family, to.c_str(), &ends.idiag_dst) != 1 ||
        send(kernel.get(), &question, sizeof question, 0) < 0 ||
        recv(kernel.get(), &answer, sizeof answer, MSG_DONTWAIT) != sizeof answer)
        return std::nullopt;
    // A socket that its owner has closed is reported as root's, and where there is none the kernel offers a
    // listener.
    if (answer.header.nlmsg_type != SOCK_DIAG_BY_FAMILY || answer.body.idiag_inode == 0 ||
        answer.body.idiag_state == TCP_LISTEN)
        return std::nullopt;
    return answer.body.idiag_uid;
}

std::optional<uid_t> Logins::user_of(const std::string& authorization, const std::string& host) {
    constexpr std::string_view scheme = "Basic ";
    constexpr std::chrono::seconds good_for{30};
    constexpr std::chrono::minutes known_for{5};
    if (!authorization.starts_with(scheme))
        return std::nullopt;
    static const std::string salt = std::to_string(std::random_device()()) + std::to_string(std::random_device()());
    const std::string key = digest(salt + host + " " + authorization);
    const auto now = std::chrono::system_clock::now();
    const auto age = [&](const Session& session) { return std::chrono::abs(now - session.checked); };
    bool known = false;
    {
        const std::lock_guard lock(sessions_mutex_);
        std::erase_if(sessions_, [&](const auto& entry) { return age(entry.second) > known_for; });
        if (const auto found = sessions_.find(key); found != sessions_.end()) {
            Session& session = found->second;
            // While one request waits for PAM, a stop need not.
            if (age(session) < (session.being_checked ? 2 * good_for : good_for))
                return session.user;
            known = session.being_checked = true;
        }
    }
    const auto turn = known ? std::unique_lock<std::mutex>() : std::unique_lock(guessing_);
    Attempt attempt = attempt_in(authorization.c_str() + scheme.size());
    const std::optional<uid_t> user = check_password(attempt, host);
    if (const std::lock_guard lock(sessions_mutex_); user)
        sessions_[key] = {*user, std::chrono::system_clock::now()};
    else
        sessions_.erase(key);
    std::this_thread::sleep_for(attempt.penalty);
    return user;
}

} // namespace burin::workshop
