#include "rasterizer/engraving/diffusion.h"

#include "common/system/wide_vectors.h"
#include "rasterizer/engraving/halftone.h"

#include <endian.h>

#include <bit>
#include <cstring>
#include <random>

// Each dot waits for the one before it, so one row cannot be hurried. But a row needs only the part of the row
// above that is just ahead of it. Sixteen rows therefore advance together, each `skew` dots behind the one above,
// in the vector types that compilers provide for any processor.
namespace burin {
namespace {

constexpr int lanes = 16;
constexpr int skew = 16;
constexpr int fineness = 4; ///< Errors are kept in quarters of a tone, which lets every sum fit 16 bits.
constexpr int full = 255 * fineness;
constexpr int margin = (lanes + 3) * skew;

/// The shares of a dot's error that go to the next two dots, and to the five below it in each of two rows.
struct Kernel {
    std::array<int16_t, 2> ahead;
    std::array<int16_t, 5> below;
    std::array<int16_t, 5> two_below;
    int16_t divisor;
    /// How far the threshold varies, in quarters of a tone. With none, an even tint falls into step, in stripes.
    int16_t jitter = 160;
};

constexpr Kernel floyd_steinberg{{7, 0}, {0, 3, 5, 1, 0}, {}, 16};
constexpr Kernel jarvis{{7, 5}, {3, 5, 7, 5, 3}, {1, 3, 5, 3, 1}, 48};
constexpr Kernel stucki{{8, 4}, {2, 4, 8, 4, 2}, {1, 2, 4, 2, 1}, 42};
constexpr Kernel atkinson{{1, 1}, {0, 1, 1, 1, 0}, {0, 0, 1, 0, 0}, 8, 0};

using Bytes = uint8_t __attribute__((vector_size(16)));
using Words = int16_t __attribute__((vector_size(16)));
using Bits = uint16_t __attribute__((vector_size(16)));
using AllWords = int16_t __attribute__((vector_size(32)));
using AllBits = uint16_t __attribute__((vector_size(32)));
using Square = std::array<Bytes, lanes>;
constexpr size_t half = lanes / 2; ///< The lanes in one `Words`.

Bytes low_mix(Bytes a, Bytes b) {
    return Bytes{a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3], a[4], b[4], a[5], b[5], a[6], b[6], a[7], b[7]};
}

Bytes high_mix(Bytes a, Bytes b) {
    return Bytes{a[8],  b[8],  a[9],  b[9],  a[10], b[10], a[11], b[11],
                 a[12], b[12], a[13], b[13], a[14], b[14], a[15], b[15]};
}

/// Four perfect shuffles exchange the rows and columns.
Square transposed(Square square) {
#pragma GCC unroll 4
    for (int round = 0; round < 4; ++round) {
        const Square before = square;
#pragma GCC unroll 8
        for (size_t i = 0; i < half; ++i) {
            square[2 * i] = low_mix(before[i], before[half + i]);
            square[2 * i + 1] = high_mix(before[i], before[half + i]);
        }
    }
    return square;
}

constexpr unsigned place_bits = 12;

std::vector<int16_t> noisy_thresholds(int jitter) {
    std::vector<int16_t> noise((size_t{1} << place_bits) + size_t{lanes} * skew);
    std::minstd_rand random;
    for (int16_t& threshold : noise)
        threshold = static_cast<int16_t>(full / 2 - jitter + random() % (2 * jitter + 1));
    return noise;
}

/// Those for a square of dots, from a place in the noise that differs from square to square.
const int16_t* thresholds_for(const std::vector<int16_t>& noise, int x, int y) {
    constexpr uint32_t scatter = 2654435761U;
    const uint32_t seed = (static_cast<uint32_t>(x) + static_cast<uint32_t>(y) * 40503U) * scatter;
    return &noise[(seed ^ seed >> 15U) * scatter >> (32 - place_bits)];
}

/// Up to sixteen rows on their way from left to right. `Vector` holds half of the lanes, or all.
template <const Kernel& K, typename Vector>
class Wavefront {
public:
    /// `above` holds the errors of the two rows above, at column 0, and is given those of the last two rows.
    explicit Wavefront(std::array<int16_t*, 2> above) : above_(above) {}

