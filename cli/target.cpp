#include "cli/target.h"

#include "common/error.h"
#include "common/text.h"
#include "ppd/scheduler/scheduler.h"

namespace burin::cli {

OptionValues parse_options(const std::vector<std::string>& arguments) {
    OptionValues options;
    for (const std::string& argument : arguments) {
        bool first = true;
        for (const std::string& word : split(trimmed(argument), ' ')) {
            const size_t equals = word.find('=');
            if (equals != std::string::npos)
                options.emplace_back(word.substr(0, equals), word.substr(equals + 1));
            else if (first)
                options.emplace_back(word, "True");
            else
                options.back().second += " " + word;
            first = false;
        }
    }
    for (auto& [name, value] : options)
        if (value.size() > 1 && value.front() == value.back() && contains("\"'", value.substr(0, 1)))
            value = value.substr(1, value.size() - 2);
    return options;
}

Target find_target(const Request& request, Report& report) {
    if (request.model.empty() == request.queue.empty())
        throw UsageError(
            "Name either a model, with -m, or a queue, with -d. `burin models` and `burin queue list` show them.");
    Target target{.device = request.device, .is_queue = request.model.empty()};
    if (target.is_queue) {
        const InstalledQueue installed = find_queue(request.queue);
        target.queue = installed.queue;
        target.device = request.device.empty() ? installed.device : request.device;
    } else {
        target.queue.model = &find_model(request.model);
    }
    target.settings = configure(target.queue, parse_options(request.options),
                                target.is_queue ? Origin::QueueMember : Origin::Owner, report);
    target.settings.title = !request.title.empty() ? request.title
                            : request.file == "-"  ? ""
                                                   : std::filesystem::path(request.file).stem().string();
    return target;
}

Address address_of(const Target& target) {
    if (target.device.empty())
        throw UsageError("Name the machine's port with --device. `burin devices` lists them.");
    return parse_device_uri(target.device);
}

} // namespace burin::cli
