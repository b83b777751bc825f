#include "filters/convert.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/audit/sections.h"
#include "filters/doses.h"
#include "filters/languages.h"
#include "filters/plan/plan.h"
#include "rasterizer/document.h"

namespace burin {
namespace {

/// Only the pens that the job uses count, so that a limit below the default powers does not refuse everything.
void check_power(const Toolpath& toolpath, const ToolSettings& settings) {
    const auto check = [&](double power, auto option) {
        if (power > settings.machine.power_limit)
            throw Error("power-limit"_code,
                        "{}={} is above the PowerLimit of {} % that the administrator has set. Lower it.", option(),
                        decimal(power), decimal(settings.machine.power_limit));
    };

    for (const Engraving& engraving : toolpath.engravings)
        check(engraving.power(settings),
              [&] { return engrave_option(engraving.raster.pen, "Power", settings.engrave.power.has_value()); });
    for (const Cut& cut : toolpath.cuts)
        check(cut.settings(settings).power, [&] { return pen_option(cut.pen, "Power"); });
}

void check_one_piece(const std::vector<Toolpath>& toolpaths, const ToolSettings& settings) {
    if (toolpaths.size() > 1)
        throw Error("several-pages"_code, Cure{{"page-ranges", std::to_string(toolpaths[0].page_number)}},
                    "This laser fires as the data arrives, so {} would burn on the same material. Print one at "
                    "a time with page-ranges.",
                    counted(toolpaths.size(), "page"));
    if (settings.copies > 1)
        throw Error("copies"_code, Cure{{"copies", "1"}},
                    "This laser fires as the data arrives, so copies would burn the same place. Print one copy "
                    "for each piece of material.");
}

/// One cause gives one notice: where a doubt accounts for a refusal, it gives the refusal its cure.
[[noreturn]] void refuse(const Error& error, Report& report) {
    const Notice refusal = error.notice();
    const std::array losses{"off-page"_code,         "nothing-cut"_code, "not-engraved"_code, "image-not-cut"_code,
                            "hidden-lines"_code,     "dots"_code,        "unsupported"_code,  "linked-file"_code,
                            "image-unreadable"_code, "bad-value"_code,   "layer-off"_code,    "annotation"_code,
                            "outlined-stroke"_code};
    const std::array oversizing{"unit-in-question"_code, "px-in-question"_code, "headers"_code,
                                "template-border"_code, "page-turned"_code};
    for (const Notice& cause : report.notices()) {
        const bool accounts = refusal.code == "nothing-to-do"_code
                                  ? cause.level >= Level::Warning && std::ranges::count(losses, cause.code) > 0
                                  : refusal.code == "off-bed"_code && cause.level == Level::Doubt &&
                                        std::ranges::count(oversizing, cause.code) > 0;
        if (accounts && report.withdraw(cause.code))
            throw Error(refusal.code, cause.cure, "{} {}", refusal.text.substr(0, refusal.text.find(". ") + 1),
                        cause.text);
    }
    throw error;
}

} // namespace

Job encode(std::vector<Toolpath> toolpaths, const EncoderSettings& settings, Report& report) {
    const Language& language = language_of(*settings.machine.family);
    if (settings.machine.family->fires_on_arrival())
        check_one_piece(toolpaths, settings);
    if (language.check != nullptr)
        language.check(toolpaths, settings);
    for (const Toolpath& toolpath : toolpaths)
        check_power(toolpath, settings);
    report.progress("Writing the job");
    Job job;
    language.encode(toolpaths, settings, job.program, report);
    toolpaths.clear();
    if (settings.copies > 1 && !settings.machine.family->knife)
        report.warn("copies"_code,
                    "The job is stored once, not as {} copies, which would burn the same place. Run it again for "
                    "each piece of material.",
                    settings.copies);
    job.summary = audit(job.program.bytes, job.program.sections, settings.machine);
    doubt_doses(job.summary, settings, report);
    report.tell();
    return job;
}

Job job_of_bytes(std::string_view bytes, const EncoderSettings& settings) {
    Job job{.from_drawing = false};
    job.program.bytes.append(bytes);
    job.program.sections = guess_sections(job.program.bytes, settings.machine);
    job.summary = audit(job.program.bytes, job.program.sections, settings.machine);
    return job;
}

Job convert(std::string document, const Settings& settings, Report& report) {
    Document read = read_document(std::exchange(document, {}), settings.for_reader(), report);
    std::vector<Toolpath> toolpaths;
    try {
        toolpaths = plan(read.pages, settings.for_planner(), report);
    } catch (const Error& error) {
        refuse(error, report);
    }
    Box drawing;
    if (std::ranges::any_of(read.pages, [](const Artwork& page) { return page.whole != nullptr; }))
        for (const Toolpath& toolpath : toolpaths)
            drawing.add(toolpath.anchored().common(settings.machine.bed()));
    std::vector<Page> pages;
    for (const Artwork& artwork : std::exchange(read.pages, {}))
        if (settings.machine.family->knife || settings.sheets.in_use() ||
            std::ranges::count(toolpaths, artwork.page.number, &Toolpath::page_number) > 0)
            pages.push_back(artwork.page);
    if (settings.sheets.in_use() && settings.machine.family->laser)
        pages.resize(toolpaths.size(), pages.back());
    Job job = encode(std::move(toolpaths), settings, report);
    job.document = std::move(read.facts);
    job.drawing = drawing;
    job.pages = std::move(pages);
    return job;
}

} // namespace burin