    /// The first lane takes the `skew` dots from column `x`, and each further lane those as far again to the left.
    /// Returns their dots.
    std::array<uint16_t, lanes> advance(const Square& ink, const int16_t* thresholds, int x) {
        if (time_ == history_.size()) {
            std::copy(history_.end() - memory, history_.end(), history_.begin());
            time_ = memory;
        }
        // Named copies stay in registers, where an array would not.
        Part low = parts_.front();
        Part high = parts_.back();
        Moment* now = &history_[time_];
        for (int i = 0; i < skew; ++i, ++now, thresholds += lanes) {
            const Bytes tones = ink[i];
            if constexpr (in_one) {
                high.step(__builtin_convertvector(tones, Vector), now, thresholds, 0);
            } else {
                low.step(__builtin_bit_cast(Vector, low_mix(tones, tones)) & 0xFF, now, thresholds, 0);
                high.step(__builtin_bit_cast(Vector, high_mix(tones, tones)) & 0xFF, now, thresholds, half);
            }
            remember(high.last, *now, x + i);
        }
        time_ += skew;
        parts_.front() = low;
        parts_.back() = high;
        std::array<uint16_t, lanes> dots{};
        for (size_t part = 0; part < parts_.size(); ++part)
            std::memcpy(&dots[part * half], &parts_[part].dots, sizeof(Vector));
        return dots;
    }

private:
    static constexpr bool in_one = sizeof(Vector) == lanes * sizeof(int16_t);
    static constexpr size_t width = in_one ? lanes : half;
    static constexpr bool two_rows = K.two_below[2] != 0;
    static constexpr int16_t rounding = K.divisor / 2;
    static constexpr size_t memory = 3 * size_t{skew};
    /// The errors of the two rows above, which run ahead as two more lanes, and then those of the lanes.
    using Moment = std::array<Vector, 1 + lanes / width>;

    struct Part {
        Vector last{};
        Vector before{};
        std::conditional_t<in_one, AllBits, Bits> dots{};

        static void add(Vector& sum, int16_t factor, const void* values, size_t first) {
            Vector loaded{};
            std::memcpy(&loaded, static_cast<const char*>(values) + first * sizeof(int16_t), sizeof loaded);
            sum += factor * loaded;
        }

        void step(const Vector& tone, Moment* now, const int16_t* thresholds, size_t first) {
            Vector shares = K.ahead[1] * before + rounding;
#pragma GCC unroll 5
            for (int i = 0; i < 5; ++i) {
                add(shares, K.below[i], now + (2 - i - skew), width + first - 1);
                add(shares, K.two_below[i], now + (2 - i - 2 * skew), width + first - 2);
            }
            shares += K.ahead[0] * last;
            if constexpr (std::has_single_bit(static_cast<unsigned>(K.divisor)))
                shares >>= std::countr_zero(static_cast<unsigned>(K.divisor));
            else
                shares = (shares - rounding) / K.divisor;
            const Vector plain = ((tone + 1) & 0xFE) == 0;
            const Vector value = tone * fineness + (shares & ~plain);
            Vector threshold{};
            add(threshold, 1, thresholds, first);
            const Vector dot = value > threshold;
            dots = dots * 2 - __builtin_bit_cast(decltype(dots), dot);
            before = last;
            (*now)[1 + first / width] = last = value - (dot & full);
        }
    };

    void remember(const Vector& lowest, Moment& now, int x) {
        Words ahead{};
        ahead[half - 1] = above_[1][x + skew];
        above_[1][x - (lanes - 1) * skew] = lowest[width - 1];
        if constexpr (two_rows) {
            ahead[half - 2] = above_[0][x + 2 * skew];
            above_[0][x - (lanes - 2) * skew] = lowest[width - 2];
        }
        std::memcpy(reinterpret_cast<char*>(&now[1]) - sizeof ahead, &ahead, sizeof ahead);
    }

