#pragma once

#include "common/geometry/region.h"

// Operations on areas. An area is a list of closed rings that do not cross: outlines run clockwise as displayed,
// holes the other way.
namespace burin {

/// The area that filling `rings` paints.
Paths filled(Paths rings, FillRule rule);
Paths intersection(const Paths& area, const Paths& other);
Paths difference(const Paths& area, const Paths& other);
/// Each outline of an area, followed by its holes.
std::vector<Paths> pieces_of(Paths area);
/// In mm².
double size_of(const Paths& area);
/// Moves the edge outwards, or inwards for a negative distance. Corners stay sharp.
Paths offset(const Paths& area, double by);
/// The area within `reach` of the lines.
Paths thickened(const Paths& lines, double reach);

/// What a pen of this width paints along the lines. `cap` and `join` are numbered as in PDF.
Paths stroked(const Paths& lines, double width, int cap, int join);

} // namespace burin
