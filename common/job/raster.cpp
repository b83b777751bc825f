#include "common/job/raster.h"

namespace burin {

void Raster::add_row_to(BitRow& others, int y) const {
    if (y >= first_row && y < row_range().last)
        others.merge(row(y));
}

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
            raster.add_row_to(row, y);
        all.rows.push_back(row);
    }
    return all;
}

} // namespace burin
