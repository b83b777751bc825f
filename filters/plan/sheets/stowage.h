#pragma once

#include "filters/plan/sheets/cargo.h"

namespace burin {

struct Stowed {
    std::shared_ptr<const Cargo> cargo;
    Affine move;

    /// Around its area, where it lies.
    Box box() const;
};

/// A sheet as a page of its own. It engraves from the pages that its cargo came from, which must outlive it.
Artwork sheet_artwork(int number, const Box& sheet, const std::vector<Stowed>& load,
                      const PlannerSettings& settings);

} // namespace burin
