#include "filters/encoding/program.h"

#include "common/messages/text.h"

namespace burin {
namespace {

void add_section(std::vector<Section>& sections, const Section& next) {
    if (sections.empty() || sections.back().pen != next.pen || sections.back().engraving != next.engraving ||
        sections.back().asked != next.asked)
        sections.push_back(next);
}

} // namespace

void Program::begin(const Cut& cut, const ToolSettings& settings) {
    const PenSettings& pen = cut.settings(settings);
    add_section(sections, {bytes.size(), cut.pen, false, {pen.power, pen.speed.value_or(0)}});
}

void Program::begin(const Engraving& engraving, const ToolSettings& settings) {
    const Pen pen = engraving.raster.pen;
    // A level stands for all the tones that are nearest to it.
    const double half_level = settings.engrave.mode == EngraveMode::Flat ? 0 : 0.5 / settings.engrave.levels;
    add_section(sections,
                {bytes.size(),
                 pen,
                 true,
                 {settings.engrave_power(pen), settings.engrave_speed(pen), engraving.least_strength() - half_level,
                  std::min(1.0, engraving.raster.strength + half_level)}});
}

void runs_of(const Engraving& engraving, const ScanLine& line, std::vector<ShadedRun>& runs) {
    runs.clear();
    for (const Raster& shade :
         engraving.shades.empty() ? std::span(&engraving.raster, 1) : std::span(engraving.shades)) {
        const BitRow row = shade.row(line.row, line.columns);
        for (Run run = row.first_run(line.columns); !run.empty();
             run = row.first_run({run.last, line.columns.last}))
            runs.emplace_back(run, shade.strength);
    }
    if (!engraving.shades.empty())
        std::ranges::sort(runs, {}, [](const ShadedRun& run) { return run.first.first; });
}

void warn_if_rounded(Report& report, std::string_view option, double asked, double taken) {
    if (std::abs(taken - asked) > asked / 200)
        report.note("value-rounded"_code, "{}={} runs as {}, the nearest value that the machine takes.", option,
                    decimal(asked, 3), decimal(taken, 3));
}

void warn_of_kept_setting(Report& report, Pen pen, std::string_view setting) {
    report.warn(
        "setting-kept"_code,
        "{0} is cut with an earlier pen's {1}, because a job cannot hand it back to the machine. Set {0}{2}.",
        pen_names[pen], lower_case(setting), setting);
}

std::string engrave_option(Pen pen, std::string_view setting, bool overridden) {
    return overridden ? fmt::format("Engrave{}", setting) : pen_option(pen, setting);
}

} // namespace burin
