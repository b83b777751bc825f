#pragma once

#include "backends/scheduler/account.h"
#include "backends/scheduler/scheduler.h"
#include "common/messages/json.h"

// Jobs as their users see them. All of this is done in the name of whoever runs it, with that user's rights.
namespace burin {

enum class JobOutcome { Waiting, Held, Running, Stored, Done, Refused, BrokenOff, Cancelled };

/// Public: JSON has them.
std::string_view outcome_name(JobOutcome outcome);

struct PrintJob {
    int id = 0;
    std::string uuid;
    std::string queue; ///< Or class.
    std::string user;  ///< CUPS may hide this and the title from others.
    std::string title;
    JobOutcome outcome = JobOutcome::Waiting;
    std::string message;
    int percent = 0;     ///< Of its bytes, while it is being sent.
    int64_t created = 0; ///< Since 1970.
    int64_t started = 0;
    int documents = 0;
    OptionValues options; ///< As the filter gets them. A list has none for a job that has ended.
    JobAccount account;
    std::optional<Obstacle> wait; ///< What its sender is waiting for now.
    /// After a cancel, its sender has not yet had its last word. Otherwise it means nothing.
    bool winding_down = false;

    /// A refused job may be held too, so that it can be mended.
    bool is_refused() const {
        return !account.notices.empty() && account.notices[0].level == Level::Error &&
               (outcome != JobOutcome::Held || account.notices[0].code != "system"_code);
    }
    bool has_ended() const { return outcome > JobOutcome::Running; }
};

Json as_json(const PrintJob& job);

/// Those of a queue or class that have not ended, and the latest that have. The oldest comes first.
std::vector<PrintJob> jobs_of(const std::string& queue, int most_ended);
/// The same for these queues and their classes.
std::vector<PrintJob> jobs_of(const std::vector<InstalledQueue>& queues, int most_ended);
PrintJob find_job(int id);

struct PrintedDocument {
    std::string bytes;
    std::string type; ///< Empty to let CUPS find out.
};

std::vector<PrintedDocument> documents_of(const PrintJob& job, size_t most_bytes);
/// Returns the new job's number.
int submit_job(const std::string& queue, const std::string& title, const OptionValues& options,
               const std::vector<PrintedDocument>& documents);
void set_job_options(int id, const OptionValues& options);
void hold_job(int id);
void cancel_job(int id);
void move_job(int id, const std::string& queue);

} // namespace burin
