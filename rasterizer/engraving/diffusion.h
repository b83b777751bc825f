#pragma once

#include "common/job/raster.h"
#include "rasterizer/scene/sampler.h"

namespace burin {

/// Halftones by error diffusion, band after band without seams. Solid ink and bare paper neither take nor pass on
/// any error, so edges stay crisp.
class Diffuser {
public:
    Diffuser(Halftone method, int width);

    /// Appends the band's rows of dots.
    void add(const Tile& band, std::vector<BitRow>& rows);

private:
    Halftone method_;
    int next_row_ = 0;
    std::array<std::vector<int16_t>, 2> errors_; ///< Of the last two rows, in order.
};

} // namespace burin
