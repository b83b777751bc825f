#pragma once

#include "common/geometry/parts/parts.h"
#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// A rectangle that is drawn for the sheet makes holes of the parts on it, so kerf and tabs would go the wrong way.
void doubt_frames(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings,
                  Report& report);

} // namespace burin
