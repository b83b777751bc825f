#include "cli/target.h"
#include "cli/terminal.h"
#include "ppd/options/listing.h"
#include "ppd/options/option_table.h"
#include "ppd/ppd.h"

#include <nlohmann/json.hpp>

// The commands that only show things: models, options, ppd and devices.
namespace burin::cli {

void models_command(const Request& request) {
    Json list = Json::array();
    std::vector<std::vector<std::string>> rows;
    for (const Model& model : all_models()) {
        const std::string name = fmt::format("{} {}", model.maker, model.name);
        list.push_back({{"id", model.id},
                        {"name", name},
                        {"family", model.family->id},
                        {"kind", model.family->knife ? "knife" : "laser"},
                        {"width_mm", std::round(model.width * 10) / 10},
                        {"height_mm", std::round(model.height * 10) / 10}});
        rows.push_back({std::string(model.id), name,
                        model.family->knife
                            ? decimal(model.width, 0) + " mm roll"
                            : fmt::format("{} x {} mm", decimal(model.width, 0), decimal(model.height, 0))});
    }
    request.json ? print_json(list) : print_table(rows);
}

void options_command(const Request& request) {
    if (request.reference) {
        print_line(reference_page());
        return;
    }
    Report report;
    const Queue queue = find_target(request, report).queue;
    const OptionTable table(*queue.model);
    std::vector<std::vector<std::string>> rows;
    std::string group;
    for (const Option& option : table.options()) {
        const std::string value = queue.default_of(option);

        if (std::exchange(group, option.group) != option.group)
            rows.push_back({(rows.empty() ? "" : "\n") + group +
                            (option.for_administrator() ? " (for the administrator)" : "")});
        rows.push_back({"  " + option.name + "=" + value, option.describe_values() + ". " + option.help});
    }
    request.json ? print_json(options_as_json(queue)) : print_table(rows);
}

void ppd_command(const Request& request) {
    Report report = terminal_report();
    const Queue queue = with_defaults(find_target(request, report).queue, parse_options(request.options));
    std::vector<std::string> unreadable;
    const std::string ppd = write_ppd(queue, all_materials(unreadable));
    for (const std::string& problem : unreadable)
        report.warn("bad-material"_code, "{}", problem);
    write_file(request.output.empty() ? "-" : request.output, ppd);
}

void devices_command(const Request& request) {
    Json list = Json::array();
    std::vector<std::vector<std::string>> rows;
    for (const std::vector<FoundDevice>& found : {find_usb_devices(), find_serial_devices()})
        for (const FoundDevice& device : found) {
            list.push_back({{"uri", device.uri}, {"description", device.description}});
            rows.push_back({device.uri, device.description});
        }
    request.json ? print_json(list) : print_table(rows);
    if (rows.empty() && !request.json)
        say("No serial port or USB machine was found. Switch the machine on and check its cable.");
}

} // namespace burin::cli
