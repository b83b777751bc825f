#include "rasterizer/scene/sketch.h"

#include "rasterizer/scene/painter.h"

#include <numeric>

namespace burin {

std::shared_ptr<const Image> sketch_of(const Scene& scene, int pixels) {
    // A line along the edge needs a pixel to show in.
    const Box& page = scene.page.box;
    const double scale = (pixels - 2) / std::max({page.width(), page.height(), 1e-3});
    const Affine to_pixels =
        Affine::shift(page.min * -1).then(Affine::scale(scale, scale)).then(Affine::shift({0.5, 0.5}));
    Image image{static_cast<int>(page.width() * scale) + 2, static_cast<int>(page.height() * scale) + 2, {}};
    image.pixels.assign(static_cast<size_t>(image.width) * image.height, 0xFF000000);
    // The painter knows one quantity at a time, so each channel is painted as the lightness of a grey copy.
    for (const auto& [channel, shift] : {std::pair{&Rgb::r, 16U}, {&Rgb::g, 8U}, {&Rgb::b, 0U}}) {
        Mask grey{scene.items, false, 255};
        std::iota(grey.transfer.begin(), grey.transfer.end(), 0);
        for (Item& item : grey.items)
            item.colour.rgb = {item.colour.rgb.*channel, item.colour.rgb.*channel, item.colour.rgb.*channel};
        Tile tile(0, 0, image.width, image.height);
        Painter(to_pixels, std::nullopt).paint_mask(grey, tile);
        for (int y = 0; y < image.height; ++y)
            for (int x = 0; x < image.width; ++x)
                image.pixels[static_cast<size_t>(y) * image.width + x] |= static_cast<uint32_t>(*tile.at(x, y))
                                                                          << shift;
    }
    return std::make_shared<const Image>(std::move(image));
}

} // namespace burin
