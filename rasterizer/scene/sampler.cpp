#include "rasterizer/scene/sampler.h"

#include "common/system/wide_vectors.h"

#include <bitset>

namespace burin {
namespace {

using Tap = Sampler::Tap;

Tap tap_at(double position, int size, bool smooth) {
    if (!smooth) {
        const int pixel = std::clamp(static_cast<int>(position), 0, size - 1);
        return {pixel, pixel, 0};
    }
    const double centred = std::clamp(position - 0.5, 0.0, size - 1.0);
    const int pixel = static_cast<int>(centred);
    return {pixel, std::min(pixel + 1, size - 1), static_cast<unsigned>((centred - pixel) * 256)};
}

uint8_t blend(unsigned first, unsigned second, unsigned weight) {
    return static_cast<uint8_t>(static_cast<uint16_t>(first * (256 - weight) + second * weight + 128) >> 8U);
}

void blend_rows(const uint8_t* upper, const uint8_t* lower, uint16_t weight, uint8_t* out, size_t count) {
    with_wide_vectors([=](auto /*wide*/) {
        for (size_t i = 0; i < count; ++i)
            out[i] = blend(upper[i], lower[i], weight);
    });
}

bool is_photographic(const Plane& plane) {
    constexpr size_t most_flat_tones = 32;
    std::bitset<256> tones;
    for (int y = 0; y < plane.height && tones.count() <= most_flat_tones; ++y)
        std::for_each(plane.row(y), plane.row(y) + plane.width, [&](uint8_t tone) { tones[tone] = true; });
    return tones.count() > most_flat_tones;
}

Plane transposed(const Plane& plane) {
    constexpr int block = 32;
    Plane result(plane.height, plane.width);
    for (int top = 0; top < plane.height; top += block)
        for (int x = 0; x < plane.width; ++x)
            for (int y = top; y < std::min(top + block, plane.height); ++y)
                result.row(x)[y] = plane.row(y)[x];
    return result;
}

/// Each new pixel is the mean of the old ones whose centres it covers.
Plane averaged(const Plane& plane, int width, int height) {
    const auto edge = [](int i, int from, int to) {
        return static_cast<int>((int64_t{2} * i * from + to) / (int64_t{2} * to));
    };
    Plane result(width, height);
    std::vector<uint64_t> sums(static_cast<size_t>(plane.width));
    for (int y = 0; y < height; ++y) {
        const int top = edge(y, plane.height, height);
        const int bottom = edge(y + 1, plane.height, height);
        std::ranges::fill(sums, 0);
        for (int source = top; source < bottom; ++source)
            std::transform(sums.begin(), sums.end(), plane.row(source), sums.begin(), std::plus());
        for (int x = 0; x < width; ++x) {
            const int left = edge(x, plane.width, width);
            const int right = edge(x + 1, plane.width, width);
            const auto count = static_cast<uint64_t>(right - left) * (bottom - top);
            uint64_t sum = count / 2;
            for (int source = left; source < right; ++source)
                sum += sums[source];
            result.row(y)[x] = static_cast<uint8_t>(sum / count);
        }
    }
    return result;
}

} // namespace

DotRange::DotRange(const Box& box) {
    if (box.empty())
        return;
    const auto first_centre_after = [](double edge) {
        return static_cast<int>(std::ceil(std::clamp(edge, -1e8, 1e8) - 0.5));
    };
    left = first_centre_after(box.min.x);
    top = first_centre_after(box.min.y);
    right = first_centre_after(box.max.x);
    bottom = first_centre_after(box.max.y);
}

Sampler::Sampler(std::shared_ptr<const Plane> plane, const Affine& to_dots, const std::optional<ToneCurve>& curve)
    : plane_(std::move(plane)) {
    const double across = norm(to_dots.direction({1, 0}));
    const double down = norm(to_dots.direction({0, 1}));
    constexpr double largest_smoothed_pixel = 40;
    smooth_ = std::max(across / plane_->width, down / plane_->height) <= largest_smoothed_pixel &&
              is_photographic(*plane_);
    if (curve) {
        Plane adjusted = *plane_;
        for (uint8_t& tone : adjusted.values)
            tone = (*curve)[tone];
        plane_ = std::make_shared<const Plane>(std::move(adjusted));
    }
    const auto reduced = [](int pixels, double dots) {
        constexpr double worth_averaging = 1.2;
        return pixels > dots * worth_averaging ? std::max(1, static_cast<int>(std::llround(dots))) : pixels;
    };
    const int width = reduced(plane_->width, across);
    const int height = reduced(plane_->height, down);
    if (width != plane_->width || height != plane_->height)
        plane_ = std::make_shared<const Plane>(averaged(*plane_, width, height));
    to_pixels_ = to_dots.inverse().then(Affine::scale(width, height));
    // An upright image is drawn five times as fast.
    if (to_pixels_.xx == 0 && to_pixels_.yy == 0) {
        plane_ = std::make_shared<const Plane>(transposed(*plane_));
        to_pixels_ = to_pixels_.then(Affine::transpose());
    }
}

void Sampler::draw(Tile& tile, const DotRange& range) {
    if (!std::isfinite(to_pixels_.determinant()) || range.empty())
        return;
    if (to_pixels_.xy == 0 && to_pixels_.yx == 0)
        draw_upright(tile, range);
    else
        draw_turned(tile, range);
}

void Sampler::aim_at(const DotRange& range) {
    if (const std::pair wanted(range.left, range.right); std::exchange(aimed_at_, wanted) == wanted)
        return;
    columns_.clear();
    held_ = {-1, -1};
    first_column_ = range.left;
    for (int x = range.left; x < range.right; ++x) {
        const double position = to_pixels_.xx * (x + 0.5) + to_pixels_.x0;
        if (position >= 0 && position < plane_->width)
            columns_.push_back(tap_at(position, plane_->width, smooth_));
        else if (columns_.empty())
            first_column_ = x + 1;
    }
}

const uint8_t* Sampler::stretched_row(int y) {
    std::vector<uint8_t>& line = stretched_.at(y % 2);
    if (std::exchange(held_.at(y % 2), y) != y) {
        line.resize(columns_.size());
        std::ranges::transform(columns_, line.begin(), [source = plane_->row(y)](const Tap& tap) {
            return blend(source[tap.first], source[tap.second], tap.weight);
        });
    }
    return line.data();
}

void Sampler::draw_upright(Tile& tile, const DotRange& range) {
    aim_at(range);
    for (int y = range.top; y < range.bottom; ++y) {
        const double position = to_pixels_.yy * (y + 0.5) + to_pixels_.y0;
        if (position < 0 || position >= plane_->height)
            continue;
        const Tap tap = tap_at(position, plane_->height, smooth_);
        const uint8_t* upper = stretched_row(tap.first);
        blend_rows(upper, stretched_row(tap.second), static_cast<uint16_t>(tap.weight), tile.at(first_column_, y),
                   columns_.size());
    }
}

void Sampler::draw_turned(Tile& tile, const DotRange& range) const {
    for (int y = range.top; y < range.bottom; ++y) {
        for (int x = range.left; x < range.right; ++x) {
            const Point p = to_pixels_(Point{x + 0.5, y + 0.5});
            if (p.x < 0 || p.y < 0 || p.x >= plane_->width || p.y >= plane_->height)
                continue;
            const Tap across = tap_at(p.x, plane_->width, smooth_);
            const Tap down = tap_at(p.y, plane_->height, smooth_);
            const uint8_t* upper = plane_->row(down.first);
            const uint8_t* lower = plane_->row(down.second);
            *tile.at(x, y) = blend(blend(upper[across.first], upper[across.second], across.weight),
                                   blend(lower[across.first], lower[across.second], across.weight), down.weight);
        }
    }
}

} // namespace burin
