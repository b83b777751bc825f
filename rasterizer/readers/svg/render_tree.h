#pragma once

#include "rasterizer/readers/readers.h"

// A drawing on its way to a scene. A clip or a mask may be fitted to what it acts on, so the tree is built from its
// leaves up. An item carries all the clips around it, so the tree is then flattened from its root down.
namespace burin::svg {

/// Paints its items, its inset and its children, in that order.
struct RenderNode {
    std::vector<Item> items;
    std::optional<Inset> inset;
    std::vector<RenderNode> children;
    Box box; ///< Its object bounding box, in its element's units.

    std::vector<std::shared_ptr<RenderNode>> clips; ///< It shows only where each of these paints.
    std::unique_ptr<RenderNode> mask;
    bool by_alpha = false; ///< As in a `Mask`.
    double opacity = 1;
    bool multiplies = false;
    std::optional<Pen> layer_pen;
};

std::vector<Item> items_of(RenderNode root, const InsetReader& read);

} // namespace burin::svg
