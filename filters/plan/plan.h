#pragma once

#include "common/report.h"
#include "common/toolpath.h"

namespace burin {

/// The room that the head needs at each end of a sweep at this speed. 0 where engraving is made of plain lines.
using RunUp = double (*)(const Settings& settings, double speed);

/// Places the pages and plans their work: a toolpath for each page on a laser, and one for the whole roll on a
/// knife. Refuses work that leaves the bed, and a job with nothing in it.
std::vector<Toolpath> plan(const std::vector<Artwork>& pages, const Settings& settings, RunUp run_up,
                           Report& report);

} // namespace burin
