#pragma once

#include "rasterizer/readers/svg/element.h"
#include "rasterizer/scene/scene.h"

namespace burin::svg {

/// How an element strokes `paths`, which are on the page. Absent if nothing would show. A hairline has width 0.
std::optional<Stroke> stroke_of(const Element& element, const Paths& paths);

} // namespace burin::svg
