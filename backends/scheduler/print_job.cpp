#include "backends/scheduler/print_job.h"

#include "backends/scheduler/ipp.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/files.h"

#include <nlohmann/json.hpp>

namespace burin {
namespace {

std::string job_resource(int id) {
    return fmt::format("/jobs/{}", id);
}

bool had_begun(const PrintJob& job) {
    // Earlier releases left nothing to go by but this, their own last message.
    return job.account.version < 2 ? contains(job.message, " had been sent") : job.account.begun;
}

JobOutcome outcome_of(int64_t state, const PrintJob& job) {
    const std::vector<Notice>& notices = job.account.notices;
    switch (state) {
    case IPP_JSTATE_HELD: return JobOutcome::Held;
    case IPP_JSTATE_PROCESSING: return job.account.sending ? JobOutcome::Running : JobOutcome::Waiting;
    case IPP_JSTATE_COMPLETED: return job.account.stored ? JobOutcome::Stored : JobOutcome::Done;
    case IPP_JSTATE_CANCELED:
    case IPP_JSTATE_ABORTED:
        return !notices.empty() && notices[0].level == Level::Error ? JobOutcome::Refused
               : had_begun(job)                                     ? JobOutcome::BrokenOff
                                                                    : JobOutcome::Cancelled;
    default: return JobOutcome::Waiting;
    }
}

PrintJob job_from(ipp::Attributes all) {
    const auto number = [&](const char* name) { return parse_integer(all[name]).value_or(0); };
    PrintJob job{.id = static_cast<int>(number("job-id")),
                 .uuid = all["job-uuid"],
                 .queue = printable(unescaped(split(all["job-printer-uri"], '/').back()).value_or("")),
                 .user = printable(all["job-originating-user-name"]),
                 .title = printable(all["job-name"]),
                 .message = printable(all["job-printer-state-message"], 1024),
                 .percent = static_cast<int>(number("job-media-progress")),
                 .created = number("time-at-creation"),
                 .started = number("time-at-processing"),
                 .documents = static_cast<int>(number("number-of-documents")),
                 .account = JobAccount::from_text(all[account_attribute])};
    job.outcome = outcome_of(number("job-state"), job);
    if (number("job-state") == IPP_JSTATE_PROCESSING && !job.account.wait.text.empty())
        job.wait = job.account.wait;
    // Until the backend has gone, CUPS 2.4.2 gives the first of these reasons, and 2.4.10 keeps the second.
    const std::string reason = all["job-state-reasons"];
    job.winding_down = job.has_ended() && job.account.sending &&
                       (reason == "processing-to-stop-point" || reason == "job-printing");
    if (job.outcome == JobOutcome::Held && !job.account.message.empty())
        job.message = job.account.message;
    // cupsd holds a job while its documents arrive.
    if (job.outcome == JobOutcome::Held && reason == "job-incoming")
        job.outcome = JobOutcome::Waiting;
    for (auto& [name, value] : all)
        if (!value.empty() &&
            std::ranges::none_of(
                std::array{"job-", "time-at-", "date-time-at-", "document-", "number-of-", "printer-uri"},
                [&own = name](const char* prefix) { return own.starts_with(prefix); }))
            job.options.emplace_back(name, std::move(value));
    return job;
}

std::vector<PrintJob> jobs_in(ipp::Request request, bool ended = false) {
    // In a list of jobs that have ended, "all" is only what cupsd has in memory. It loads the rest if that is
    // named.
    ipp::ask_for(request,
                 ended ? std::vector<const char*>{"job-id", "job-uuid", "job-printer-uri",
                                                  "job-originating-user-name", "job-name", "job-state",
                                                  "job-printer-state-message", "time-at-creation",
                                                  "time-at-processing", "number-of-documents", account_attribute}
                       : std::vector<const char*>{"all"});
    const ipp::Request response = ipp::exchange(std::move(request));
    std::vector<ipp::Attributes> groups(1);
    for (ipp_attribute_t* each = ippFirstAttribute(response.get()); each != nullptr;
         each = ippNextAttribute(response.get())) {
        const std::string name = ippGetName(each) != nullptr ? ippGetName(each) : "";
        if (ippGetGroupTag(each) != IPP_TAG_JOB) {
            groups.emplace_back();
        } else if (name == "media-col") {
            groups.back()["media-type"] =
                ipp::text_of(ippFindAttribute(ippGetCollection(each, 0), "media-type", IPP_TAG_ZERO), 0);
        } else {
            std::vector<std::string> values(static_cast<size_t>(ippGetCount(each)));
            for (size_t i = 0; i < values.size(); ++i)
                values[i] = ipp::text_of(each, static_cast<int>(i));
            groups.back()[name] = joined(values, name == account_attribute ? "" : ",");
        }
    }
    std::vector<PrintJob> jobs;
    for (ipp::Attributes& group : groups)
        if (group.contains("job-id"))
            jobs.push_back(job_from(std::move(group)));
    return jobs;
}

void add_options(const ipp::Request& request, const OptionValues& options) {
    cups_option_t* list = nullptr;
    int count = 0;
    for (const auto& [name, value] : options)
        count = cupsAddOption(name.c_str(), value.c_str(), count, &list);
    cupsEncodeOptions2(request.get(), count, list, IPP_TAG_JOB);
    cupsFreeOptions(count, list);
}

void send_document(int id, const PrintedDocument& document, bool last) {
    ipp::Request request = ipp::request_for(IPP_OP_SEND_DOCUMENT, job_resource(id));
    ipp::add_text(request, IPP_TAG_OPERATION, IPP_TAG_MIMETYPE, "document-format",
                  document.type.empty() ? CUPS_FORMAT_AUTO : document.type);
    ippAddBoolean(request.get(), IPP_TAG_OPERATION, "last-document", last ? 1 : 0);
    ipp::perform(std::move(request), "/jobs/", file_holding(document.bytes).get());
}

} // namespace

std::string_view outcome_name(JobOutcome outcome) {
    constexpr std::array names{"waiting", "held",    "running",    "stored",
                               "done",    "refused", "broken-off", "cancelled"};
    return names.at(static_cast<size_t>(outcome));
}

Json as_json(const PrintJob& job) {
    return {{"id", job.id},
            {"queue", job.queue},
            {"user", job.user},
            {"title", job.title},
            {"outcome", outcome_name(job.outcome)},
            {"message", job.message},
            {"wait", job.wait ? Json{{"reasons", job.wait->reasons}, {"text", job.wait->text}} : Json()},
            {"percent", job.percent},
            {"seconds", job.account.seconds},
            {"created", job.created},
            {"started", job.started},
            {"notices", as_json(job.account.notices)}};
}

std::vector<PrintJob> jobs_of(const std::string& queue, int most_ended) {
    std::map<int, PrintJob> found;
    // In this order, a job that ends meanwhile is seen twice, and not missed.
    for (const bool ended : {false, true}) {
        ipp::Request request = ipp::request_for(IPP_OP_GET_JOBS, "/printers/" + queue);
        if (ended) {
            ipp::add_text(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "which-jobs", "completed");
            ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_INTEGER, "limit", most_ended);
        }
        for (PrintJob& job : jobs_in(std::move(request), ended))
            // A queue lists the job that it is running for a class too.
            if (same_ignoring_case(job.queue, queue))
                found[job.id] = std::move(job);
    }
    std::vector<PrintJob> jobs;
    jobs.reserve(found.size());
    for (auto& entry : found)
        jobs.push_back(std::move(entry.second));
    return jobs;
}

