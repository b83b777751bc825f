#include "rasterizer/engraving/stamp.h"

namespace burin {

void carve_stamp(Tile& tile, double shoulder, int levels) {
    // A chamfer distance transform: 17/12 is close to the square root of two.
    constexpr int straight = 12;
    constexpr int diagonal = 17;
    constexpr uint16_t far = 60000;
    const ptrdiff_t stride = tile.width + 2;
    std::vector<uint16_t> distances(static_cast<size_t>(stride) * (tile.height + 2), far);
    const auto cell = [&](int x, int y) { return distances.data() + (y + 1) * stride + x + 1; };
    const auto relax = [&](uint16_t* here, ptrdiff_t towards) {
        const uint16_t* row = here + towards * stride;
        *here = static_cast<uint16_t>(std::min(
            {int{*here}, here[towards] + straight, row[0] + straight, row[-1] + diagonal, row[1] + diagonal}));
    };
    for (int y = 0; y < tile.height; ++y) {
        for (int x = 0; x < tile.width; ++x) {
            if (*tile.at(tile.left + x, tile.top + y) > 127)
                *cell(x, y) = 0;
            relax(cell(x, y), -1);
        }
    }
    for (int y = tile.height - 1; y >= 0; --y) {
        for (int x = tile.width - 1; x >= 0; --x) {
            relax(cell(x, y), 1);
            const double slope = std::min(1.0, *cell(x, y) / std::max(1.0, shoulder * straight));
            *tile.at(tile.left + x, tile.top + y) =
                static_cast<uint8_t>(std::llround(std::ceil(slope * levels) * 255 / levels));
        }
    }
}

} // namespace burin
