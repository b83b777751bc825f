#include "common/raster.h"

namespace burin {

Raster merged(std::span<const Raster> rasters) {
    Raster all = rasters.back();
    if (rasters.size() == 1)
        return all;
    Run range = all.row_range();
    for (const Raster& raster : rasters)
        range = {std::min(range.first, raster.first_row), std::max(range.last, raster.row_range().last)};
    all.first_row = range.first;
    all.rows.resize(0);
    for (int y = range.first; y < range.last; ++y) {
        BitRow row;
        for (const Raster& raster : rasters)
            if (y >= raster.first_row && y < raster.row_range().last)
                row.merge(raster.row(y));
        all.rows.push_back(row);
    }
    return all;
}

} // namespace burin
