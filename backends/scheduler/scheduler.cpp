#include "backends/scheduler/scheduler.h"

#include "backends/scheduler/ipp.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/files.h"

namespace burin {
namespace {

using namespace ipp;

std::vector<Attributes> all_printers() {
    ipp::Request request = request_for(IPP_OP_CUPS_GET_PRINTERS, "/");
    ask_for(request, {"printer-name", "device-uri", "printer-state", "printer-state-message", "printer-is-shared",
                      "printer-error-policy", "printer-make-and-model", "member-names", "media-ready"});
    return perform(std::move(request));
}

std::string fetch_ppd(const std::string& name) {
    const Descriptor file = unnamed_file();
    if (cupsGetFd(CUPS_HTTP_DEFAULT, ("/printers/" + name + ".ppd").c_str(), file.get()) != HTTP_STATUS_OK)
        return {};
    return read_file(file.path(), largest_ppd);
}

void free_destination(cups_dest_t* destination) {
    cupsFreeDests(1, destination);
}

std::string current_ppd(const Queue& queue) {
    std::vector<std::string> unreadable;
    return write_ppd(queue, all_materials(unreadable));
}

ipp::Request change_request(const std::string& name, const std::string& device, bool shared) {
    ipp::Request request = request_for(IPP_OP_CUPS_ADD_MODIFY_PRINTER, "/printers/" + name);
    add_text(request, IPP_TAG_PRINTER, IPP_TAG_URI, "device-uri", device);
    ippAddBoolean(request.get(), IPP_TAG_PRINTER, "printer-is-shared", shared ? 1 : 0);
    return request;
}

void send_with_ppd(ipp::Request request, const Queue& queue) {
    perform(std::move(request), "/admin/", file_holding(current_ppd(queue)).get());
}

} // namespace

std::vector<InstalledQueue> installed_queues() {
    std::vector<InstalledQueue> queues;
    std::vector<Attributes> printers = all_printers();
    for (Attributes& printer : printers) {
        if (!contains(printer["printer-make-and-model"], "Burin"))
            continue;
        if (const std::string ppd = fetch_ppd(printer["printer-name"]); is_burin_ppd(ppd))
            queues.push_back({printer["printer-name"],
                              printer["device-uri"],
                              ppd,
                              printable(printer["printer-state-message"]),
                              printer["printer-error-policy"],
                              printer["printer-state"] == std::to_string(IPP_PSTATE_STOPPED),
                              printer["printer-is-shared"] == "true",
                              read_ppd(ppd),
                              {},
                              split(printer["media-ready"], ' ')});
    }
    for (Attributes& group : printers)
        for (InstalledQueue& queue : queues)
            if (std::ranges::count(split(group["member-names"], ' '), queue.name) > 0)
                queue.classes.push_back(group["printer-name"]);
    return queues;
}

std::vector<InstalledQueue> find_queues(const std::string& name) {
    std::vector<InstalledQueue> queues = installed_queues();
    std::erase_if(queues, [&](const InstalledQueue& queue) {
        return !name.empty() && std::ranges::none_of(queue.classes, [&](const std::string& each) {
            return same_ignoring_case(each, name);
        });
    });
    return queues.empty() && !name.empty() ? std::vector{find_queue(name)} : queues;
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

OptionValues saved_options(const std::string& queue, const std::string& instance) {
    const Handle<cups_dest_t, free_destination> found(
        cupsGetNamedDest(CUPS_HTTP_DEFAULT, queue.c_str(), instance.empty() ? nullptr : instance.c_str()));
    OptionValues options;
    if (found)
        for (const cups_option_t& option : std::span(found->options, static_cast<size_t>(found->num_options)))
            // The queue's own attributes come with them.
            if (const std::string_view name = option.name;
                !name.starts_with("printer-") && !name.starts_with("marker-") && name != "device-uri")
                options.emplace_back(option.name, option.value);
    return options;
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
    ipp::Request request = change_request(name, device, shared);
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
            const bool lists_a_power =
                line.substr(0, line.find(' ')).ends_with("Power") && !line.starts_with("*Custom");
            return !lists_a_power && std::ranges::none_of(std::array{"*FileVersion", "*OpenUI", "*cupsFilter",
                                                                     "*Material ", "*PaperDimension"},
                                                          [&](const char* key) { return line.starts_with(key); });
        });
        return lines;
    };
    return offers(installed.ppd) != offers(current_ppd(installed.queue));
}

bool offers_its_bed(const InstalledQueue& installed) {
    return std::ranges::any_of(installed.ready_media,
                               [](const std::string& name) { return name.starts_with("custom_"); });
}

void remove_queue(const std::string& name) {
    perform(request_for(IPP_OP_CUPS_DELETE_PRINTER, "/printers/" + name), "/admin/");
}

} // namespace burin
