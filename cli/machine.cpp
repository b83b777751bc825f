#include "backends/console.h"
#include "cli/jobs.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "common/text.h"
#include "filters/languages.h"

#include <nlohmann/json.hpp>

namespace burin::cli {
namespace {

class TerminalConsole : public DeviceConsole {
public:
    TerminalConsole(const Target& target, Supervisor& supervisor, bool yes)
        : DeviceConsole(address_of(target), target.settings.machine, supervisor), yes_(yes) {}

    void confirm(const std::string& action) override {
        if (!yes_)
            cli::confirm(action);
    }

    std::string prompt(const std::string& question) override { return cli::prompt(question); }
    void tell(const std::string& text) override { say(text); }

private:
    bool yes_;
};

Answer trace(const Call& call, const Settings& settings) {
    Report report = terminal_report();
    Box marked;
    for (const FileSummary& file : job_of_any_file(call.arguments[0], settings, report).summary.files)
        marked.add(file.marked);
    const Family& family = *settings.machine.family;
    call.console.send(language_of(family).trace(outline(marked), call.settings));
    if (!family.advice.traced.empty())
        call.console.tell(std::string(family.advice.traced));
    return {};
}

std::vector<Control> controls_of(const Settings& settings) {
    std::vector<Control> controls = language_of(*settings.machine.family).controls();
    controls.push_back({"trace", "FILE", "Move around a job's outline with the tool off.",
                        [&settings](const Call& call) { return trace(call, settings); }});
    return controls;
}

const Control& find_control(const std::vector<Control>& controls, const std::string& name,
                            const std::string& model) {
    std::vector<std::string> names;
    for (const Control& control : controls) {
        if (control.name == name)
            return control;
        names.push_back(control.name);
    }
    throw UsageError("The {} has no command {}. Did you mean {}? It has: {}.", model, in_quotes(name),
                     nearest_name(name, names), joined(names, ", "));
}

void print_answer(const Answer& answer, bool json) {
    Json object = Json::object();
    std::vector<std::vector<std::string>> rows;
    for (const auto& [name, value] : answer) {
        if (const auto* number = std::get_if<double>(&value)) {
            object[name] = *number == std::floor(*number) ? Json(std::lround(*number)) : Json(*number);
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
    TerminalConsole console(target, supervisor, request.yes);
    if (control.name == "stop")
        console.push_in();
    print_answer(run_control(control, {target.settings, console, {words.begin() + 1, words.end()}}), request.json);
}

} // namespace burin::cli
