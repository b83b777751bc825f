#include "backends/scheduler/scheduler.h"
#include "cli/console.h"
#include "cli/jobs.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "common/messages/text.h"
#include "filters/languages.h"

#include <nlohmann/json.hpp>

#include <thread>

namespace burin::cli {
namespace {

Answer go_around(const Box& work, const Call& call) {
    const Family& family = *call.settings.machine.family;
    call.console.send(language_of(family).trace(outline(work), call.settings));
    if (!family.advice.traced.empty())
        call.console.tell(std::string(family.advice.traced));
    return {};
}

std::vector<Control> controls_of(const Settings& settings) {
    std::vector<Control> controls = language_of(*settings.machine.family).controls();
    if (std::ranges::count(controls, "status", &Control::name) == 0)
        controls.push_back({"status", "", "Show what Burin knows of the machine, which cannot be asked.", {}});
    controls.push_back(
        {"trace", "FILE", "Move around a job's outline with the tool off.", [&settings](const Call& call) {
             Report report = terminal_report();
             return go_around(job_of_any_file(call.arguments[0], settings, report).outline(), call);
         }});
    controls.push_back(
        {"frame", "LEFT TOP RIGHT BOTTOM", "The same for a rectangle of the bed, in mm.",
         [](const Call& call) { return go_around(Box::around(call.place(0), call.place(2)), call); }});
    controls.push_back(
        {"checked", "", "Say that the machine has been looked at, after a stop or a broken job.", {}});
    return controls;
}

/// Does not open the port.
void mark_checked(const Address& address) {
    const std::unique_ptr<Port> port = find_port(address);
    std::optional<DeviceLock> lock;
    // Whoever only reads the record has the lock for a moment.
    for (const Deadline patience(0.5); !(lock = DeviceLock::take(port->identity())) && !patience.passed();)
        std::this_thread::sleep_for(link_patience);
    if (!lock)
        throw Error("unavailable"_code, "The machine is busy with another job. Wait for that to end.");
    DeviceRecord(address, port.get()).checked();
}

void add_record(Answer& answer, const Address& address) {
    const DeviceRecord record = DeviceRecord::peek(address);
    answer.insert(answer.end(), {{"connected", record.present()}, {"busy", record.in_use()}});
    if (const auto trouble = record.trouble())
        answer.push_back({"to_be_checked", trouble->text});
}

const Control& find_control(const std::vector<Control>& controls, const std::string& name,
                            const std::string& model) {
    std::vector<std::string> names;
    for (const Control& control : controls) {
        if (control.name == name)
            return control;
        names.push_back(control.name);
    }
    throw UsageError("The {} has no command {}.{} It has: {}.", model, in_quotes(name), suggestion(name, names),
                     joined(names, ", "));
}

void print_answer(const Answer& answer, bool json) {
    Json object = Json::object();
    std::vector<std::vector<std::string>> rows;
    for (const auto& [name, value] : answer) {
        if (const auto* number = std::get_if<double>(&value)) {
            object[name] = *number == std::floor(*number) ? Json(std::llround(*number)) : Json(*number);
            rows.push_back({name, decimal(*number, 5)});
        } else if (const auto* flag = std::get_if<bool>(&value)) {
            object[name] = *flag;
            rows.push_back({name, *flag ? "yes" : "no"});
        } else {
            object[name] = std::get<std::string>(value);
            rows.push_back({name, std::get<std::string>(value)});
        }
    }
    json ? print_json(object) : print_table(rows);
}

} // namespace

void machine_command(const Request& request) {
    Request named = request;
    std::vector<std::string>& words = named.words;
    if (named.model.empty() && named.queue.empty() && !words.empty()) {
        named.queue = words.front();
        words.erase(words.begin());
    }
    if (words == std::vector<std::string>{"stop"}) {
        stop_command(named);
        return;
    }
    if (words == std::vector<std::string>{"checked"} && named.model.empty() && named.device.empty()) {
        for (const InstalledQueue& member : find_queues(named.queue))
            mark_checked(parse_device_uri(member.device));
        print_answer({}, request.json);
        return;
    }
    Report report = terminal_report();
    const Target target = find_target(named, report);
    const std::vector<Control> controls = controls_of(target.settings);
    if (words.empty()) {
        std::vector<std::vector<std::string>> rows;
        rows.reserve(controls.size());
        for (const Control& control : controls)
            rows.push_back({control.name + " " + control.usage, control.help});
        print_table(rows);
        return;
    }
    const Control& control = find_control(controls, words[0], target.settings.machine.model);
    TerminalSupervisor supervisor(false);
    supervisor.only_looks = !control.works;
    if (!control.run && words.size() > 1)
        throw UsageError("{} takes no arguments.", control.name);
    if (request.checked || control.name == "checked")
        mark_checked(address_of(target));
    try {
        Answer answer;
        if (TerminalConsole console(address_of(target), target.settings.machine, supervisor, request.yes);
            control.run)
            answer = run_control(control, {target.settings, console, {words.begin() + 1, words.end()}});
        if (control.name == "status")
            add_record(answer, address_of(target));
        print_answer(answer, request.json);
    } catch (const Troubled& error) {
        throw Error("unchecked"_code, "{} Nothing was sent. When that is done, add --checked.", error.what());
    }
}

} // namespace burin::cli
