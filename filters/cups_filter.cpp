#include "common/cups_log.h"
#include "common/error.h"
#include "filters/cards/test_cards.h"
#include "filters/convert.h"
#include "filters/envelope.h"
#include "ppd/ppd.h"
#include "rasterizer/limits.h"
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

bool is_banner(std::string_view document) {
    return document.starts_with("#PDF-BANNER") || document.starts_with("#CUPS-BANNER");
}

/// The template that cups-filters, or CUPS itself, prints for "Print Test Page".
bool is_test_page(std::string_view document) {
    constexpr size_t longest_template = 1000;
    return document.size() < longest_template && is_banner(document) &&
           (contains(document, "testpage") || contains(document, "Test Page"));
}

Job make_job(std::string document, const Settings& settings, Report& report) {
    if (is_test_page(document))
        return encode({first_run_card(settings.for_planner(), report)}, settings, report);
    if (is_banner(document))
        throw Error("unknown-format"_code, "A cutter does not print banner pages. Print with job-sheets=none.");
    // CUPS reaches this filter from other types too, by setting them on a page of its own and to its own scale.
    if (const std::string type = environment("CONTENT_TYPE");
        !type.empty() && type != "application/octet-stream" && std::ranges::count(direct_types, type) == 0)
        throw Error(
            "unknown-format"_code,
            "The file is {}, not a drawing that Burin can read. Export it as PDF, SVG, DXF, PostScript, EPS, "
            "PNG or JPEG.",
            in_quotes(type));
    return convert(std::move(document), settings, report);
}

void run_filter(std::span<char*> arguments, const std::string& device) {
    Report report({[](const std::string& text) { tell_cups("INFO", text); },
                   [](const Notice& notice) { tell_cups("WARNING", notice.text); }});
    Settings settings = configure(read_job_ppd(), job_options(arguments[5], arguments[4]), Origin::Cups, report);
    settings.title = arguments[3];
    const Job job =
        make_job(read_file(arguments.size() > 6 ? arguments[6] : "-", limits::file_bytes), settings, report);
    tell_cups("INFO", job.summary.describe());
    const std::string warnings = joined(report.texts(), " ");
    if (device.starts_with("burin-preview:")) {
        Spool picture;
        picture.append(
            draw_preview({job.program.bytes, job.program.sections, settings, job.summary, report.notices()},
                         PictureFormat::Png));
        write_envelope(STDOUT_FILENO, settings.machine.model, picture, warnings);
    } else if (device.starts_with("burin-")) {
        write_envelope(STDOUT_FILENO, settings.machine.model, job.program.bytes, warnings);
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
    try {
        run_filter({argv, static_cast<size_t>(argc)}, device);
        return 0;
    } catch (const std::exception& error) {
        tell_cups("ERROR", explain(error).text);
    }
    if (!device.starts_with("burin-"))
        return 1;
    // A failed filter leaves the job stopped in the queue. Our backend ends it instead.
    write_refusal(STDOUT_FILENO);
    return 0;
} catch (...) {
    return 1;
}
