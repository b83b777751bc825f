#pragma once

#include "rasterizer/readers/svg/element.h"
#include "rasterizer/scene/scene.h"

// Shapes as lines and cubic curves. An arc is found from its ends as in appendix F.6 of SVG 1.1, and is halved
// until its cubics are true to it on the page.
namespace burin::svg {

struct Segment {
    char kind = 'M'; ///< Or L, C or Z, as in path data.
    Point first, second, to;
    bool at_vertex = true; ///< Otherwise it ends within an arc, where no marker goes.
};

/// Where a marker goes, and which way the path runs there.
struct Vertex {
    Point at, in, out;

    Point bisector() const;
};

/// One shape element, in its own units.
struct Figure {
    std::vector<Segment> segments;

    Paths flattened(const Affine& to_page, double tolerance) const;
    Box box() const;
    std::vector<Vertex> vertices() const;
    std::string path_data() const;
};

/// As far as its first fault. An image gives its rectangle, and what is no shape gives nothing.
Figure figure_of(const Element& element, Report& report);

} // namespace burin::svg
