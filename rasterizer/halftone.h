#pragma once

#include "common/raster.h"

namespace burin {

/// Turns rows of ink amounts into dots. Full ink always gives a dot and no ink never does, so solid shapes keep
/// hard edges. One halftoner takes all the rows of a raster, top down, which is why bands leave no seams.
class Halftoner {
public:
    /// Rows start at `first_column` and have `width` values; both are multiples of 8.
    Halftoner(Halftone method, int first_column, int width);

    /// Rows that were left out count as blank.
    BitRow row(int y, const uint8_t* ink);

private:
    struct Kernel;

    void compare(int y, const uint8_t* ink, Run span);
    template <const Kernel& K>
    void diffuse(int y, const uint8_t* ink, Run span);

    static const Kernel floyd_steinberg, jarvis, stucki, atkinson;

    Halftone method_;
    int first_column_;
    int width_;
    int next_row_ = 0;
    std::vector<uint8_t> dots_;
    std::vector<int16_t> wanted_;
    std::array<std::vector<int16_t>, 3> errors_; ///< Of this row and the two above it.
};

/// Packs one value per dot, each 0 or 1, into a row. The count is a multiple of 8.
BitRow pack_dots(std::span<const uint8_t> dots, int first_column);

} // namespace burin
