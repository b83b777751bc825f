#pragma once

#include "rasterizer/scene/scene.h"

namespace burin {

/// An opaque fill or picture, and how many of the page's cuts were drawn before it.
struct Cover {
    const Item* item;
    size_t cuts_before;
};

/// Removes the cuts that lie wholly under a later cover, and returns how many those were.
size_t drop_covered_lines(std::vector<Cut>& cuts, const std::vector<Cover>& covers);

} // namespace burin
