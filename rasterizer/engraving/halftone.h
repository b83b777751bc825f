#pragma once

#include "common/job/raster.h"

namespace burin {

/// The whole groups of eight from the first ink to the last. `width` is a multiple of 8.
Run inked_span(const uint8_t* ink, int width);

/// Packs values of 0 and 1, a multiple of 8 of them.
BitRow pack_dots(std::span<const uint8_t> dots, int first_column);

inline bool is_screen(Halftone method) {
    return method == Halftone::Threshold || method == Halftone::Ordered || method == Halftone::Screen;
}

/// Halftones row `y` against a pattern of thresholds that is fixed to the bed.
BitRow screened(Halftone method, std::span<const uint8_t> ink, int first_column, int y);

} // namespace burin
