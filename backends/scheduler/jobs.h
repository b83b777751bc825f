#pragma once

#include "backends/scheduler/account.h"

// Jobs on the CUPS server.
namespace burin {

struct HeldJob {
    int id = 0;
    std::string user;
    std::string title;
};

/// Of a queue or a class.
std::vector<HeldJob> held_jobs(const std::string& queue);
void release_job(int id);
bool is_paused(const std::string& queue);

/// A job, for one who acts in its owner's name.
class OwnedJob {
public:
    enum class State { Gone, Held, Active, Ended };

    /// Why the job last became ready to print.
    struct Cause {
        enum class Kind { Unknown, Released, PassedOn };

        Kind kind = Kind::Unknown;
        int64_t number = 0; ///< It grows from one event to the next.
    };

    OwnedJob(std::string id, std::string uuid, std::string owner)
        : id_(std::move(id)), uuid_(std::move(uuid)), owner_(std::move(owner)) {}

    State state() const;
    void release() const;
    /// Empty if cupsd is away.
    JobAccount account() const;
    /// False if cupsd is away, or refuses.
    bool keep(const JobAccount& account) const;
    /// cupsd ends the backend that has the job, and offers the job to that queue.
    void move_to(const std::string& queue) const;

    /// Has cupsd keep the job's events, and returns the subscription's number. It ends with the job, so a job that
    /// is cancelled and reprinted has none. Events do not outlast cupsd.
    int64_t subscribe() const;
    void unsubscribe(int64_t subscription) const;
    Cause last_cause(int64_t subscription) const;

private:
    std::string id_, uuid_, owner_;
};

} // namespace burin
