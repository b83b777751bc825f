#include "workshop/api/machines.h"

#include "backends/device_record.h"
#include "common/messages/text.h"
#include "common/system/process.h"
#include "filters/languages.h"
#include "ppd/options/listing.h"
#include "workshop/api/job.h"

#include <cups/cups.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace burin::workshop {
namespace {

/// None of these starts a job, or changes what the machine stores.
std::vector<std::string> commands_of(const InstalledQueue& installed) {
    if (installed.device.starts_with(preview_scheme))
        return {};
    std::vector<std::string> names{"checked"};
    for (const Control& control : language_of(*installed.queue.model->family).controls())
        if (contains(" stop home jog clear unlock pause resume ", " " + control.name + " "))
            names.push_back(control.name);
    return names;
}

Json bed_of(const Queue& queue) {
    const auto side = [&](const char* name, double usual) {
        return parse_number(queue.stored(name).value_or("")).value_or(usual);
    };
    return {0, 0, hundredths(side("BedWidth", queue.model->width)),
            hundredths(side("BedHeight", queue.model->height))};
}

Json machine_state(const InstalledQueue& installed, const std::string& materials) {
    const Model& model = *installed.queue.model;
    Json entry{{"name", installed.name},
               {"model", model.id},
               {"device", installed.device},
               {"label", fmt::format("{} {}", model.maker, model.name)},
               {"bed_mm", bed_of(installed.queue)},
               {"classes", installed.classes},
               {"stopped", installed.stopped},
               {"connected", true},
               {"busy", false},
               {"trouble", ""},
               {"commands", commands_of(installed)},
               {"revision", revision_of(installed, materials)}};
    try {
        const DeviceRecord record = DeviceRecord::peek(parse_device_uri(installed.device));
        entry.update({{"connected", record.present()},
                      {"busy", record.in_use()},
                      {"trouble", record.trouble().value_or(Trouble()).text}});
    } catch (const Error&) {
        entry["connected"] = installed.device.starts_with(preview_scheme);
    }
    return entry;
}

bool may_save_materials() {
    std::filesystem::path folder = std::filesystem::absolute(materials_folder());
    for (std::error_code hidden; !std::filesystem::exists(folder, hidden) && folder.has_relative_path();)
        folder = folder.parent_path();
    return access(folder.c_str(), W_OK) == 0;
}

} // namespace

Json run_own_command(std::vector<std::string> words) {
    words.insert(words.begin(), own_program);
    const Outcome outcome = run({words, {}, std::chrono::seconds(280)});
    std::vector<std::string> lines = split(trimmed(outcome.errors), '\n');
    for (std::string& line : lines)
        if (constexpr std::string_view prefix = "burin: "; line.starts_with(prefix))
            line.erase(0, prefix.size());
    if (outcome.status != 0)
        throw Error("machine"_code, "{}",
                    lines.back().empty() ? "The command did not end. Check the machine." : lines.back());
    return {{"text", joined(lines, " ")}};
}

OptionValues options_in(const Json& object) {
    OptionValues options;
    if (!object.is_object())
        throw UsageError("The options must be an object of names and values.");
    for (const auto& entry : object.items()) {
        const Json& value = entry.value();
        if (value.is_structured())
            throw UsageError("{} takes a string, a number or null.", in_quotes(entry.key()));
        options.emplace_back(entry.key(), value.is_null()     ? std::string(unset_value)
                                          : value.is_string() ? value.get<std::string>()
                                                              : value.dump());
    }
    return options;
}

Json get_state(const std::string& /*subject*/, const Question& /*question*/) {
    constexpr int most_ended = 15;
    const std::vector<InstalledQueue> queues = installed_queues();
    const std::string materials = all_materials_text();
    Json state{{"user", cupsUser()},
               {"now", std::time(nullptr)},
               {"upload_limit", upload_limit},
               {"queues", Json::array()},
               {"jobs", Json::array()}};
    for (const InstalledQueue& installed : queues)
        state["queues"].push_back(machine_state(installed, materials));
    for (const PrintJob& job : jobs_of(queues, most_ended))
        state["jobs"].push_back(job_state(job, queue_for(job, queues), materials));
    return state;
}

Json get_queue(const std::string& queue, const Question& /*question*/) {
    const InstalledQueue installed = find_queue(queue);
    const Model& model = *installed.queue.model;
    Json materials = Json::array();
    std::vector<std::string> unreadable;
    for (const Material& material : all_materials(unreadable))
        if (material.suits(model))
            materials.push_back({{"name", material.name}, {"description", material.description}});
    return {{"name", installed.name},
            {"kind", model.family->knife ? "knife" : "laser"},
            {"options", options_as_json(installed.queue)},
            {"materials", materials},
            {"may_save_materials", may_save_materials()}};
}

Json post_file(const std::string& queue, const Question& question) {
    find_queues(queue);

    return {{"id", submit_job(queue, question.parameter("title"), {{hold_option, "true"}},
                              {{question.body, std::string(any_drawing)}})}};
}

Json post_command(const std::string& queue, const Question& question) {
    const Json body = Json::parse(question.body);
    const std::string command = body.at("command");
    // A stop must work without cupsd.
    if (command != "stop" && std::ranges::count(commands_of(find_queue(queue)), command) == 0)
        throw UsageError("The page has no command {} for this machine. Use `burin machine`.", in_quotes(command));
    std::vector<std::string> words{"machine", "--queue=" + queue, "--yes", "--", command};
    if (command == "jog")
        for (const char* axis : {"x", "y"})
            words.push_back(decimal(body.value(axis, 0.0), 3));
    return run_own_command(words);
}

Json post_material(const std::string& queue, const Question& question) {
    const Json body = Json::parse(question.body);
    if (!may_save_materials())
        throw Error("forbidden"_code,
                    "You may not save materials. Join the group lpadmin, or ask somebody who is in it.");
    save_material(body.at("name"), body.value("description", ""), std::string(find_queue(queue).queue.model->id),
                  options_in(body.at("options")));
    try {
        return run_own_command({"queue", "refresh"});
    } catch (const Error& error) {
        return {{"text", fmt::format("It is saved, but print dialogs do not list it yet. {}", error.what())}};
    }
}

} // namespace burin::workshop
