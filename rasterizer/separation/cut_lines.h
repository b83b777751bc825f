#pragma once

#include "rasterizer/scene/scene.h"

// What is left of a line to cut once dashes and clips have had their say.
namespace burin {

/// How far a line may lie outside a clip or the page and still be on its edge: page sizes are rounded in files.
inline constexpr double edge_slack = 0.02;

/// The stretches of `path` that the stroke's dash pattern draws.
Paths dashes_of(const Path& path, const Stroke& stroke, Budget& budget);
Paths clipped(Paths lines, const Clip& clip);

} // namespace burin
