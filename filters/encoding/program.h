#pragma once

#include "common/report.h"
#include "common/spool.h"
#include "common/toolpath.h"

namespace burin {

/// The bytes of a job, and what they are for.
struct Program {
    Spool bytes;
    std::vector<Section> sections;

    /// What is written next belongs to this pen.
    void begin(Pen pen, bool engraving);
};

/// Percent as a share of 255.
inline int64_t power_in_255ths(double percent) {
    return std::llround(percent * 2.55);
}

/// Tells the user when a machine cannot take a value as finely as it was given.
void warn_if_rounded(Report& report, std::string_view option, double asked, double taken);

/// For a knife whose pen leaves a `setting` to the machine, after another pen has set it.
void warn_of_kept_setting(Report& report, Pen pen, std::string_view setting);

/// The option that an engraving's power or speed came from.
std::string engrave_option(Pen pen, std::string_view setting, bool overridden);

/// Calls `visit(from, to, strength)` for each unbroken run of dots, in running order, for languages without
/// rasters.
template <typename Visit>
void for_each_run(const Engraving& engraving, Visit visit) {
    std::vector<std::pair<Run, double>> runs;
    for (const ScanLine& line : engraving.lines) {
        runs.clear();
        for (const Raster& shade :
             engraving.shades.empty() ? std::span(&engraving.raster, 1) : std::span(engraving.shades)) {
            const BitRow row = shade.row(line.row, line.columns);
            for (Run run = row.first_run(line.columns); !run.empty();
                 run = row.first_run({run.last, line.columns.last}))
                runs.emplace_back(line.backwards ? Run{run.last, run.first} : run, shade.strength);
        }
        if (!engraving.shades.empty())
            std::ranges::sort(runs, {}, [](const auto& run) { return run.first.first; });
        if (line.backwards)
            std::ranges::reverse(runs);
        for (const auto& [run, strength] : runs)
            visit(engraving.at(line, run.first), engraving.at(line, run.last), strength);
    }
}

} // namespace burin
