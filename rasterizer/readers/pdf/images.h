#pragma once

#include "rasterizer/scene/scene.h"

class GfxImageColorMap;
class Stream;

// The pixels of PDF images. One whose data ends early is refused.
namespace burin::pdf {

struct ImageData {
    Stream* stream = nullptr;
    int width = 0;
    int height = 0;
};

/// `key_ranges`, if not null, holds the lowest and highest value of each component that is transparent.
Picture read_image(const ImageData& image, GfxImageColorMap& colours, const int* key_ranges, Budget& budget);
std::shared_ptr<const Plane> read_stencil(const ImageData& image, bool invert, Budget& budget);
std::shared_ptr<const Plane> read_soft_mask(const ImageData& image, GfxImageColorMap& colours, Budget& budget);

} // namespace burin::pdf
