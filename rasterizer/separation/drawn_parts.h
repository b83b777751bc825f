#pragma once

#include "common/geometry/parts/parts.h"
#include "rasterizer/separation/marks.h"

namespace burin {

/// What these lines would set free, whatever their pens.
Parts parts_drawn_by(const std::vector<Cut>& lines);
Parts parts_drawn_by(const Marks& strokes);

bool lies_on(const Parts& parts, const Item& mark);

} // namespace burin
