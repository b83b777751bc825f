#include "backends/scheduler/scheduler.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "common/messages/text.h"

#include <nlohmann/json.hpp>

namespace burin::cli {
namespace {

Json as_json(const Material& material) {
    Json entry{{"name", material.name},
               {"description", material.description},
               {"file", material.file.string()},
               {"settings", Json::object()}};
    for (const auto& [machines, values] : material.tables)
        for (const auto& [name, value] : values)
            entry["settings"][machines][name] = value;
    return entry;
}

/// Presets can be kept on a computer where CUPS is not running.
std::vector<InstalledQueue> reachable_queues() {
    try {
        return installed_queues();
    } catch (const Error&) {
        return {};
    }
}

void refresh_queues() {
    try {
        queue_refresh_command({});
    } catch (const Error& error) {
        say(fmt::format(
            "burin: warning: The queues' lists of materials were not refreshed. {} Then run `burin queue refresh`.",
            error.what()));
    }
}

} // namespace

void material_list_command(const Request& request) {
    std::vector<std::string> problems;
    Json list = Json::array();
    std::vector<std::vector<std::string>> rows;
    for (const Material& material : all_materials(problems)) {
        if (!request.model.empty() && !material.suits(find_model(request.model)))
            continue;
        std::vector<std::string> machines;
        machines.reserve(material.tables.size());
        for (const auto& table : material.tables)
            machines.push_back(table.first);
        list.push_back(as_json(material));
        rows.push_back({material.name, joined(machines, ","), material.description});
    }
    request.json ? print_json(list) : print_table(rows);
    if (!problems.empty())
        throw Error("bad-material"_code, "{}", joined(problems, " "));
}

void material_show_command(const Request& request) {
    const Material material = find_material(request.name);
    request.json ? print_json(as_json(material)) : print_line(trimmed(material_text(material)));
}

void material_add_command(const Request& request) {
    if (request.model.empty() == request.queue.empty())
        throw UsageError("Say what the values are for: a model or family, with -m, or a queue, with -d.");
    const std::string machines =
        request.queue.empty() ? lower_case(request.model) : std::string(find_queue(request.queue).queue.model->id);
    save_material(request.name, request.description, machines, parse_options(request.options));
    refresh_queues();
}

void material_remove_command(const Request& request) {
    for (const InstalledQueue& installed : reachable_queues())
        for (const auto& [name, value] : installed.queue.defaults)
            if (name == "Material" &&
                (same_ignoring_case(value, request.name) || same_ignoring_case(value, "Custom." + request.name)))
                throw Error(
                    "bad-material"_code,
                    "{0} is the default of the queue {1}. Change that first: burin queue set {1} -o Material=None",
                    request.name, installed.name);
    remove_material(request.name);
    refresh_queues();
}

} // namespace burin::cli
