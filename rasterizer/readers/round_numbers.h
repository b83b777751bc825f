#pragma once

#include "rasterizer/scene/scene.h"

// People choose round measures, and scaling spoils them. That is evidence of a size, never a reason to change one.
namespace burin {

/// 0.1, 0.25, 2 or the like, or as many thousandths of an inch.
bool is_round_in_mm(double width);
/// The same, or round in points or px.
bool is_round_width(double width);
bool is_standard_sheet(Point size);
/// From 0 for a size that nobody would choose to 4 for a standard sheet.
int roundness_of_sheet(Point size);

/// The width of most of the page's strokes.
std::optional<double> commonest_width(const Scene& scene);

} // namespace burin
