#include "rasterizer/diffusion.h"

#include "rasterizer/halftone.h"

#include <cstring>

// Each dot waits for the one before it, so one row cannot be hurried. But a row needs only the part of the row
// above that is just ahead of it. Sixteen rows therefore advance together, each `skew` dots behind the one above,
// as the lanes of plain loops that compilers turn into vector instructions on any processor.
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

using Square = std::array<uint8_t, size_t{lanes} * skew>;
using Lanes = std::array<int16_t, lanes>;

/// Four perfect shuffles exchange the rows and columns.
void transpose(Square& square) {
    constexpr size_t half = Square().size() / 2;
    for (int round = 0; round < 4; ++round) {
        const Square before = square;
        for (size_t i = 0; i < half; ++i) {
            square[2 * i] = before[i];
            square[2 * i + 1] = before[half + i];
        }
    }
}

/// Up to sixteen rows on their way from left to right.
template <const Kernel& K>
class Wavefront {
public:
    /// `above` holds the errors of the two rows above, at column 0, and is given those of the last two rows.
    Wavefront(std::array<int16_t*, 2> above, int first_row) : above_(above) {
        for (unsigned lane = 0; lane < lanes; ++lane)
            noise_[lane] = static_cast<int16_t>((first_row + lane) * (first_row + lane) * 2654435761U >> 16U);
    }

    /// The first lane takes the `skew` dots from column `x`, and each further lane those as far again to the left.
    /// Returns their dots.
    std::array<uint16_t, lanes> advance(Square ink, int x) {
        transpose(ink);
        std::array<uint16_t, lanes> dots{};
        Lanes last = last_;
        Lanes before = before_;
        Lanes noise = noise_;
        for (int i = 0; i < skew; ++i, ++time_) {
            Lanes sum = from_above();
            for (size_t lane = 0; lane < lanes; ++lane) {
                const int16_t tone = ink[i * size_t{lanes} + lane];
                const auto shares =
                    static_cast<int16_t>(sum[lane] + K.ahead[0] * last[lane] + K.ahead[1] * before[lane]);
                const auto grey = static_cast<int16_t>(tone == 0 || tone == 255 ? 0 : -1);
                const auto value = static_cast<int16_t>(tone * fineness + (divided(shares) & grey));
                noise[lane] = static_cast<int16_t>(noise[lane] * 25173 + 13849);
                const auto threshold =
                    static_cast<int16_t>(full / 2 + (noise[lane] * static_cast<int16_t>(2 * K.jitter) >> 16));
                const auto dot = static_cast<int16_t>(value > threshold ? -1 : 0);
                dots[lane] = static_cast<uint16_t>(dots[lane] * 2 - dot);
                sum[lane] = static_cast<int16_t>(value - (dot & full));
            }
            before = last;
            last = sum;
            remember(sum, x + i);
        }
        last_ = last;
        before_ = before;
        noise_ = noise;
        return dots;
    }

private:
    static constexpr bool two_rows = K.two_below[2] != 0;

    static int16_t divided(int16_t shares) {
        return static_cast<int16_t>(shares * static_cast<int16_t>(65536 / K.divisor) >> 16);
    }

    const int16_t* earlier(int steps) const { return history_[(time_ - steps) % history_.size()].data(); }

    Lanes from_above() const {
        Lanes sum{};
        sum.fill(K.divisor / 2);
#pragma GCC unroll 5
        for (int i = 0; i < 5; ++i) {
            const int16_t* one_up = earlier(skew + i - 2) + 1;
            const int16_t* two_up = earlier(2 * skew + i - 2);
            for (size_t lane = 0; lane < lanes; ++lane)
                sum[lane] =
                    static_cast<int16_t>(sum[lane] + K.below[i] * one_up[lane] + K.two_below[i] * two_up[lane]);
        }
        return sum;
    }

    /// The two rows above are kept as two more lanes, which run ahead of the first.
    void remember(const Lanes& errors, int x) {
        auto& moment = history_[time_ % history_.size()];
        std::memcpy(&moment[2], errors.data(), sizeof errors);
        moment[1] = above_[1][x + skew];
        above_[1][x - (lanes - 1) * skew] = errors[lanes - 1];
        if constexpr (two_rows) {
            moment[0] = above_[0][x + 2 * skew];
            above_[0][x - (lanes - 2) * skew] = errors[lanes - 2];
        }
    }

    std::array<int16_t*, 2> above_;
    std::array<std::array<int16_t, 2 * size_t{lanes}>, 4 * size_t{skew}> history_{};
    size_t time_ = 4 * size_t{skew};
    Lanes last_{};
    Lanes before_{};
    Lanes noise_{};
};

/// `ink` has `lanes` rows of `stride` values, with a blank margin on both sides of `span`.
template <const Kernel& K>
void diffuse(const uint8_t* ink, uint8_t* bits, ptrdiff_t stride, Run span, std::array<int16_t*, 2> above,
             int first_row) {
    Wavefront<K> front(above, first_row);
    Square square{};
    for (int x = span.first - 3 * skew; x < span.last + (lanes - 1) * skew; x += skew) {
        for (ptrdiff_t lane = 0; lane < lanes; ++lane)
            std::memcpy(&square[lane * skew], ink + lane * (stride - skew) + x, skew);
        const std::array<uint16_t, lanes> dots = front.advance(square, x);
        for (ptrdiff_t lane = 0; lane < lanes; ++lane) {
            uint8_t* out = bits + (lane * (stride - skew) + x) / 8;
            out[0] = static_cast<uint8_t>(dots[lane] >> 8U);
            out[1] = static_cast<uint8_t>(dots[lane]);
        }
    }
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
    std::vector<uint8_t> ink(static_cast<size_t>(stride * lanes));
    std::vector<uint8_t> bits(ink.size() / 8);
    for (int top = band.top; top < band.top + band.height; top += lanes) {
        const int count = std::min(lanes, band.top + band.height - top);
        Run span{band.width, 0};
        for (int lane = 0; lane < count; ++lane) {
            const uint8_t* row = band.at(band.left, top + lane);
            std::copy_n(row, band.width, &ink[static_cast<size_t>(lane * stride + margin)]);
            if (const Run inked = inked_span(row, band.width); !inked.empty())
                span = {std::min(span.first, inked.first), std::max(span.last, inked.last)};
        }
        const bool follows = std::exchange(next_row_, top + count) == top && !span.empty();
        for (std::vector<int16_t>& errors : errors_)
            if (!follows)
                std::ranges::fill(errors, 0);
        if (!span.empty())
            run(&ink[margin], &bits[margin / 8], stride, span, {&errors_[0][margin], &errors_[1][margin]}, top);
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
