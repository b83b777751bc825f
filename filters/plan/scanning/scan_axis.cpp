#include "filters/plan/scanning/scan_axis.h"

namespace burin {

ScanEffort effort_across(const Raster& raster, const ScanCosts& costs) {
    constexpr int cell = 8;
    const size_t bands = (raster.rows.size() + cell - 1) / cell;
    // For each column of cells, a bit for each band of rows.
    std::vector<std::vector<uint8_t>> bits;
    for (size_t band = 0; band < bands; ++band) {
        BitRow shadow;
        for (size_t row = band * cell; row < std::min(raster.rows.size(), (band + 1) * cell); ++row)
            shadow.merge(raster.rows.at(row));
        const Run extent = shadow.extent({0, all_columns.last});
        for (int column = extent.first / cell * cell; column < extent.last; column += cell) {
            const auto place = static_cast<size_t>(column / cell);
            if (place >= bits.size())
                bits.resize(place + 1, std::vector<uint8_t>(bands / 8 + 1));
            if (shadow.eight_at(column) != 0)
                bits[place][band / 8] |= 0x80U >> band % 8;
        }
    }
    Raster coarse{.pitch = raster.pitch * cell};
    for (const std::vector<uint8_t>& row : bits)
        coarse.rows.push_back({row, 0});
    const std::vector<ScanLine> lines = plan_scan(coarse, {}, costs);
    return {static_cast<double>(lines.size() * cell), seconds_for(lines, coarse.pitch, costs) * cell};
}

} // namespace burin
