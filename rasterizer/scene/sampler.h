#pragma once

#include "rasterizer/scene/scene.h"

namespace burin {

/// A rectangle of dots on the device's grid, eight bits each.
struct Tile {
    int left = 0, top = 0, width = 0, height = 0;
    int stride = 0; ///< Padded as cairo needs it.
    std::vector<uint8_t> values;

    Tile(int x, int y, int columns, int rows, uint8_t value = 0)
        : left(x), top(y), width(columns), height(rows), stride((columns + 3) / 4 * 4),
          values(static_cast<size_t>(stride) * rows, value) {}

    uint8_t* at(int x, int y) { return values.data() + static_cast<ptrdiff_t>(y - top) * stride + (x - left); }
    const uint8_t* at(int x, int y) const {
        return values.data() + static_cast<ptrdiff_t>(y - top) * stride + (x - left);
    }
    Box box() const { return {{1.0 * left, 1.0 * top}, {1.0 * (left + width), 1.0 * (top + height)}}; }
};

/// The dots whose centres lie in a box: `left` and `top` up to, but not including, `right` and `bottom`.
struct DotRange {
    int left = 0, top = 0, right = 0, bottom = 0;

    explicit DotRange(const Box& box);
    bool empty() const { return right <= left || bottom <= top; }
    int width() const { return right - left; }
    int height() const { return bottom - top; }
};

using ToneCurve = std::array<uint8_t, 256>;

/// Resamples one plane of an image onto the device's grid. An image finer than the grid is averaged. A coarser
/// photograph is interpolated; line art and large pixels keep their hard edges.
class Sampler {
public:
    /// `to_dots` maps the unit square to the grid.
    Sampler(std::shared_ptr<const Plane> plane, const Affine& to_dots, const std::optional<ToneCurve>& curve);

    /// Sets the dots of `range` that the image covers, and leaves the others.
    void draw(Tile& tile, const DotRange& range);

    /// A position between two pixels, and the weight of the second, out of 256.
    struct Tap {
        int first = 0;
        int second = 0;
        unsigned weight = 0;
    };

private:
    void aim_at(const DotRange& range);
    const uint8_t* stretched_row(int y);
    void draw_upright(Tile& tile, const DotRange& range);
    void draw_turned(Tile& tile, const DotRange& range) const;

    // For an upright image, kept from band to band: where each column of dots falls, and two rows stretched to
    // them.
    std::pair<int, int> aimed_at_;
    int first_column_ = 0;
    std::vector<Tap> columns_;
    std::array<std::vector<uint8_t>, 2> stretched_;
    std::array<int, 2> held_{};

    std::shared_ptr<const Plane> plane_;
    Affine to_pixels_;
    bool smooth_ = false;
};

} // namespace burin
