#pragma once

#include "backends/scheduler/print_job.h"
#include "filters/convert.h"
#include "workshop/exchange.h"

// The routes for jobs.
namespace burin::workshop {

/// The queue that a job would run on. For a class, it is the member that last had the job.
const InstalledQueue& queue_for(const PrintJob& job, const std::vector<InstalledQueue>& queues);
std::string all_materials_text();
/// Changes with anything that could change what the queue makes of a job.
std::string revision_of(const InstalledQueue& installed, const std::string& materials);
Json job_state(const PrintJob& job, const InstalledQueue& installed, const std::string& materials);

/// A job with all that it depends on, as they are now.
struct OpenJob {
    /// Refuses a user whom CUPS would not give the drawing.
    explicit OpenJob(const std::string& number);

    PrintJob job;
    InstalledQueue installed;
    std::string materials = all_materials_text();
    std::vector<PrintedDocument> documents;
};

/// What the queue's filter would make of a job.
struct MadeJob {
    explicit MadeJob(const OpenJob& open);

    std::optional<Resolution> resolution; ///< Absent if the options are wrong.
    std::vector<Job> parts;               ///< One for each document, and none if the job is refused.
    std::vector<Notice> notices;
    std::string fingerprint;
    std::string shown; ///< Stands for the job, its queue and its bytes together.
};

/// Empty for all pages.
std::string ranges_in_words(const PageRanges& ranges);
int job_number(const std::string& text);
Json view_of(const OpenJob& open, const MadeJob& made, const Question& question);

Json get_view(const std::string& number, const Question& question);
Json get_original(const std::string& number, const Question& question);
Json post_trace(const std::string& number, const Question& question);
Json post_options(const std::string& number, const Question& question);
Json post_release(const std::string& number, const Question& question);
Json post_hold(const std::string& number, const Question& question);
Json post_cancel(const std::string& number, const Question& question);
Json post_move(const std::string& number, const Question& question);
Json post_again(const std::string& number, const Question& question);

} // namespace burin::workshop