    std::array<int16_t*, 2> above_;
    std::array<Moment, 5 * memory> history_{};
    size_t time_ = memory;
    std::array<Part, lanes / width> parts_{};
};

/// Each row's `skew` tones, from column `x` for the first. Beyond the band there is no ink.
Square tones_at(const Tile& band, int x, int top) {
    Square tones;
    const int rows = band.top + band.height - top;
    if (rows >= lanes && x >= (lanes - 1) * skew && x + skew <= band.width) {
        const uint8_t* row = band.at(band.left + x, top);
        for (ptrdiff_t lane = 0; lane < lanes; ++lane, row += band.stride - skew)
            std::memcpy(&tones[lane], row, skew);
        return tones;
    }
    for (int lane = 0; lane < lanes; ++lane, x -= skew) {
        tones[lane] = Bytes{};
        const Run part{std::max(0, x), std::min(band.width, x + skew)};
        if (lane < rows && !part.empty())
            std::memcpy(reinterpret_cast<uint8_t*>(&tones[lane]) + (part.first - x),
                        band.at(band.left + part.first, top + lane), static_cast<size_t>(part.size()));
    }
    return tones;
}

/// `bits` has `lanes` rows of `stride` dots, with a margin on both sides.
template <const Kernel& K>
void diffuse(const Tile& band, int top, Run span, uint8_t* bits, ptrdiff_t stride, std::array<int16_t*, 2> above) {
    static const std::vector<int16_t> noise = noisy_thresholds(K.jitter);
    with_wide_vectors([=, &band](auto wide) {
        Wavefront<K, std::conditional_t<wide, AllWords, Words>> front(above);
        for (int x = span.first - 3 * skew; x < span.last + (lanes - 1) * skew; x += skew) {
            const std::array<uint16_t, lanes> dots =
                front.advance(transposed(tones_at(band, x, top)), thresholds_for(noise, x, top), x);
#pragma GCC unroll 16
            for (ptrdiff_t lane = 0; lane < lanes; ++lane) {
                const uint16_t in_order = htobe16(dots[lane]);
                std::memcpy(bits + x / 8 + lane * ((stride - skew) / 8), &in_order, sizeof in_order);
            }
        }
    });
}

} // namespace

Diffuser::Diffuser(Halftone method, int width) : method_(method) {
    errors_.fill(std::vector<int16_t>(static_cast<size_t>(width + 2 * (margin + skew))));
}

void Diffuser::add(const Tile& band, std::vector<BitRow>& rows) {
    const auto run = method_ == Halftone::Jarvis     ? diffuse<jarvis>
                     : method_ == Halftone::Stucki   ? diffuse<stucki>
                     : method_ == Halftone::Atkinson ? diffuse<atkinson>
                                                     : diffuse<floyd_steinberg>;
    const auto stride = static_cast<ptrdiff_t>(errors_[0].size());
    std::vector<uint8_t> bits(static_cast<size_t>(stride * lanes / 8));
    for (int top = band.top; top < band.top + band.height; top += lanes) {
        const int count = std::min(lanes, band.top + band.height - top);
        Run span{band.width, 0};
        for (int lane = 0; lane < count; ++lane)
            if (const Run inked = inked_span(band.at(band.left, top + lane), band.width); !inked.empty())
                span = {std::min(span.first, inked.first), std::max(span.last, inked.last)};
        const bool follows = std::exchange(next_row_, top + count) == top && !span.empty();
        for (std::vector<int16_t>& errors : errors_)
            if (!follows)
                std::ranges::fill(errors, 0);
        if (!span.empty())
            run(band, top, span, &bits[margin / 8], stride, {&errors_[0][margin], &errors_[1][margin]});
        for (std::vector<int16_t>& errors : errors_) {
            std::fill_n(errors.begin(), margin + span.first, 0);
            std::fill(errors.begin() + margin + span.last, errors.end(), 0);
        }
        for (int lane = 0; lane < count; ++lane)
            rows.emplace_back(std::span(bits).subspan(static_cast<size_t>(lane * stride + margin + span.first) / 8,
                                                      static_cast<size_t>(std::max(0, span.size())) / 8),
                              band.left + span.first);
    }
}

} // namespace burin
