#include "cli/target.h"

#include "backends/scheduler/scheduler.h"
#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin::cli {
namespace {

OptionValues with_saved(const Queue& queue, OptionValues saved, const OptionValues& typed, Report& report) {
    std::erase_if(saved, [&](const auto& old) {
        return std::ranges::any_of(typed,
                                   [&](const auto& own) { return same_ignoring_case(own.first, old.first); });
    });
    Report unheard;
    OptionValues options = resolve(queue, saved, Origin::Incomplete, unheard).meant;
    for (const auto& option : saved)
        if (option.first == "page-ranges" || (option.first == "copies" && option.second != "1"))
            options.push_back(option);
    if (!options.empty())
        report.note("saved-options"_code, "As with lp, the job gets the options that are saved for the queue: {}.",
                    spelt(options));
    options.insert(options.end(), typed.begin(), typed.end());
    return options;
}

} // namespace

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

OptionValues saved_options(const Request& request) {
    std::vector<std::string> names = split(request.queue, '/');
    names.resize(2);
    return burin::saved_options(names[0], names[1]);
}

Target find_target(const Request& request, Report& report) {
    if (request.model.empty() == request.queue.empty())
        throw UsageError(
            "Name either a model, with -m, or a queue, with -d. `burin models` and `burin queue list` show them.");
    Target target{.device = request.device, .is_queue = request.model.empty()};
    if (target.is_queue) {
        const InstalledQueue installed = find_queue(split(request.queue, '/')[0]);
        target.queue = installed.queue;
        target.device = request.device.empty() ? installed.device : request.device;
    } else {
        target.queue.model = &find_model(request.model);
    }
    OptionValues options = parse_options(request.options);
    if (target.is_queue && !request.file.empty())
        options = with_saved(target.queue, saved_options(request), options, report);
    target.settings =
        configure(target.queue, options, target.is_queue ? Origin::QueueMember : Origin::Owner, report);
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
