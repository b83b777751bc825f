#include "rasterizer/engraving/halftone.h"

#include <bit>
#include <cstring>
#include <numeric>

namespace burin {
namespace {

/// A repeating square of thresholds, spread evenly over the tones.
struct Screen {
    int size;
    std::vector<uint8_t> thresholds;

    template <typename Priority>
    Screen(int side, Priority priority) : size(side), thresholds(static_cast<size_t>(side) * side) {
        std::vector<int> cells(thresholds.size());
        std::iota(cells.begin(), cells.end(), 0);
        std::ranges::stable_sort(cells, {}, [&](int cell) { return priority(cell % side, cell / side); });
        for (size_t rank = 0; rank < cells.size(); ++rank)
            thresholds[cells[rank]] = static_cast<uint8_t>((2 * rank + 1) * 255 / (2 * cells.size()));
    }
};

int bayer_priority(int x, int y) {
    int priority = 0;
    for (int bit = 0; bit < 4; ++bit)
        priority = priority << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return priority;
}

constexpr int cluster_cell = 12;

/// Two round dots to a cell, at 45 degrees, that grow until only round holes are left.
int cluster_priority(int x, int y) {
    const auto to_nearest = [](int u, int v) {
        const int a = std::abs(2 * u + 1 - cluster_cell);
        const int b = std::abs(2 * v + 1 - cluster_cell);
        const int c = cluster_cell - a;
        const int d = cluster_cell - b;
        return std::min(a * a + b * b, c * c + d * d);
    };
    return to_nearest(x, y) - to_nearest((x + cluster_cell / 2) % cluster_cell, y);
}

const Screen& screen_for(Halftone method) {
    static const Screen threshold(1, [](int, int) { return 0; });
    static const Screen ordered(16, bayer_priority);
    static const Screen clustered(cluster_cell, cluster_priority);
    return method == Halftone::Ordered ? ordered : method == Halftone::Screen ? clustered : threshold;
}

uint64_t eight_values(const uint8_t* values) {
    uint64_t word = 0;
    std::memcpy(&word, values, sizeof word);
    return word;
}

} // namespace
Run inked_span(const uint8_t* ink, int width) {
    Run span{0, width};
    while (!span.empty() && eight_values(ink + span.first) == 0)
        span.first += 8;
    while (!span.empty() && eight_values(ink + span.last - 8) == 0)
        span.last -= 8;
    return span;
}

BitRow pack_dots(std::span<const uint8_t> dots, int first_column) {
    // The multiplication gathers the lowest bit of each of eight bytes into the top byte.
    constexpr uint64_t gather =
        std::endian::native == std::endian::little ? 0x8040201008040201 : 0x0102040810204080;
    std::vector<uint8_t> bits(dots.size() / 8);
    for (size_t i = 0; i < bits.size(); ++i)
        bits[i] = static_cast<uint8_t>(eight_values(dots.data() + i * 8) * gather >> 56U);
    return {bits, first_column};
}

BitRow screened(Halftone method, std::span<const uint8_t> ink, int first_column, int y) {
    const Run span = inked_span(ink.data(), static_cast<int>(ink.size()));
    const Screen& screen = screen_for(method);
    const uint8_t* thresholds = &screen.thresholds[static_cast<size_t>(y % screen.size) * screen.size];
    // A stretch that holds every screen a whole number of times, so that the comparison can be vectorised.
    constexpr int stretch = 192;
    std::array<uint8_t, stretch> pattern{};
    for (int i = 0; i < stretch; ++i)
        pattern[i] = thresholds[(first_column + span.first + i) % screen.size];
    std::vector<uint8_t> dots(static_cast<size_t>(span.size()));
    for (int x = span.first; x < span.last; x += stretch)
        std::transform(ink.begin() + x, ink.begin() + std::min(span.last, x + stretch), pattern.begin(),
                       dots.begin() + (x - span.first), std::greater());
    return pack_dots(dots, first_column + span.first);
}

} // namespace burin
