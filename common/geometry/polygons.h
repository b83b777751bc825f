#pragma once

#include "common/geometry/region.h"

// Operations on areas. An area is a list of closed rings that do not cross: outlines run clockwise as displayed,
// holes the other way. Each operation makes rings whose winding number is positive over the result, and has
// overlay() fill them. For offsets, that is the method of Chen and McMains (2005).
namespace burin {

/// The shape of a corner that an offset opens. It is sharp up to `mitre_limit` times the offset.
struct Join {
    enum Shape { Bevel, Round, Square }; ///< A square corner is cut off as far out as the edges are.

    Shape shape = Square;
    double mitre_limit = 3; ///< Keeps corners of 39° and more sharp.
};

/// The area that filling `rings` paints.
Paths filled(Paths rings, FillRule rule);
Paths intersection(const Paths& area, const Paths& other);
Paths difference(const Paths& area, const Paths& other);
/// Each outline of an area, followed by its holes.
std::vector<Paths> pieces_of(Paths area);
/// In mm².
double size_of(const Paths& area);
/// Moves the edge outwards, or inwards for a negative distance.
Paths offset(const Paths& area, double by, Join join = {});
/// What a pen paints that reaches this far to each side of the lines. A cap is a corner of no angle.
Paths thickened(const Paths& lines, double reach, Join join = {}, Join cap = {});

} // namespace burin
