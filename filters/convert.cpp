#include "filters/convert.h"

#include "common/error.h"
#include "common/text.h"
#include "filters/languages.h"
#include "filters/plan/plan.h"
#include "rasterizer/document.h"
#include "simulator/sections.h"

namespace burin {
namespace {

/// Only the pens that the job uses count, so that a limit below the default powers does not refuse everything.
void check_power(const Toolpath& toolpath, const Settings& settings) {
    const auto check = [&](double power, auto option) {
        if (power > settings.machine.power_limit)
            throw Error("power-limit"_code,
                        "{}={} is above the PowerLimit of {} % that the administrator has set. Lower it.", option(),
                        decimal(power), decimal(settings.machine.power_limit));
    };
    if (settings.uls.panel_pens)
        return;
    for (const Engraving& engraving : toolpath.engravings)
        check(settings.engrave_power(engraving.raster.pen) * engraving.raster.strength,
              [&] { return engrave_option(engraving.raster.pen, "Power", settings.engrave.power.has_value()); });
    for (const Cut& cut : toolpath.cuts)
        check(cut.settings(settings).power, [&] { return pen_option(cut.pen, "Power"); });
}

} // namespace

Job encode(std::vector<Toolpath> toolpaths, const Settings& settings, Report& report) {
    for (const Toolpath& toolpath : toolpaths)
        check_power(toolpath, settings);
    report.progress("Writing the job");
    Job job;
    language_of(settings.machine.family).encode(toolpaths, settings, job.program, report);
    toolpaths.clear();
    if (settings.copies > 1 && !is_knife(settings.machine.family))
        report.warn("copies"_code,
                    "The job is stored once, not as {} copies, which would burn the same place. Run it again for "
                    "each piece of material.",
                    settings.copies);
    job.summary = audit(job.program.bytes, job.program.sections, settings.machine);
    report.tell();
    return job;
}

Job job_of_bytes(std::string_view bytes, const Settings& settings) {
    Job job{.from_drawing = false};
    job.program.bytes.append(bytes);
    job.program.sections = guess_sections(job.program.bytes, settings.machine);
    job.summary = audit(job.program.bytes, job.program.sections, settings.machine);
    return job;
}

Job convert(std::string document, const Settings& settings, Report& report) {
    std::vector<Toolpath> toolpaths = plan(read_document(std::exchange(document, {}), settings, report), settings,
                                           language_of(settings.machine.family).run_up, report);
    return encode(std::move(toolpaths), settings, report);
}

} // namespace burin