std::vector<PrintJob> jobs_of(const std::vector<InstalledQueue>& queues, int most_ended) {
    std::set<std::string> names;
    for (const InstalledQueue& queue : queues) {
        names.insert(queue.name);
        names.insert(queue.classes.begin(), queue.classes.end());
    }
    std::vector<PrintJob> jobs;
    for (const std::string& name : names)
        std::ranges::move(jobs_of(name, most_ended), std::back_inserter(jobs));
    std::ranges::sort(jobs, {}, &PrintJob::id);
    return jobs;
}

PrintJob find_job(int id) {
    std::vector<PrintJob> jobs = jobs_in(ipp::request_for(IPP_OP_GET_JOB_ATTRIBUTES, job_resource(id)));
    if (jobs.empty())
        throw Error("no-such-job"_code, "CUPS has no job {}. `burin jobs` lists those that it has.", id);
    return std::move(jobs[0]);
}

std::vector<PrintedDocument> documents_of(const PrintJob& job, size_t most_bytes) {
    std::vector<PrintedDocument> documents;
    for (int number = 1; number <= std::max(1, job.documents); ++number) {
        ipp::Request request = ipp::request_for(IPP_OP_CUPS_GET_DOCUMENT, job_resource(job.id));
        ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_INTEGER, "document-number", number);
        const Descriptor file = unnamed_file();
        const ipp::Request response = ipp::exchange(std::move(request), "/", -1, file.get());
        ipp_attribute_t* type = ippFindAttribute(response.get(), "document-format", IPP_TAG_MIMETYPE);
        if (type == nullptr)
            throw Error(
                "no-such-job"_code,
                "CUPS does not have the drawing of job {}. It keeps them for a day, unless PreserveJobFiles "
                "says otherwise. Print it again.",
                job.id);
        documents.push_back({read_file(file.path(), most_bytes), ipp::text_of(type, 0)});
    }
    return documents;
}

int submit_job(const std::string& queue, const std::string& title, const OptionValues& options,
               const std::vector<PrintedDocument>& documents) {
    constexpr size_t longest_title = 240;
    if (std::ranges::any_of(documents, [](const PrintedDocument& each) { return each.bytes.empty(); }))
        throw Error("damaged"_code, "The file is empty. Save or export the drawing again.");
    ipp::Request request = ipp::request_for(IPP_OP_CREATE_JOB, "/printers/" + queue);
    ipp::add_text(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "job-name",
                  title.empty() ? "Untitled" : printable(title, longest_title));
    add_options(request, options);
    int id = 0;
    for (ipp::Attributes& made : ipp::perform(std::move(request), "/printers/" + queue))
        id = static_cast<int>(parse_integer(made["job-id"]).value_or(id));
    try {
        for (const PrintedDocument& document : documents)
            send_document(id, document, &document == &documents.back());
    } catch (const Error&) {
        // Otherwise cupsd would run the documents that it has, after a while.
        cupsCancelJob(queue.c_str(), id);
        throw;
    }
    return id;
}

void set_job_options(int id, const OptionValues& options) {
    ipp::Request request = ipp::request_for(IPP_OP_SET_JOB_ATTRIBUTES, job_resource(id));
    add_options(request, options);
    ipp::perform(std::move(request), "/jobs/");
}

void hold_job(int id) {
    ipp::perform(ipp::request_for(IPP_OP_HOLD_JOB, job_resource(id)), "/jobs/");
}

void cancel_job(int id) {
    ipp::perform(ipp::request_for(IPP_OP_CANCEL_JOB, job_resource(id)), "/jobs/");
}

void move_job(int id, const std::string& queue) {
    ipp::Request request = ipp::request_for(IPP_OP_CUPS_MOVE_JOB, job_resource(id));
    ipp::add_text(request, IPP_TAG_JOB, IPP_TAG_URI, "job-printer-uri", ipp::uri_of("/printers/" + queue));
    ipp::perform(std::move(request), "/jobs/");
}

} // namespace burin
