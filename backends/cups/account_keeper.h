#pragma once

#include "backends/cups/backend.h"

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>

namespace burin {

/// Brings a running job's account to cupsd, from a thread of its own, so that a cupsd that is slow or away never
/// holds up the machine. It tries until cupsd has the latest.
class AccountKeeper {
public:
    explicit AccountKeeper(const CupsJob& job);
    AccountKeeper(const AccountKeeper&) = delete;
    AccountKeeper& operator=(const AccountKeeper&) = delete;
    ~AccountKeeper();

    void post(const JobAccount& account);
    /// Waits a few seconds at most for one try at what has been posted.
    void flush();

private:
    struct Mailbox {
        std::mutex mutex;
        std::condition_variable changed;
        std::optional<JobAccount> latest;
        uint64_t posted = 0;
        uint64_t tried = 0;
        bool closed = false;
    };

    static void deliver_all(const CupsJob& job, Mailbox& box);

    std::shared_ptr<Mailbox> box_ = std::make_shared<Mailbox>(); ///< The thread may outlive this.
};

} // namespace burin
