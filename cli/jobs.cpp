#include "cli/jobs.h"

#include "backends/delivery.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "filters/cards/test_cards.h"
#include "ppd/options/option_table.h"
#include "rasterizer/limits.h"
#include "simulator/decoders/decoder.h"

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

/// Before the job is made, so that the device's record knows of one that is refused.
Address announce(const Target& target) {
    Address address = address_of(target);
    if (target.settings.machine.family->stores_files)
        DeviceRecord::peek(address).note_job(job_name(target.settings));
    return address;
}

void send_job(Job& job, const Address& address, const Settings& settings, const Request& request) {
    TerminalSupervisor supervisor(request.wait);
    supervisor.goes_on = request.checked;
    supervisor.job_name = job_name(settings);
    std::ranges::transform(job.summary.files, std::back_inserter(supervisor.files), &FileSummary::name);
    const Delivery delivery = deliver(job.program.bytes.view(), address, settings.machine, supervisor);
    if (delivery.end == Delivery::End::Unchecked)
        throw Error("unchecked"_code, "{} When that is done, add --checked.", delivery.message);
    if (delivery.end != Delivery::End::Done)
        throw Error("delivery"_code, "{}", delivery.message);
    say(fmt::format("{} {}", job.summary.whereabouts(*settings.machine.family), job.summary.describe()));
}

double hundredths(double value) {
    return std::round(value * 100) / 100;
}

Json as_json(const std::vector<Notice>& notices) {
    Json list = Json::array();
    for (const Notice& notice : notices) {
        Json& entry = list.emplace_back(
            Json{{"code", notice.code.name}, {"level", level_name(notice.level)}, {"text", notice.text}});
        for (const auto& [name, value] : notice.cure)
            entry["cure"][name] = value;
    }
    return list;
}

Json as_json(const Job& job, const Settings& settings, const Report& report) {
    Json files = Json::array();
    for (const FileSummary& file : job.summary.files) {
        Json layers = Json::array();
        for (const Layer& layer : file.layers)
            layers.push_back({{"pen", pen_names[layer.most.pen]},
                              {"engraves", layer.most.engraving},
                              {"mm", hundredths(layer.length)},
                              {"seconds", hundredths(layer.seconds)}});
        const Box& box = file.marked;
        files.push_back(
            {{"name", file.name},
             {"bounds_mm",
              {hundredths(box.min.x), hundredths(box.min.y), hundredths(box.max.x), hundredths(box.max.y)}},
             {"layers", layers}});
    }
    Json all{{"model", settings.machine.model},
             {"cut_mm", hundredths(job.summary.cut_mm)},
             {"engrave_mm", hundredths(job.summary.engraved_mm)},
             {"travel_mm", hundredths(job.summary.travel_mm)},
             {"seconds", hundredths(job.summary.seconds)},
             {"assumes", job.summary.assumed},
             {"bytes", job.program.bytes.size()},
             {"files", files},
             {"warnings", report.texts()},
             {"notices", as_json(report.notices())}};
    if (const auto& facts = job.document)
        all["document"] = {{"format", facts->format},
                           {"pages", facts->pages},
                           {"title", facts->title},
                           {"creator", facts->creator},
                           {"producer", facts->producer}};
    return all;
}

/// Each value is checked as the pen option that it stands in for.
std::vector<double> card_values(const std::string& list, const Model& model, const char* option) {
    constexpr size_t most_values = 20;
    std::vector<double> values;
    const OptionTable table(model);
    for (const std::string& value : list.empty() ? std::vector<std::string>() : split(list, ',')) {
        const auto number = parse_number(table.find(option)->checked(value));
        if (!number || values.size() == most_values)
            throw UsageError("A test card takes up to {} numbers, separated by commas, not {}.", most_values,
                             in_quotes(list));
        values.push_back(*number);
    }
    return values;
}

Toolpath make_card(const Request& request, const Target& target, Report& report) {
    const Model& model = *target.queue.model;
    const PlannerSettings settings = target.settings.for_planner();
    if (request.name == "grid")
        return grid_card(settings,
                         card_values(request.strengths, model, model.family->knife ? "RedForce" : "RedPower"),
                         card_values(request.speeds, model, "RedSpeed"), report);
    return request.name == "kerf" ? kerf_card(settings, report) : first_run_card(settings, report);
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
        print_line(job.summary.describe());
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
    const Address address = announce(target);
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
    send_job(job, address, target.settings, request);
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
        const Address address = sends ? announce(target) : Address();
        Job job = encode({make_card(request, target, report)}, target.settings, report);
        if (sends) {
            if (!request.yes && (job.summary.starts || target.settings.machine.family->fires_on_arrival()))
                confirm("fire the beam at once");
            send_job(job, address, target.settings, request);
        } else if (request.json || names_a_picture(request.output)) {
            show_job(job, target.settings, report, request);
        } else {
            write_bytes(job, request.output);
        }
    });
}

} // namespace burin::cli
