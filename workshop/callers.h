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
    /// From an Authorization header, and the address that it came from. A login that is in use is checked again
    /// every 30 s.
    std::optional<uid_t> user_of(const std::string& authorization, const std::string& host);

private:
    struct Session {
        uid_t user;
        std::chrono::system_clock::time_point checked; ///< This clock goes on while the computer sleeps.
        bool being_checked = false;
    };

    std::mutex sessions_mutex_;
    std::map<std::string, Session> sessions_;
    std::mutex guessing_; ///< New logins go one at a time, so that PAM's delay slows all guessing.
};

} // namespace burin::workshop
