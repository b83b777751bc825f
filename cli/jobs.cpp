#include "cli/jobs.h"

#include "backends/delivery.h"
#include "cli/print.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "common/messages/text.h"
#include "filters/audit/decoders/decoder.h"
#include "filters/figures.h"
#include "filters/printed.h"
#include "rasterizer/scene/limits.h"

#include "simulator/preview/preview.h"

#include <nlohmann/json.hpp>
#include <unistd.h>

// The commands that make a job: convert, preview, send and testcard.
namespace burin::cli {
namespace {

void keep_input(const Request& request) {
    std::error_code absent;
    if (std::filesystem::equivalent(request.file, request.output, absent))
        throw UsageError("--output names the input file, which would be lost. Choose another name.");
}

void write_bytes(const Job& job, const std::string& output) {
    show_progress("");
    OutputFile file(output.empty() ? "-" : output);
    job.program.bytes.write_to(file.fd());
    file.commit();
}

std::string job_name(const Settings& settings) {
    return "the job " + in_quotes(printable(settings.title, 60));
}

struct Destination {
    Address address;
    /// What --checked answers: the trouble that there was when it was typed, and no stop or break since.
    std::optional<std::string> checked;
};

/// Before the job is made, so that the device's record knows of one that is refused.
Destination announce(const Target& target, const Request& request) {
    Destination destination{address_of(target)};
    const DeviceRecord record = DeviceRecord::peek(destination.address);
    if (const auto trouble = record.trouble(); trouble && request.checked)
        destination.checked = trouble->id;
    if (target.settings.machine.family->stores_files)
        record.note_job(job_name(target.settings));
    return destination;
}

/// A device that is absent counts as permitted, so that its absence is what the user hears of.
bool may_use(const std::string& device) try {
    return !device.starts_with(preview_scheme) && may_open(*find_port(parse_device_uri(device)));
} catch (const Unavailable& problem) {
    return problem.why != Unavailable::Why::Forbidden;
}

void send_job(Job& job, const Destination& destination, const Settings& settings, const Request& request) {
    TerminalSupervisor supervisor(request.wait);
    supervisor.checked = destination.checked;
    supervisor.job_name = job_name(settings);
    std::ranges::transform(job.summary.files, std::back_inserter(supervisor.files), &FileSummary::name);
    const Delivery delivery =
        deliver(job.program.bytes.view(), job.summary.footprint, destination.address, settings.machine, supervisor);
    if (delivery.end == Delivery::End::Unchecked)
        throw Error("unchecked"_code, "{} When that is done, add --checked.", delivery.message);
    if (delivery.end != Delivery::End::Done)
        throw Error("delivery"_code, "{}", delivery.message);
    const Family& family = *settings.machine.family;
    say(fmt::format("{} {}", job.summary.whereabouts(family), job.summary.describe(family, job.from_drawing)));
}

} // namespace

void with_report(const Request& request, const std::function<void(Report&)>& work) {
    Report report = terminal_report();
    try {
        work(report);
    } catch (const UsageError&) {
        throw;
    } catch (const std::exception& error) {
        if (request.json) {
            std::vector<Notice> notices = report.notices();
            notices.insert(notices.begin(), explain(error));
            print_json({{"warnings", report.texts()}, {"notices", as_json(notices)}});
        }
        throw;
    }
}

Job job_of_any_file(const std::string& file, const Settings& settings, Report& report) {
    std::string bytes = read_file(file, limits::file_bytes);
    return looks_like_machine_bytes(bytes) ? job_of_bytes(bytes, settings)
                                           : convert(std::move(bytes), settings, report);
}

void show_job(const Job& job, const Settings& settings, const Report& report, const Request& request) {
    if (!request.output.empty()) {
        show_progress("Drawing the preview");
        write_file(request.output, draw_preview({job.program.bytes, job.program.sections, settings, job.summary,
                                                 report.notices(), job.from_drawing, job.pages},
                                                picture_format(request.output)));
    }
    if (request.json)
        print_json(as_json(job, settings, report));
    else if (request.output != "-")
        print_line(job.summary.describe(*settings.machine.family, job.from_drawing));
}

void convert_command(const Request& request) {
    keep_input(request);
    Report report = terminal_report();
    const Settings settings = find_target(request, report).settings;
    write_bytes(convert(read_file(request.file, limits::file_bytes), settings, report), request.output);
}

void preview_command(const Request& request) {
    keep_input(request);
    if (!request.output.empty())
        picture_format(request.output);
    if (request.original && request.output.empty())
        throw UsageError("--original adds to the picture. Name that with --output.");
    if (request.json && request.output == "-")
        throw UsageError("The picture and --json cannot both go to standard output. Give the picture a name.");
    with_report(request, [&](Report& report) {
        Settings settings = find_target(request, report).settings;
        constexpr int original_pixels = 832;
        settings.read.original_pixels = request.original ? original_pixels : 0;
        show_job(job_of_any_file(request.file, settings, report), settings, report, request);
    });
}

void send_command(const Request& request) {
    Report report = terminal_report();
    const Target target = find_target(request, report);
    const Destination destination = announce(target, request);
    if (request.raw && target.is_queue && !target.settings.machine.allow_raw)
        throw Error("not-allowed"_code,
                    "This queue does not take raw jobs. Send the drawing itself; an administrator can allow them "
                    "with AllowRaw=True.");
    std::string bytes = read_file(request.file, limits::file_bytes);
    if (!request.raw && looks_like_machine_bytes(bytes))
        throw Error("unknown-format"_code,
                    "The file holds machine bytes, not a drawing. Add --raw to send them as they are.");
    Job job =
        request.raw ? job_of_bytes(bytes, target.settings) : convert(std::move(bytes), target.settings, report);
    send_job(job, destination, target.settings, request);
}

void testcard_command(const Request& request) {
    with_report(request, [&](Report& report) {
        Target target = find_target(request, report);
        target.settings.title = request.name + " card";
        const bool to_file_or_json = !request.output.empty() || request.json;
        const bool sends = !to_file_or_json && !target.device.empty();
        if (!sends && !to_file_or_json && isatty(STDOUT_FILENO) != 0)
            throw UsageError("Say where the card goes: --output card.png for a picture, --output FILE for machine "
                             "bytes, or --device or -d to send it.");
        const bool by_cups = sends && target.is_queue && request.device.empty() && !may_use(target.device);
        const Destination destination = sends && !by_cups ? announce(target, request) : Destination();
        const CardOrder order{request.name, request.strengths, request.speeds};
        Job job = make_card(order, target.settings, report);
        if (sends) {
            if (!request.yes && (job.summary.starts || target.settings.machine.family->fires_on_arrival()))
                confirm("fire the beam at once");
            if (by_cups)
                print_and_report(request, target.settings.title, {order.document(), "text/plain"});
            else
                send_job(job, destination, target.settings, request);
        } else if (request.json || names_a_picture(request.output)) {
            show_job(job, target.settings, report, request);
        } else {
            write_bytes(job, request.output);
        }
    });
}

} // namespace burin::cli
