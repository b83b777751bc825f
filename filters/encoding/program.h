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
inline long power_in_255ths(double percent) {
    return std::lround(percent * 2.55);
}

/// Tells the user when a machine cannot take a value as finely as it was given.
void warn_if_rounded(Report& report, std::string_view option, double asked, double taken);

/// The option that an engraving's power or speed came from.
std::string engrave_option(Pen pen, std::string_view setting, bool overridden);

/// Calls `visit(from, to)` for each unbroken run of dots, in running order, for languages without rasters.
template <typename Visit>
void for_each_run(const Engraving& engraving, Visit visit) {
    std::vector<Run> runs;
    for (const ScanLine& line : engraving.lines) {
        const BitRow& row = engraving.raster.row(line.row);
        runs.clear();
        for (Run run = row.first_run(line.columns); !run.empty();
             run = row.first_run({run.last, line.columns.last}))
            runs.push_back(line.backwards ? Run{run.last, run.first} : run);
        if (line.backwards)
            std::ranges::reverse(runs);
        for (const Run run : runs)
            visit(engraving.at(line, run.first), engraving.at(line, run.last));
    }
}

} // namespace burin
