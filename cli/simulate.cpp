#include "cli/jobs.h"

#include "backends/signals.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "common/text.h"
#include "rasterizer/limits.h"
#include "simulator/ports/network_port.h"
#include "simulator/ports/serial_port.h"
#include "simulator/preview/preview.h"

namespace burin::cli {
namespace {

/// Returns what the machine did while one sender had the port, or nothing on Ctrl-C.
std::optional<Record> next_visit(VirtualCable& port) {
    for (; !cancel_signalled(); std::this_thread::sleep_for(link_patience))
        if (!port.in_use())
            if (auto record = port.with_machine([](VirtualMachine& machine) {
                    return machine.record.wire.empty() || machine.record.busy
                               ? std::nullopt
                               : std::optional(std::exchange(machine.record, {}));
                }))
                return record;
    return std::nullopt;
}

void show_visit(const Record& record, const Settings& settings, const Report& report, const Request& request) {
    if (!request.save.empty())
        write_file(request.save, record.executed);
    if (!record.faults.empty())
        throw Error("machine"_code, "The machine met a fault: {}", record.faults.front());
    show_job(job_of_bytes(record.executed, settings), settings, report, request);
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
    while (const std::optional<Record> record = next_visit(port)) {
        if (request.once) {
            show_visit(*record, settings, report, request);
            return;
        }
        try {
            show_visit(*record, settings, report, request);
        } catch (const Error& error) {
            say(record->events.empty() ? error.what() : "The machine was sent: " + joined(record->events, " "));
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
