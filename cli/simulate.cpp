#include "cli/jobs.h"

#include "backends/signals.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "common/messages/text.h"
#include "rasterizer/scene/limits.h"
#include "simulator/ports/network_port.h"
#include "simulator/ports/serial_port.h"
#include "simulator/preview/preview.h"

namespace burin::cli {
namespace {

/// Returns what the machine did while one sender had the port, or nothing on Ctrl-C.
std::optional<Activity> next_visit(VirtualCable& port) {
    for (; !cancel_signalled(); std::this_thread::sleep_for(link_patience))
        if (!port.in_use())
            if (auto activity = port.with_machine([](VirtualMachine& machine) {
                    return machine.activity.wire.empty() || machine.activity.busy
                               ? std::nullopt
                               : std::optional(std::exchange(machine.activity, {}));
                }))
                return activity;
    return std::nullopt;
}

void show_visit(const Activity& activity, const Settings& settings, const Report& report, const Request& request) {
    if (!request.save.empty())
        write_file(request.save, activity.executed);
    if (!activity.faults.empty())
        throw Error("machine"_code, "The machine met a fault: {}", activity.faults.front());
    show_job(job_of_bytes(activity.executed, settings), settings, report, request);
}

void listen(const Settings& settings, const Report& report, const Request& request) {
    catch_cancel_signals();
    const TemporaryFolder folder;
    // CUPS follows the link as another user.
    std::filesystem::permissions(folder.path(), std::filesystem::perms::others_exec,
                                 std::filesystem::perm_options::add);
    const Ports& ports = settings.machine.family->ports;
    const bool on_network = ports.network != Network::None && request.link.empty();
    if (ports.network != Network::None && !ports.serial && !on_network)
        throw UsageError("This machine has no serial port to --link. Use the address that is printed.");
    std::unique_ptr<VirtualCable> cable;
    if (on_network)
        cable = std::make_unique<VirtualNetworkPort>(settings.machine);
    else
        cable = std::make_unique<VirtualSerialPort>(settings.machine,
                                                    request.link.empty() ? folder.path() / "port"
                                                                         : std::filesystem::absolute(request.link));
    VirtualCable& port = *cable;
    port.set({.time_scale = 100});
    print_line(port.uri());
    while (const std::optional<Activity> activity = next_visit(port)) {
        if (request.once) {
            show_visit(*activity, settings, report, request);
            return;
        }
        try {
            show_visit(*activity, settings, report, request);
        } catch (const Error& error) {
            say(activity->events.empty() ? error.what() : "The machine was sent: " + joined(activity->events, " "));
        }
    }
}

} // namespace

void simulate_command(const Request& request) {
    if (!request.output.empty())
        picture_format(request.output);
    with_report(request, [&](Report& report) {
        const Settings settings = find_target(request, report).settings;
        if (request.file.empty())
            listen(settings, report, request);
        else
            show_job(job_of_bytes(read_file(request.file, limits::file_bytes), settings), settings, report,
                     request);
    });
}

} // namespace burin::cli
