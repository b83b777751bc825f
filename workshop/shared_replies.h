#pragma once

#include "workshop/worker.h"

#include <condition_variable>
#include <functional>
#include <mutex>

// What keeps many pages from costing more than one. Nothing is shared between users, whose rights differ.
namespace burin::workshop {

/// The pages of one user share one look at cupsd.
class SharedStates {
public:
    Reply get(uid_t user);

private:
    struct Entry {
        std::mutex mutex;
        std::unique_ptr<Worker> worker;
        std::chrono::steady_clock::time_point started, asked;
        Reply reply;
    };

    Entry& entry_of(uid_t user);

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
