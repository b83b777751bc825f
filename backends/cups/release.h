#pragma once

#include "backends/cups/backend.h"
#include "backends/cups/journal.h"
#include "backends/device_record.h"
#include "backends/scheduler/jobs.h"

namespace burin {

/// Whether somebody has released a job. That cupsd runs it again proves nothing: it does so after a reprint, a
/// crash and a change to the queue. The proof is cupsd's own event for the release, and each is used once.
class Release {
public:
    /// Uses up the proof, if there is any.
    Release(const CupsJob& job, const Journal& journal);

    /// Whether the job has ever been held.
    bool needed() const { return entry_.held; }
    bool given() const { return given_; }
    bool answers(const Trouble& trouble) const;
    /// The member of a class that the job was held for, if it was for one.
    const std::string& queue() const { return entry_.queue; }
    /// Whether the job has gone round its class for this long, and each member has had its turn.
    bool has_gone_round(double seconds) const;

    /// Returns what the user must know if a release could not be noticed.
    std::string hold(const std::optional<Trouble>& trouble, const std::string& queue);
    /// The job goes to another member, and its release with it.
    void pass_on();
    /// The same for the member that it was held for. False if cupsd refuses.
    bool move_to_its_queue();

private:
    struct Entry {
        bool held = false;
        int64_t subscription = 0;
        int64_t used = 0; ///< The last event that was taken for proof.
        bool carried = false;
        int64_t since = 0;
        std::string trouble;
        std::string queue;
        std::string first; ///< The member that first passed it on.
    };

    void save() const;

    const CupsJob& job_;
    const Journal& journal_;
    OwnedJob owned_;
    Entry entry_;
    bool given_ = false;
    int64_t started_ = std::time(nullptr);
};

} // namespace burin
