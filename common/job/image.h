#pragma once

#include <cstdint>
#include <vector>

namespace burin {

/// An opaque colour picture, from the top row down. Each pixel is 0xFFRRGGBB, as cairo and poppler have it.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<uint32_t> pixels;
};

} // namespace burin
