#pragma once

#include "rasterizer/scene/sampler.h"

#include <bitset>
#include <map>
#include <tuple>

namespace burin {

using PenSet = std::bitset<all_pens.size()>;

/// Paints items onto tiles of the device's grid, as amounts of ink. What other pens paint counts as white, so
/// only the visible part of anything is engraved, and only once.
class Painter {
public:
    /// `curve` adjusts the tones of images and tints.
    Painter(const Affine& page_to_dots, const std::optional<ToneCurve>& curve)
        : to_dots_(page_to_dots), curve_(curve) {}

    void paint(const std::vector<Item>& items, PenSet pens, Tile& tile);
    /// Fills the tile with how much the mask lets through.
    void paint_mask(const Mask& mask, Tile& tile);

private:
    struct Channel {
        enum Kind { Ink, Coverage, Lightness } kind = Ink;
        PenSet pens;
    };
    class TileContext;

    void paint_items(const std::vector<Item>& items, Channel channel, Tile& tile);
    void paint_layer(const Item& item, Channel channel, const DotRange& range, Tile& tile);
    void draw_content(const Item& item, Channel channel, Tile& value, Tile& cover);
    void draw_ramp(const Ramp& ramp, Pen pen, Channel channel, Tile& value, Tile& cover) const;
    uint8_t value_of(Pen pen, Rgb colour, uint8_t ink, Channel channel) const;
    uint8_t flat_value(const Item& item, Channel channel) const;
    Sampler& sampler(const Picture& picture, const std::shared_ptr<const Plane>& plane, bool adjusted);

    Affine to_dots_;
    std::optional<ToneCurve> curve_;
    std::map<std::tuple<const Picture*, const Plane*, bool>, Sampler> samplers_;
};

/// Around all that a stroked shape paints, joins and caps included.
Box stroke_bounds(const Shape& shape);

} // namespace burin
