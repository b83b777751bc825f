#pragma once

#include "rasterizer/scene/scene.h"

namespace burin {

/// A picture of a page that has no PDF for a viewer to show: a DXF file's lines and fills, or a photograph in grey.
/// `pixels` is its longer side.
std::shared_ptr<const Image> sketch_of(const Scene& scene, int pixels);

} // namespace burin
