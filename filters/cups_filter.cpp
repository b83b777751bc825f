#include "common/messages/cups_log.h"
#include "common/messages/error.h"
#include "filters/envelope.h"
#include "filters/printed.h"
#include "ppd/ppd.h"
#include "rasterizer/scene/limits.h"
#include "simulator/preview/preview.h"

#include <cups/cups.h>
#include <unistd.h>

#include <csignal>

// The CUPS filter: burin-filter JOB USER TITLE COPIES OPTIONS [FILE]
namespace burin {
namespace {

OptionValues job_options(const char* text, const char* copies) {
    cups_option_t* parsed = nullptr;
    const int count = cupsParseOptions(text, 0, &parsed);
    OptionValues options;
    for (const cups_option_t& option : std::span(parsed, static_cast<size_t>(count)))
        options.emplace_back(option.name, option.value);
    cupsFreeOptions(count, parsed);
    options.emplace_back("copies", copies);
    return options;
}

void run_filter(std::span<char*> arguments, const std::string& device, Report& report) {
    Settings settings = configure(read_job_ppd(), job_options(arguments[5], arguments[4]), Origin::Cups, report);
    settings.title = short_title(arguments[3]);
    const Job job = job_of_printed(read_file(arguments.size() > 6 ? arguments[6] : "-", limits::file_bytes),
                                   environment("CONTENT_TYPE"), settings, report);
    tell_cups("INFO", job.summary.describe(*settings.machine.family));
    if (device.starts_with("burin-preview:")) {
        Spool picture;
        picture.append(
            draw_preview({job.program.bytes, job.program.sections, settings, job.summary, report.notices()},
                         PictureFormat::Png));
        write_envelope(STDOUT_FILENO, settings.machine.model, picture, report.notices());
    } else if (device.starts_with("burin-")) {
        write_envelope(STDOUT_FILENO, settings.machine.model, job.program.bytes, report.notices(),
                       job.program.sections, settings.machine);
    } else {
        job.program.bytes.write_to(STDOUT_FILENO);
    }
    for (size_t page = 1; page <= job.summary.files.size(); ++page)
        tell_cups("PAGE", fmt::format("{} 1", page));
}

} // namespace
} // namespace burin

int main(int argc, char** argv) try {
    using namespace burin;
    if (argc != 6 && argc != 7) {
        std::ignore = std::fputs("Usage: burin-filter JOB USER TITLE COPIES OPTIONS [FILE]\nCUPS runs this. Use "
                                 "`burin convert` by hand.\n",
                                 stderr);
        return 2;
    }
    std::ignore = std::signal(SIGPIPE, SIG_IGN);
    const std::string device = environment("DEVICE_URI");
    Report report(
        {[](const std::string& text) { tell_cups("INFO", text); },
         [](const Notice& notice) { tell_cups(notice.level == Level::Error ? "ERROR" : "WARNING", notice.text); }});
    try {
        run_filter({argv, static_cast<size_t>(argc)}, device, report);
        return 0;
    } catch (const std::exception& error) {
        report.tell();
        report.add(explain(error));
        report.tell();
    }
    if (!device.starts_with("burin-"))
        return 1;
    // A failed filter leaves the job stopped in the queue. Our backend ends it instead.
    write_envelope(STDOUT_FILENO, "refused", {}, report.notices());
    return 0;
} catch (...) {
    return 1;
}
