#pragma once

#include "common/job/toolpath.h"
#include "common/messages/report.h"
#include "common/system/spool.h"

namespace burin {

/// The bytes of a job, and what they are for.
struct Program {
    Spool bytes;
    std::vector<Section> sections;

    /// What is written next is this work.
    void begin(const Cut& cut, const ToolSettings& settings);
    void begin(const Engraving& engraving, const ToolSettings& settings);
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

/// An unbroken run of dots, and its share of the pen's power.
using ShadedRun = std::pair<Run, double>;

/// Those of one sweep, by rising column.
void runs_of(const Engraving& engraving, const ScanLine& line, std::vector<ShadedRun>& runs);

/// Calls `visit(from, to)` for each run, in running order, for languages without rasters.
template <typename Visit>
void for_each_run(const Engraving& engraving, Visit visit) {
    std::vector<ShadedRun> runs;
    for (const ScanLine& line : engraving.lines) {
        runs_of(engraving, line, runs);
        if (line.backwards)
            std::ranges::reverse(runs);
        for (const auto& [run, strength] : runs)
            visit(engraving.at(line, line.backwards ? run.last : run.first),
                  engraving.at(line, line.backwards ? run.first : run.last));
    }
}

} // namespace burin
