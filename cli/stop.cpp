#include "backends/known_queues.h"
#include "cli/console.h"
#include "cli/target.h"
#include "common/text.h"
#include "filters/languages.h"
#include "ppd/scheduler/scheduler.h"

#include <nlohmann/json.hpp>

#include <future>

// Stopping needs nothing but the device: no preset, no default of the queue, and no cupsd.
namespace burin::cli {
namespace {

std::vector<KnownQueue> machines_of_queue(const std::string& name) {
    std::packaged_task<std::vector<InstalledQueue>()> ask([name] { return find_queues(name); });
    auto answer = ask.get_future();
    std::thread(std::move(ask)).detach();
    const std::optional<KnownQueue> known = recall_queue(name);
    std::vector<KnownQueue> machines;
    try {
        if (known && answer.wait_for(std::chrono::seconds(2)) != std::future_status::ready)
            return {*known};
        for (const InstalledQueue& installed : answer.get())
            machines.push_back({std::string(installed.queue.model->id), installed.device});
    } catch (const Error&) {
        if (!known)
            throw;
        return {*known};
    }
    return machines;
}

/// Returns what it achieved, and throws if that may not be enough.
std::string stop_machine(const KnownQueue& machine) {
    const Address address = parse_device_uri(machine.device);
    Report report;
    const Settings settings = configure({&find_model(machine.model), {}}, {}, Origin::Owner, report);
    const DeviceRecord before = DeviceRecord::peek(address);
    before.note_stop("Somebody stopped the machine. Check it.");
    TerminalSupervisor supervisor(false);
    supervisor.goes_on = true;
    supervisor.tells_of_waits = false;
    TerminalConsole console(address, settings.machine, supervisor, true);
    constexpr std::string_view held = "No further job runs until it is released, or sent with --checked.";
    const std::string_view ended = before.in_use() ? "The job that had the machine is ended. " : "";
    try {
        if (console.push_in().trouble().value_or(Trouble()).fragment)
            return fmt::format(
                "{}The machine may hold part of a file, which a stop command would join, so none was "
                "sent. If it is running, stop it at its panel. {}",
                ended, held);
        const std::vector<Control> controls = language_of(*settings.machine.family).controls();
        run_control(*std::ranges::find(controls, "stop", &Control::name), {settings, console, {}});
    } catch (const Error& error) {
        // A sender that is asked to stop leaves the machine safe by itself.
        if (!before.in_use() || DeviceRecord::peek(address).in_use())
            throw Error("machine"_code,
                        "The machine was not told to stop: use its panel or its emergency stop. {} {}",
                        error.what(), held);
        return fmt::format("{}No stop command could be sent after that. {} {}", ended, error.what(), held);
    }
    return fmt::format("{}{} {}", ended, settings.machine.family->advice.stopped, held);
}

} // namespace

void stop_command(const Request& request) {
    if (request.model.empty() == request.queue.empty())
        throw UsageError("Name either a queue, or a model with -m and its port with --device.");
    std::vector<KnownQueue> machines{{request.model, {}}};
    std::vector<std::string> failures;
    if (!request.queue.empty()) {
        machines = request.device.empty() ? machines_at_work_for(request.queue) : std::vector<KnownQueue>();
        try {
            for (const KnownQueue& machine : machines_of_queue(request.queue))
                if (std::ranges::count(machines, machine.device, &KnownQueue::device) == 0)
                    machines.push_back(machine);
        } catch (const Error& error) {
            if (machines.empty())
                throw;
            failures.push_back(
                fmt::format("Only machines that had a job of {} were tried. Stop any others by their "
                            "own queues. {}",
                            in_quotes(request.queue), error.what()));
        }
    }
    const bool only_one = machines.size() == 1 && failures.empty();
    for (KnownQueue& machine : machines) {
        machine.device = request.device.empty() ? machine.device : request.device;
        if (machine.device.empty())
            throw UsageError("Name the machine's port with --device. `burin devices` lists them.");
        try {
            say((only_one ? "" : machine.device + ": ") + stop_machine(machine));
        } catch (const Error& error) {
            if (only_one)
                throw;
            failures.push_back(fmt::format("{}: {}", printable(machine.device), error.what()));
        }
    }
    if (!failures.empty())
        throw Error("machine"_code, "{}", joined(failures, " "));
    if (request.json)
        print_json(Json::object());
}

} // namespace burin::cli
