#pragma once

#include "rasterizer/scene/scene.h"

#include <map>

namespace burin {

/// Where a mask lets anything through. It is drawn in patches, each once, and only where lines pass.
class MaskView {
public:
    explicit MaskView(const Mask& mask) : mask_(&mask) {}

    /// Removes what the mask hides completely, to about a tenth of a millimetre, or a 2000th of the lines' size.
    Paths visible(const Paths& lines);

private:
    /// For each cell, whether it or a neighbour shows, so that a line along the mask's own edge survives. If all
    /// are alike, there is only one.
    using Patch = std::vector<bool>;
    using Place = std::tuple<double, int64_t, int64_t>;

    bool shows(Point point, double cell);
    Patch draw(const Place& place) const;

    const Mask* mask_;
    std::map<Place, Patch> patches_;
    std::pair<Place, const Patch*> latest_;
};

} // namespace burin
