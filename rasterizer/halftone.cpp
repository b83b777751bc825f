#include "rasterizer/halftone.h"

#include <bit>
#include <cstring>
#include <numeric>

namespace burin {
namespace {

constexpr int margin = 2;    ///< Error rows reach this far beyond each end.
constexpr int fineness = 16; ///< Errors are kept in sixteenths of a tone.
constexpr int full = 255 * fineness;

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

/// The whole groups of eight from the first ink to the last.
Run inked_span(const uint8_t* ink, int width) {
    Run span{0, width};
    while (!span.empty() && eight_values(ink + span.first) == 0)
        span.first += 8;
    while (!span.empty() && eight_values(ink + span.last - 8) == 0)
        span.last -= 8;
    return span;
}

} // namespace

/// The shares of a dot's error that go to the next two dots, and to the five below it in each of two rows.
struct Halftoner::Kernel {
    std::array<int, 2> ahead;
    std::array<int, 5> below;
    std::array<int, 5> two_below;
    int divisor;
};

constexpr Halftoner::Kernel Halftoner::floyd_steinberg{{7, 0}, {0, 3, 5, 1, 0}, {}, 16};
constexpr Halftoner::Kernel Halftoner::jarvis{{7, 5}, {3, 5, 7, 5, 3}, {1, 3, 5, 3, 1}, 48};
constexpr Halftoner::Kernel Halftoner::stucki{{8, 4}, {2, 4, 8, 4, 2}, {1, 2, 4, 2, 1}, 42};
constexpr Halftoner::Kernel Halftoner::atkinson{{1, 1}, {0, 1, 1, 1, 0}, {0, 0, 1, 0, 0}, 8};

BitRow pack_dots(std::span<const uint8_t> dots, int first_column) {
    // The multiplication gathers the lowest bit of each of eight bytes into the top byte.
    constexpr uint64_t gather =
        std::endian::native == std::endian::little ? 0x8040201008040201 : 0x0102040810204080;
    std::vector<uint8_t> bits(dots.size() / 8);
    for (size_t i = 0; i < bits.size(); ++i)
        bits[i] = static_cast<uint8_t>(eight_values(dots.data() + i * 8) * gather >> 56U);
    return {bits, first_column};
}

Halftoner::Halftoner(Halftone method, int first_column, int width)
    : method_(method), first_column_(first_column), width_(width), dots_(width), wanted_(width) {
    errors_.fill(std::vector<int16_t>(width + 2 * margin));
}

BitRow Halftoner::row(int y, const uint8_t* ink) {
    for (int skipped = std::clamp(y - next_row_, 0, 2); skipped >= 0; --skipped) {
        std::rotate(errors_.begin(), errors_.begin() + 2, errors_.end());
        std::ranges::fill(errors_[0], 0);
    }
    next_row_ = y + 1;
    const Run span = inked_span(ink, width_);
    if (span.empty())
        return {};
    switch (method_) {
    case Halftone::FloydSteinberg: diffuse<floyd_steinberg>(y, ink, span); break;
    case Halftone::Jarvis: diffuse<jarvis>(y, ink, span); break;
    case Halftone::Stucki: diffuse<stucki>(y, ink, span); break;
    case Halftone::Atkinson: diffuse<atkinson>(y, ink, span); break;
    default: compare(y, ink, span);
    }
    return pack_dots(std::span(dots_).subspan(span.first, span.size()), first_column_ + span.first);
}

void Halftoner::compare(int y, const uint8_t* ink, Run span) {
    const Screen& screen = screen_for(method_);
    const uint8_t* thresholds = &screen.thresholds[static_cast<size_t>(y % screen.size) * screen.size];
    // A stretch that holds every screen a whole number of times, so that the comparison can be vectorised.
    std::array<uint8_t, 192> pattern{};
    for (int i = 0; i < static_cast<int>(pattern.size()); ++i)
        pattern[i] = thresholds[(first_column_ + span.first + i) % screen.size];
    for (int x = span.first; x < span.last; x += static_cast<int>(pattern.size()))
        std::transform(ink + x, ink + std::min<int>(span.last, x + static_cast<int>(pattern.size())),
                       pattern.begin(), dots_.begin() + x, std::greater());
}

template <const Halftoner::Kernel& K>
void Halftoner::diffuse(int y, const uint8_t* ink, Run span) {
    // Rows run in alternate directions, which keeps the error from drifting into diagonal worms.
    const bool backwards = y % 2 != 0;
    int16_t* errors = errors_[0].data() + margin;
    const int16_t* above = errors_[1].data() + margin;
    const int16_t* two_above = errors_[2].data() + margin;
    int16_t* wanted = wanted_.data();
    uint8_t* dots = dots_.data();

    // What the rows above hand down does not depend on this row, so it is gathered first, in vector registers.
    std::array<int, 5> from_above = K.below;
    if (!backwards)
        std::ranges::reverse(from_above);
    for (int x = span.first; x < span.last; ++x) {
        int sum = 0;
        for (int i = 0; i < 5; ++i)
            sum += from_above[i] * above[x + margin - i] + K.two_below[i] * two_above[x + margin - i];
        wanted[x] = static_cast<int16_t>(ink[x] * fineness + sum / K.divisor);
    }

    const int step = backwards ? -1 : 1;
    int last_error = 0;
    int error_before = 0;
    for (int x = backwards ? span.last - 1 : span.first, left = span.size(); left > 0; x += step, --left) {
        const int value = wanted[x] + (K.ahead[0] * last_error + K.ahead[1] * error_before) / K.divisor;
        error_before = last_error;
        if (ink[x] == 0 || ink[x] == 255) {
            dots[x] = ink[x] & 1U;
            last_error = 0;
        } else {
            const int dot = (full / 2 - value) >> 31; // All ones for a dot. A branch here would be unpredictable.
            dots[x] = static_cast<uint8_t>(dot & 1);
            last_error = value - (dot & full);
        }
        errors[x] = static_cast<int16_t>(last_error);
    }
}

} // namespace burin
