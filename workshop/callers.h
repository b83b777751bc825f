#pragma once

#include <sys/types.h>

#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <string>

// Who is asking. All that the page does for somebody is done as that user.
namespace burin::workshop {

/// The user who has the other end of a TCP connection within this computer, as the kernel knows it.
std::optional<uid_t> owner_of_connection(const std::string& from, int from_port, const std::string& to,
                                         int to_port);

/// Checks names and passwords as cupsd does, through PAM's service "cups".
class Logins {
public:
    /// From an Authorization header.
    std::optional<uid_t> user_of(const std::string& authorization);

private:
    struct Session {
        uid_t user;
        std::chrono::steady_clock::time_point used;
    };

    std::mutex sessions_mutex_;
    std::map<std::string, Session> sessions_;
    std::mutex checking_; ///< One at a time, so that PAM's delay slows all guessing.
};

} // namespace burin::workshop
