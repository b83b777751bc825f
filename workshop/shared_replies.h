#pragma once

#include "workshop/worker.h"

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <optional>

// What keeps many pages from costing more than one. Nothing is shared between users, whose rights differ.
namespace burin::workshop {

/// The pages of one user share one look at cupsd.
class SharedStates {
public:
    /// Throws once the look has taken `patience` seconds, so that a page keeps its connections free for a stop.
    Reply get(uid_t user, std::optional<int64_t> patience);

private:
    struct Entry {
        /// The look has these three to itself until it is ready.
        std::unique_ptr<Worker> worker;
        std::chrono::steady_clock::time_point started, answered;

        std::chrono::steady_clock::time_point asked;
        std::shared_future<Reply> look;
    };

    static Reply look_for(uid_t user, Entry& entry);

    std::mutex mutex_;
    std::map<uid_t, Entry> entries_;
};

/// When a job changes, every page that shows it asks for its view at once. It is made only once.
class SharedViews {
public:
    /// A question that names the job's `revision` gets a view of that revision, if one is being made or was made
    /// a moment ago. All others go to `ask`.
    Reply get(uid_t user, const Question& question, const std::function<Reply()>& ask);

private:
    struct Entry {
        int being_made = 0;
        std::chrono::steady_clock::time_point made;
        Reply reply;
    };

    std::mutex mutex_;
    std::condition_variable finished_;
    /// By user, job and sheet.
    std::map<std::tuple<uid_t, std::string, std::string>, Entry> entries_;
};

} // namespace burin::workshop
