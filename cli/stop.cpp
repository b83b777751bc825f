#include "backends/scheduler/scheduler.h"
#include "backends/stop_line.h"
#include "cli/console.h"
#include "cli/target.h"
#include "common/messages/text.h"
#include "filters/languages.h"

#include <nlohmann/json.hpp>

#include <future>

// Stopping needs nothing that can run out or go missing. Running jobs are told first, then the stop is recorded,
// and then the machine is sent its own command. Each step is tried whatever became of the others.
namespace burin::cli {
namespace {

/// `can_do_without` is whether something is left to stop, should cupsd not answer.
std::vector<KnownQueue> machines_of_queue(const std::string& name, bool can_do_without) {
    std::packaged_task<std::vector<InstalledQueue>()> ask([name] { return find_queues(name); });
    auto answer = ask.get_future();
    std::thread(std::move(ask)).detach();
    const std::optional<KnownQueue> known = recall_queue(name);
    std::vector<KnownQueue> machines;
    try {
        if ((known || can_do_without) && answer.wait_for(std::chrono::seconds(2)) != std::future_status::ready)
            throw Error("queue"_code, "CUPS does not answer.");
        for (const InstalledQueue& installed : answer.get())
            machines.push_back({std::string(installed.queue.model->id), installed.device});
    } catch (const Error&) {
        if (!known)
            throw;
        return {*known};
    }
    return machines;
}

class MachineStop {
public:
    /// `calls` are to the job that has the machine, if that has been told already.
    MachineStop(KnownQueue machine, std::vector<StopCall> calls)
        : machine_(std::move(machine)), calls_(std::move(calls)) {}

    const std::string& device() const { return machine_.device; }

    /// Returns what it achieved, and throws if the machine may still be running.
    std::string run() {
        const Address address = parse_device_uri(machine_.device);
        tell_its_job(address);
        const std::string held = record_stop(address);
        const std::string_view ended = calls_.empty() ? "" : "The job that had the machine is ended. ";
        const Receipt receipt = calls_.empty() ? Receipt() : calls_[0].receipt().value_or(Receipt());
        try {
            return fmt::format("{}{} {}", ended, send_stop(address, receipt), held);
        } catch (const UsageError&) {
            throw;
        } catch (const Error& error) {
            if (!receipt.safe)
                throw Error("machine"_code,
                            "The machine was not told to stop, and may still be running: use its panel or its "
                            "emergency stop. {} {}",
                            error.what(), held);
            return fmt::format("{}{} No stop command could be sent after that. {} {}", ended, receipt.advice,
                               error.what(), held);
        }
    }

private:
    void tell_its_job(const Address& address) try {
        if (calls_.empty())
            calls_ = StopCall::to(line_of(address));
        if (calls_.empty())
            calls_ = StopCall::to(line_of(*find_port(address)));
    } catch (const Error&) {
        return;
    }

    static std::string record_stop(const Address& address) try {
        DeviceRecord::peek(address).note_stop("Somebody stopped the machine. Check it.");
        return "No further job runs until it is released, or sent with --checked.";
    } catch (const Error& error) {
        return fmt::format("The stop is not recorded, so check the machine before its next job. {}", error.what());
    }

    std::string send_stop(const Address& address, const Receipt& receipt) const {
        Report report;
        const Settings settings = configure({&find_model(machine_.model), {}}, {}, Origin::Owner, report);
        TerminalSupervisor supervisor(false);
        supervisor.goes_on = true;
        supervisor.tells_of_waits = false;
        TerminalConsole console(address, settings.machine, supervisor, true);
        if (receipt.fragment || console.preempt().trouble().value_or(Trouble()).fragment)
            return "The machine may hold part of a file, which a stop command would join, so none was sent. If it "
                   "is running, stop it at its panel.";
        const std::vector<Control> controls = language_of(*settings.machine.family).controls();
        run_control(*std::ranges::find(controls, "stop", &Control::name), {settings, console, {}});
        return std::string(settings.machine.family->advice.stopped);
    }

    KnownQueue machine_;
    std::vector<StopCall> calls_;
};

/// However each URI is spelt.
bool is_same_device(const std::string& one, const std::string& other) try {
    return line_of(parse_device_uri(one)) == line_of(parse_device_uri(other));
} catch (const Error&) {
    return false;
}

/// A running job keeps its machine, even when its queue is given another.
std::vector<MachineStop> stops_for_queue(const std::string& queue, const std::string& device,
                                         std::vector<std::string>& failures) {
    std::vector<MachineStop> stops;
    std::vector<StopCall> calls = device.empty() ? StopCall::to(line_of_queue(queue)) : std::vector<StopCall>();
    for (StopCall& call : calls) {
        if (const std::optional<KnownQueue> machine = call.machine()) {
            std::vector<StopCall> own;
            own.push_back(std::move(call));
            stops.emplace_back(*machine, std::move(own));
        }
    }
    const bool all_answered = stops.size() == calls.size();
    try {
        for (const KnownQueue& machine : machines_of_queue(queue, !calls.empty())) {
            const std::string uri = device.empty() ? machine.device : device;
            if (std::ranges::none_of(stops,
                                     [&](const MachineStop& stop) { return is_same_device(stop.device(), uri); }))
                stops.emplace_back(KnownQueue{machine.model, uri}, std::vector<StopCall>());
        }
    } catch (const Error& error) {
        if (stops.empty())
            throw Error(error.notice().code, "{} If a machine is running, use its panel or its emergency stop.",
                        error.what());
        failures.push_back(
            fmt::format("Only machines that had a job of {} were tried.{} Stop any others by their own "
                        "queues. {}",
                        in_quotes(queue), all_answered ? "" : " One of those may still be running.", error.what()));
    }
    return stops;
}

} // namespace

void stop_command(const Request& request) {
    if (request.model.empty() == request.queue.empty())
        throw UsageError("Name either a queue, or a model with -m and its port with --device.");
    if (request.queue.empty() && request.device.empty())
        throw UsageError("Name the machine's port with --device. `burin devices` lists them.");
    std::vector<std::string> failures;
    std::vector<MachineStop> stops;
    if (request.queue.empty())
        stops.emplace_back(KnownQueue{std::string(find_model(request.model).id), request.device},
                           std::vector<StopCall>());
    else
        stops = stops_for_queue(request.queue, request.device, failures);
    const bool only_one = stops.size() == 1 && failures.empty();
    for (MachineStop& stop : stops) {
        try {
            say((only_one ? "" : stop.device() + ": ") + stop.run());
        } catch (const Error& error) {
            if (only_one)
                throw;
            failures.push_back(fmt::format("{}: {}", printable(stop.device()), error.what()));
        }
    }
    if (!failures.empty())
        throw Error("machine"_code, "{}", joined(failures, " "));
    if (request.json)
        print_json(Json::object());
}

} // namespace burin::cli
