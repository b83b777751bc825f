#pragma once

#include "common/job/toolpath.h"
#include "common/system/spool.h"
#include "filters/audit/footprint.h"

namespace burin {

/// A mark whose power over speed is `factor` times what was asked.
struct DoseError {
    double factor = 1;
    Dose asked;
    Tool tool;
};

/// All that one pen cuts, or all that it engraves, in one file.
struct Layer {
    Tool least; ///< The lowest of each setting used.
    Tool most;
    double length = 0;
    double seconds = 0; ///< With the travel that follows each of its marks.
    DoseError worst_dose;

    /// "power 20 %, speed 15 mm/s".
    std::string describe_settings(const Family& family) const;
};

/// A stored file, or the whole job on a machine that stores none.
struct FileSummary {
    std::string name;
    Box marked;
    std::vector<Layer> layers;
    double row_pitch = Box::infinity; ///< The least distance between two lines of engraving.
    double seconds = 0;
};

/// What a job's bytes make the machine do.
struct Summary {
    std::vector<FileSummary> files; ///< Only those that mark something.
    double cut_mm = 0;
    double engraved_mm = 0; ///< The length of the sweeps or lines that engrave.
    double travel_mm = 0;   ///< With the tool off, between the first mark of each file and its last.
    double seconds = 0;
    std::string_view assumed; ///< The machine's figures behind the time.
    bool starts = false;      ///< Whether a laser that stores its jobs is told to run one.
    Footprint footprint;

    /// "80 mm of cuts, 12 mm of travel; estimated time 5 s. The work is 20 x 20 mm. Red cuts at ...". Pens are
    /// named only if the job's sections are `known`.
    std::string describe(const Family& family, bool known = true) const;
    Box marked() const;
    /// What has become of the job once it is delivered, and what to do next.
    std::string whereabouts(const Family& family) const;
};

/// Decodes a whole job into `observer`.
void replay(const Spool& bytes, std::span<const Section> sections, const MachineSettings& machine,
            Observer& observer);

/// Measures a job, and refuses one that is malformed or incomplete, leaves the bed, or does what the administrator
/// does not allow. Every job passes through here before any of it is written or sent.
Summary audit(const Spool& bytes, std::span<const Section> sections, const MachineSettings& machine);

} // namespace burin
