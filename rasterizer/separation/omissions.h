#pragma once

#include "common/job/settings.h"
#include "common/messages/report.h"

namespace burin {

/// What a page shows, or holds, that its job will not have as drawn.
struct Omissions {
    size_t cut_short_by_page = 0;
    size_t off_page = 0;
    bool engraving_cropped = false;
    size_t dots = 0;
    size_t opened_by_clip = 0;
    size_t hidden = 0;
    size_t masked_fills = 0;
    size_t centred = 0;
    size_t bars = 0; ///< Strokes so wide that they look like shapes, and that a knife only slits.
    size_t uncut_images = 0;
    PerPen<size_t> unengraved; ///< By a knife.
    size_t beside_contour = 0;

    void explain(const ReaderSettings& settings, Report& report) const;
};

} // namespace burin
