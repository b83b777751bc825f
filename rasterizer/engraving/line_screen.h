#pragma once

#include "common/job/raster.h"

namespace burin {

/// Halftones as lines along the rows, whose thickness follows the tone. It takes few, long runs, for machines that
/// halt at the end of each. What a row gets wrong is made up for in the next.
class LineScreen {
public:
    /// `pitch` is in mm.
    explicit LineScreen(double pitch) : pitch_(pitch) {}

    /// Rows come in order. `ink` has a multiple of 8 values.
    BitRow row(std::span<const uint8_t> ink, int first_column, int y);

private:
    void take_greys(std::span<const uint8_t> ink, int threshold, std::span<int> errors,
                    std::span<uint8_t> dots) const;

    double pitch_;
    int next_row_ = 0;
    std::vector<int> errors_;
};

} // namespace burin
