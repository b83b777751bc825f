#pragma once

#include "backends/scheduler/account.h"

#include <span>
#include <string>
#include <string_view>

namespace burin {

/// What CUPS tells a backend about a job.
struct CupsJob {
    std::string id;
    std::string user;
    std::string title;
    std::string uuid;
    std::string queue;
    std::string device;
    bool reprinted = false;
    bool wants_hold = false;
    std::string shown; ///< See `shown_option`.

    std::string name() const;
};

/// Outside CUPS, a job's number could be that of any job.
bool runs_under_cups();
/// A fault of the computer, such as a full disk, loses no job.
int status_after(const Notice& refusal);

/// Leaves it with the job, for `burin jobs` and the workshop page.
void keep_account(const CupsJob& job, const JobAccount& account);

/// With no arguments but its name, lists devices. Otherwise JOB USER TITLE COPIES OPTIONS [FILE] is a job to send.
/// Returns the status that tells CUPS what to do with the job; never one that makes it try again after a byte has
/// left.
int run_backend(std::string_view scheme, std::span<char*> arguments);

} // namespace burin
