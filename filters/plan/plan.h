#pragma once

#include "common/job/toolpath.h"
#include "common/messages/report.h"

namespace burin {

/// Places the pages and plans their work: a toolpath for each page on a laser, and one for the whole roll on a
/// knife. Refuses work that leaves the bed, and a job with nothing in it.
std::vector<Toolpath> plan(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report);

} // namespace burin
