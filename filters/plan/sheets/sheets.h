#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// Arranges or repeats the pages, and returns the sheets that page-ranges selects, as pages that need no more
/// turning or scaling. `pages` must outlive them. Refuses a part that fits no sheet.
std::vector<Artwork> lay_out_sheets(const std::vector<Artwork>& pages, const PlannerSettings& settings,
                                    Report& report);

/// The settings under which those sheets are then planned.
PlannerSettings for_sheets(PlannerSettings settings);

/// Whether each part, or each page that is repeated, fits a sheet.
bool fits_sheets(const std::vector<Artwork>& pages, const PlannerSettings& settings);
/// Whether the pages have several parts, and each fits a sheet.
bool could_be_arranged(const std::vector<Artwork>& pages, const PlannerSettings& settings);

} // namespace burin
