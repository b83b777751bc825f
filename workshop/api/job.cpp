#include "workshop/api/job.h"

#include "common/messages/text.h"
#include "filters/printed.h"
#include "rasterizer/scene/limits.h"

#include <nlohmann/json.hpp>

namespace burin::workshop {
namespace {

std::string job_revision(const PrintJob& job, const InstalledQueue& installed, const std::string& materials) {
    OptionValues options = job.has_ended() ? OptionValues() : job.options;
    std::erase_if(options, [](const auto& option) { return option.first == shown_option; });
    return digest(compact({job.uuid, job.title, job.documents, options, revision_of(installed, materials)}));
}

Job job_of_document(const PrintedDocument& document, const Settings& settings, Report& report) {
    if (document.type != "application/vnd.cups-raw")
        return job_of_printed(document.bytes, document.type, settings, report);
    if (!settings.machine.allow_raw)
        throw Error("not-allowed"_code, "This queue does not take raw jobs. Print the drawing itself.");
    return job_of_bytes(document.bytes, settings);
}

} // namespace

const InstalledQueue& queue_for(const PrintJob& job, const std::vector<InstalledQueue>& queues) {
    const InstalledQueue* found = nullptr;
    for (const InstalledQueue& queue : queues)
        if (same_ignoring_case(queue.name, job.queue) || (std::ranges::count(queue.classes, job.queue) > 0 &&
                                                          (found == nullptr || queue.name == job.account.queue)))
            found = &queue;
    if (found == nullptr)
        throw Error("no-such-job"_code, "Job {} is not on one of Burin's queues.", job.id);
    return *found;
}

std::string all_materials_text() {
    std::vector<std::string> texts;
    for (const Material& material : all_materials(texts))
        texts.push_back(material.name + material_text(material));
    return joined(texts, "\n");
}

std::string revision_of(const InstalledQueue& installed, const std::string& materials) {
    return digest(compact(
        {installed.name, installed.queue.model->id, installed.device, installed.queue.defaults, materials}));
}

Json job_state(const PrintJob& job, const InstalledQueue& installed, const std::string& materials) {
    Json state = as_json(job);
    state["machine"] = installed.name;
    state["fingerprint"] = job.account.fingerprint;
    state["revision"] = job_revision(job, installed, materials);
    return state;
}

std::string ranges_in_words(const PageRanges& ranges) {
    std::vector<std::string> parts;
    for (const auto& [first, last] : ranges)
        parts.push_back(
            first == last
                ? std::to_string(first)
                : fmt::format("{}-{}", first, last == std::numeric_limits<int>::max() ? "" : std::to_string(last)));
    return parts == std::vector<std::string>{"1-"} ? "" : joined(parts, ",");
}

int job_number(const std::string& text) {
    const int64_t number = parse_integer(text).value_or(0);
    if (number < 1 || number > std::numeric_limits<int>::max())
        throw Error("no-such-job"_code, "{} is not the number of a job.", in_quotes(text));
    return static_cast<int>(number);
}

OpenJob::OpenJob(const std::string& number)
    : job(find_job(job_number(number))), installed(queue_for(job, installed_queues())) {
    try {
        documents = documents_of(job, limits::file_bytes);
    } catch (const Error& error) {
        if (error.notice().code != "forbidden"_code)
            throw;
        throw Error("forbidden"_code,
                    "Job {} is somebody else's. Only its owner and the group lpadmin may see or change it.",
                    job.id);
    }
}

MadeJob::MadeJob(const OpenJob& open) {
    Report report;
    try {
        Settings& settings =
            resolution.emplace(resolve(open.installed.queue, open.job.options, Origin::Cups, report)).settings;
        settings.title = short_title(open.job.title);
        if (open.documents.size() > 1 && !settings.machine.family->files_add_up)
            throw Error("several-pages"_code, "The job has several documents. Print them one at a time.");
        Spool bytes;
        for (const PrintedDocument& document : open.documents)
            bytes.append(parts.emplace_back(job_of_document(document, settings, report)).program.bytes.view());
        fingerprint = burin::fingerprint(bytes.view(), open.installed.device);
        shown = digest(fingerprint + job_revision(open.job, open.installed, open.materials));
    } catch (const std::exception& error) {
        parts.clear();
        report.add(explain(error));
    }
    notices = report.notices();
}

} // namespace burin::workshop
