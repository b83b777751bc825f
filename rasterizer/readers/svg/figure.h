#pragma once

#include "common/geometry/primitives.h"
#include "rasterizer/readers/svg/xml.h"

namespace burin::svg {

/// The lines and curves of one shape element, in its own units. Arcs become the curves that librsvg makes of them,
/// so a line is in one place whichever of the two has read it.
struct Figure {
    enum class Kind : char { Move, Line, Curve };

    std::vector<Kind> kinds;
    Path points; ///< Three for a curve, otherwise one.

    Paths flattened(const Affine& to_page, double tolerance) const;
};

/// Whether an attribute gives a shape its form.
bool is_form(std::string_view name);

/// Absent unless it is a shape of plain numbers, without faults, rounded corners or lines of no length.
std::optional<Figure> figure_of(const xmlNode* element);

} // namespace burin::svg
