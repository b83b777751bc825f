#pragma once

#include "filters/plan/sheets/items.h"

namespace burin {

struct Placement {
    std::shared_ptr<const PackingItem> item;
    Affine move;

    /// Around its area, where it lies.
    Box box() const;
};

/// A sheet as a page of its own. It engraves from the pages that its item came from, which must outlive it.
Artwork sheet_artwork(int number, const Box& sheet, const std::vector<Placement>& placements,
                      const PlannerSettings& settings);

} // namespace burin
