#pragma once

#include "common/raster.h"

#include <functional>
#include <memory>

namespace burin {

/// A line for one pen to follow.
struct Cut {
    Pen pen = Pen::Black;
    Path path;
    /// Replaces the pen's settings. A test card needs more combinations than there are pens.
    std::shared_ptr<const PenSettings> own_settings;

    const PenSettings& settings(const Settings& job) const { return own_settings ? *own_settings : job.pens[pen]; }
};

inline Box bounds(const std::vector<Cut>& cuts) {
    Box box;
    for (const Cut& cut : cuts)
        box.add(bounds(cut.path));
    return box;
}

/// One page of a document, in mm from its top left corner.
struct Artwork {
    int page_number = 1;
    Box page;
    std::vector<Cut> cuts; ///< In drawing order.
    PerPen<Box> engraved;  ///< Where each pen has something to engrave.

    /// Halftones the engraving. That waits until the page has been placed, because dots cannot be moved, turned
    /// or scaled without loss.
    std::function<std::vector<Raster>(const Affine& page_to_bed)> rasterize;

    Box engraved_bounds() const {
        Box box;
        for (const Box& area : engraved.values)
            box.add(area);
        return box;
    }
};

} // namespace burin
