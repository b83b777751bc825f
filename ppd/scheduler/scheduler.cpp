#include "ppd/scheduler/scheduler.h"

#include "common/error.h"
#include "common/files.h"
#include "common/handle.h"
#include "common/text.h"

#include <cups/cups.h>
#include <unistd.h>

#include <map>

namespace burin {
namespace {

using Ipp = Handle<ipp_t, ippDelete>;
/// The first value of each attribute of one printer or job.
using Attributes = std::map<std::string, std::string>;

std::string uri_of(const std::string& resource) {
    std::array<char, HTTP_MAX_URI> uri{};
    httpAssembleURI(HTTP_URI_CODING_ALL, uri.data(), uri.size(), "ipp", nullptr, "localhost", 0, resource.c_str());
    return uri.data();
}

void add_text(const Ipp& request, ipp_tag_t group, ipp_tag_t type, const char* name, const std::string& value) {
    ippAddString(request.get(), group, type, name, nullptr, value.c_str());
}

Ipp request_for(ipp_op_t operation, const std::string& resource) {
    Ipp request(ippNewRequest(operation));
    add_text(request, IPP_TAG_OPERATION, IPP_TAG_URI, resource.starts_with("/jobs/") ? "job-uri" : "printer-uri",
             uri_of(resource));
    add_text(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", cupsUser());
    return request;
}

void ask_for(const Ipp& request, const std::vector<const char*>& names) {
    ippAddStrings(request.get(), IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  static_cast<int>(names.size()), nullptr, names.data());
}

/// An empty list is reported as not found, so only a change takes that for a failure.
std::vector<Attributes> perform(Ipp request, const std::string& resource = "/", const char* file = nullptr) {
    const Ipp response(cupsDoFileRequest(CUPS_HTTP_DEFAULT, request.release(), resource.c_str(), file));
    const ipp_status_t status = cupsLastError();
    if (status == IPP_STATUS_ERROR_FORBIDDEN || status == IPP_STATUS_ERROR_NOT_AUTHORIZED ||
        status == IPP_STATUS_ERROR_CUPS_AUTHENTICATION_CANCELED)
        throw Error("queue"_code,
                    "CUPS does not allow you to do that. Run it with sudo, or join the group lpadmin.");
    if (!response)
        throw Error("queue"_code, "Cannot reach CUPS at {}. Start it with `sudo systemctl start cups`.",
                    printable(cupsServer()));
    if (status > IPP_STATUS_OK_CONFLICTING && (status != IPP_STATUS_ERROR_NOT_FOUND || resource != "/"))
        throw Error("queue"_code, "CUPS refused: {}", printable(cupsLastErrorString()));
    std::vector<Attributes> groups(1);
    for (ipp_attribute_t* each = ippFirstAttribute(response.get()); each != nullptr;
         each = ippNextAttribute(response.get())) {
        const char* text = ippGetString(each, 0, nullptr);
        const int number =
            ippGetValueTag(each) == IPP_TAG_BOOLEAN ? ippGetBoolean(each, 0) : ippGetInteger(each, 0);
        if (ippGetName(each) == nullptr)
            groups.emplace_back();
        else if (ippGetGroupTag(each) != IPP_TAG_OPERATION)
            groups.back()[ippGetName(each)] = text != nullptr ? text : std::to_string(number);
    }
    std::erase(groups, Attributes());
    return groups;
}

std::vector<Attributes> all_printers() {
    Ipp request = request_for(IPP_OP_CUPS_GET_PRINTERS, "/");
    ask_for(request, {"printer-name", "device-uri", "printer-state", "printer-state-message", "printer-is-shared",
                      "printer-error-policy", "printer-make-and-model"});
    return perform(std::move(request));
}

std::string fetch_ppd(const std::string& name) {
    constexpr size_t largest_ppd = size_t{16} << 20U;
    const Descriptor file = unnamed_file();
    if (cupsGetFd(CUPS_HTTP_DEFAULT, ("/printers/" + name + ".ppd").c_str(), file.get()) != HTTP_STATUS_OK)
        return {};
    return read_file(fmt::format("/proc/self/fd/{}", file.get()), largest_ppd);
}

std::string current_ppd(const Queue& queue) {
    std::vector<std::string> unreadable;
    return write_ppd(queue, all_materials(unreadable));
}

Ipp change_request(const std::string& name, const std::string& device, bool shared) {
    Ipp request = request_for(IPP_OP_CUPS_ADD_MODIFY_PRINTER, "/printers/" + name);
    add_text(request, IPP_TAG_PRINTER, IPP_TAG_URI, "device-uri", device);
    ippAddBoolean(request.get(), IPP_TAG_PRINTER, "printer-is-shared", shared ? 1 : 0);
    return request;
}

void send_with_ppd(Ipp request, const Queue& queue) {
    const TemporaryFolder folder;
    write_file(folder.path() / "queue.ppd", current_ppd(queue));
    perform(std::move(request), "/admin/", (folder.path() / "queue.ppd").c_str());
}

} // namespace

std::vector<InstalledQueue> installed_queues() {
    std::vector<InstalledQueue> queues;
    for (Attributes& printer : all_printers()) {
        if (!contains(printer["printer-make-and-model"], "Burin"))
            continue;
        if (const std::string ppd = fetch_ppd(printer["printer-name"]); is_burin_ppd(ppd))
            queues.push_back({printer["printer-name"], printer["device-uri"], ppd,
                              printable(printer["printer-state-message"]), printer["printer-error-policy"],
                              printer["printer-state"] == std::to_string(IPP_PSTATE_STOPPED),
                              printer["printer-is-shared"] == "1", read_ppd(ppd)});
    }
    return queues;
}

InstalledQueue find_queue(const std::string& name) {
    std::vector<std::string> names;
    for (InstalledQueue& queue : installed_queues()) {
        if (same_ignoring_case(queue.name, name))
            return std::move(queue);
        names.push_back(queue.name);
    }
    throw Error("queue"_code, "There is no Burin queue {}. {}", in_quotes(name),
                names.empty() ? "Make one with `burin queue add`." : "There are: " + joined(names, ", ") + ".");
}

bool queue_exists(const std::string& name) {
    std::vector<Attributes> printers = all_printers();
    return std::ranges::any_of(
        printers, [&](Attributes& printer) { return same_ignoring_case(printer["printer-name"], name); });
}

void add_queue(const std::string& name, const Queue& queue, const std::string& device, bool shared) {
    constexpr size_t longest_name = 127;
    if (name.empty() || name.size() > longest_name || name != printable(name) ||
        name.find_first_of(" /\\?'\"#@%") != std::string::npos)
        throw UsageError("{} cannot name a queue. Use letters, digits, dashes and underscores.", in_quotes(name));
    Ipp request = change_request(name, device, shared);
    add_text(request, IPP_TAG_PRINTER, IPP_TAG_NAME, "printer-error-policy", "abort-job");
    add_text(request, IPP_TAG_PRINTER, IPP_TAG_TEXT, "printer-info",
             fmt::format("{} {}", queue.model->maker, queue.model->name));
    ippAddBoolean(request.get(), IPP_TAG_PRINTER, "printer-is-accepting-jobs", 1);
    ippAddInteger(request.get(), IPP_TAG_PRINTER, IPP_TAG_ENUM, "printer-state", IPP_PSTATE_IDLE);
    send_with_ppd(std::move(request), queue);
}

void update_queue(const InstalledQueue& installed) {
    send_with_ppd(change_request(installed.name, installed.device, installed.shared), installed.queue);
}

bool has_stale_ppd(const InstalledQueue& installed) {
    const auto offers = [](const std::string& ppd) {
        std::vector<std::string> lines = split(ppd, '\n');
        std::erase_if(lines, [](const std::string& line) {
            return std::ranges::none_of(
                std::array{"*FileVersion", "*OpenUI", "*cupsFilter", "*Material ", "*PaperDimension"},
                [&](const char* key) { return line.starts_with(key); });
        });
        return lines;
    };
    return offers(installed.ppd) != offers(current_ppd(installed.queue));
}

void remove_queue(const std::string& name) {
    perform(request_for(IPP_OP_CUPS_DELETE_PRINTER, "/printers/" + name), "/admin/");
}

std::vector<HeldJob> held_jobs(const std::string& queue) {
    Ipp request = request_for(IPP_OP_GET_JOBS, "/printers/" + queue);
    ask_for(request, {"job-id", "job-state", "job-name", "job-originating-user-name"});
    std::vector<HeldJob> jobs;
    for (Attributes& job : perform(std::move(request)))
        if (job["job-state"] == std::to_string(IPP_JSTATE_HELD))
            jobs.push_back({std::stoi(job["job-id"]), printable(job["job-originating-user-name"]),
                            printable(job["job-name"])});
    return jobs;
}

void release_job(int id) {
    perform(request_for(IPP_OP_RELEASE_JOB, fmt::format("/jobs/{}", id)), "/jobs/");
}

} // namespace burin
