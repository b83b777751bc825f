#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// What moves as one when a page is laid out on sheets, in the page's coordinates once it is mirrored, turned and
/// scaled.
struct PackingItem {
    const Artwork* page = nullptr; ///< As it is run. All the rest is of the page as it is placed.
    Affine oriented;               ///< From the page's own coordinates.
    std::vector<Cut> cuts;
    Paths area;    ///< The room that it takes.
    Paths surface; ///< Its engraving is what lies within this. Empty for all of the page's.
    PerPen<Box> engraved;
    double material = 0; ///< The mm² of its parts.
};

/// The page as it is.
PackingItem whole_page(const Artwork& page, const PlannerSettings& settings);

/// Each part, with all that is cut, scored or engraved on it. Parts that share an edge stay together, and so do
/// lines and engraving that lie near each other on no part.
std::vector<PackingItem> parts_of(const Artwork& page, const PlannerSettings& settings, Report& report);

} // namespace burin
