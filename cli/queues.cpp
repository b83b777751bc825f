#include "backends/known_queues.h"
#include "backends/privileges.h"
#include "backends/scheduler/jobs.h"
#include "backends/scheduler/scheduler.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "ppd/options/option_table.h"

#include <nlohmann/json.hpp>
#include <unistd.h>

namespace burin::cli {
namespace fs = std::filesystem;
namespace {

/// The one device that could be this model and that no queue has yet.
std::string only_device(const Model& model) {
    if (const Network network = model.family->ports.network; network != Network::None)
        throw UsageError("Burin does not search a network. Name the machine with --device {}{}.",
                         device_uri(NetworkAddress{network, "HOST", usual_port(network)}),
                         model.family->ports.serial ? ", or its serial port" : "");
    std::vector<FoundDevice> found = find_usb_devices();
    std::erase_if(found, [&](const FoundDevice& device) {
        return device.family != nullptr ? device.family != model.family : !model.family->ports.usb_printer;
    });
    if (model.family->ports.serial)
        std::ranges::move(find_serial_devices(), std::back_inserter(found));
    for (const InstalledQueue& queue : installed_queues())
        std::erase_if(found, [&](const FoundDevice& device) { return device.uri == queue.device; });
    if (found.empty())
        throw Error(
            "queue"_code,
            "No free device was found. Switch the machine on and check its cable, or name its port with --device.");
    // A built-in port is there whether or not anything is plugged into it, and a printer may be just a printer.
    if (found.size() == 1 && !contains(found[0].uri, "/ttyS") &&
        (found[0].family != nullptr || found[0].uri.starts_with("burin-serial:")))
        return found[0].uri;
    std::vector<std::string> uris;
    std::ranges::transform(found, std::back_inserter(uris), &FoundDevice::uri);
    throw Error("queue"_code, "It is not clear which device is the machine. Name it with --device: {}.",
                joined(uris, " or "));
}

std::string preview_device(const std::string& name) {
    const fs::path folder = fs::absolute(name).lexically_normal();
    std::error_code failure;
    if (fs::create_directories(folder, failure)) {
        // The backend writes there as the printing account, and everybody may look.
        const bool handed_over =
            geteuid() == 0 && chown(folder.c_str(), printing_credentials().user, printing_credentials().group) == 0;
        fs::permissions(folder, static_cast<fs::perms>(handed_over ? 0755 : 01777), failure);
    }
    if (failure)
        throw Error("system"_code, "Cannot make the folder {}: {}. Run this with sudo, or choose another.",
                    in_quotes(folder.string()), failure.message());
    return std::string(preview_scheme) + percent_encoded(folder.string());
}

std::string checked_device(const std::string& uri, const Model& model) {
    if (uri.starts_with(preview_scheme))
        return uri;
    const Address address = parse_device_uri(uri);
    check_suits(address, *model.family);
    return device_uri(address);
}

std::optional<DeviceRecord> record_of(const std::string& uri) {
    try {
        return DeviceRecord::peek(parse_device_uri(uri));
    } catch (const Error&) {
        return std::nullopt;
    }
}

void advise_on_sharing(const std::string& queue) {
    if (!offers_its_bed(find_queue(queue)))
        say(bed_not_ready);
}

/// The defaults that are not the model's own.
OptionValues changed_defaults(const Queue& queue) {
    OptionValues changed;
    const OptionTable table(*queue.model);
    for (const Option& option : table.options())
        if (const std::string value = queue.default_of(option); value != option.default_value)
            changed.emplace_back(option.name, value);
    return changed;
}

} // namespace

void queue_add_command(const Request& request) {
    const Model& model = find_model(request.model);
    const Queue queue = with_defaults({&model, cautious_defaults(model)}, parse_options(request.options));
    if (queue_exists(request.name))
        throw Error("queue"_code,
                    "There is a queue {} already. Change it with `burin queue set`, or choose another name.",
                    in_quotes(request.name));
    const std::string device = !request.folder.empty()  ? preview_device(request.folder)
                               : request.device.empty() ? only_device(model)
                                                        : checked_device(request.device, model);
    add_queue(request.name, queue, device, request.shared);
    remember_queue(request.name, {std::string(model.id), device});
    print_line(fmt::format("Added {0} on {1}. Print with: lp -d {0} FILE", request.name, device));
    if (request.shared)
        advise_on_sharing(request.name);
}

void queue_list_command(const Request& request) {
    Json list = Json::array();
    for (const InstalledQueue& each : find_queues(request.name)) {
        Json& entry = list.emplace_back(Json{{"name", each.name},
                                             {"model", each.queue.model->id},
                                             {"device", each.device},
                                             {"stopped", each.stopped},
                                             {"shared", each.shared},
                                             {"message", each.message},
                                             {"defaults", Json::object()},
                                             {"held", Json::array()},
                                             {"classes", each.classes}});
        std::vector<std::string> lines{fmt::format("{}: {} on {}{}{}", each.name, each.queue.model->id, each.device,
                                                   each.shared ? ", shared" : "", each.stopped ? ", stopped" : "")};
        if (!each.message.empty())
            lines.push_back(each.message);
        for (const auto& [name, value] : changed_defaults(each.queue)) {
            entry["defaults"][name] = value;
            lines.push_back(fmt::format("{}={}", name, value));
        }
        for (const HeldJob& job : held_jobs(each.name)) {
            entry["held"].push_back({{"id", job.id}, {"user", job.user}, {"title", job.title}});
            lines.emplace_back(trimmed(fmt::format("held job {} {} {}", job.id, job.user, job.title)));
        }
        for (const std::string& group : each.classes) {
            lines.push_back("in the class " + group);
            for (const HeldJob& job : held_jobs(group)) {
                entry["held"].push_back(
                    {{"id", job.id}, {"user", job.user}, {"title", job.title}, {"class", group}});
                lines.emplace_back(
                    trimmed(fmt::format("held job {} of {} {} {}", job.id, group, job.user, job.title)));
            }
        }
        const std::optional<DeviceRecord> record = record_of(each.device);
        entry["busy"] = record && record->in_use();
        if (record && record->in_use())
            lines.emplace_back("a job is being sent to its machine");
        if (const auto trouble = record ? record->trouble() : std::nullopt) {
            entry["trouble"] = trouble->text;
            lines.push_back("to be checked: " + trouble->text);
        }
        if (!request.json)
            print_line(joined(lines, "\n  "));
    }
    if (request.json)
        print_json(list);
    else if (list.empty())
        say("There are no Burin queues. Make one with `burin queue add`.");
}

void queue_set_command(const Request& request) {
    if (request.options.empty() && request.device.empty() && !request.shared && !request.not_shared)
        throw UsageError("Say what to change: -o Name=value, --device, --shared or --not-shared.");
    InstalledQueue installed = find_queue(request.name);
    installed.queue = with_defaults(installed.queue, parse_options(request.options));
    installed.device =
        request.device.empty() ? installed.device : checked_device(request.device, *installed.queue.model);
    installed.shared = request.shared || (installed.shared && !request.not_shared);
    update_queue(installed);
    remember_queue(installed.name, {std::string(installed.queue.model->id), installed.device});
    if (request.shared)
        advise_on_sharing(request.name);
}

void queue_refresh_command(const Request& request) {
    for (const InstalledQueue& installed : find_queues(request.name))
        if (has_stale_ppd(installed)) {
            update_queue(installed);
            say("Refreshed the queue " + installed.name + ".");
        }
}

void queue_release_command(const Request& request) {
    // 12, or laser-12 as lp prints it, unless a queue has that name.
    std::optional<int64_t> id = parse_integer(request.name);
    if (!id && !queue_exists(request.name))
        id = parse_integer(split(request.name, '-').back());
    if (!id) {
        find_queues(request.name);
        const std::vector<HeldJob> held = held_jobs(request.name);
        if (held.empty())
            throw Error("queue"_code, "{} holds no job.", in_quotes(request.name));
        // Only one, because each needs its own material.
        id = held.front().id;
    }
    if (*id < 1 || *id > std::numeric_limits<int>::max())
        throw UsageError("{} is not the number of a job. `burin queue list` shows those that are held.", *id);
    release_job(static_cast<int>(*id));
    print_line(fmt::format("Released job {}.", *id));
}

void queue_remove_command(const Request& request) {
    remove_queue(find_queue(request.name).name);
}

} // namespace burin::cli
