#pragma once

#include "common/geometry/primitives.h"

// Laying shapes on sheets. Each sheet fills across its width, from the top down. Effort is bounded by work and not
// by the clock, so every computer finds the same.
namespace burin {

struct Packable {
    Paths area;              ///< Others may go in its holes.
    std::vector<Point> ways; ///< Where its X axis may point. The first are to be preferred.
};

struct PackingProblem {
    std::vector<Packable> shapes;
    std::vector<size_t> items; ///< Which shape each is.
    Point sheet;
    double gap = 0;
};

struct Packing {
    struct Place {
        size_t sheet = 0;
        Affine move;
    };

    std::vector<Place> places; ///< For each item.
    size_t sheets = 0;
    double length = 0; ///< Used of the last sheet.

    void add(size_t item, Place place, double bottom);
    bool beats(const Packing& other) const {
        return std::pair(sheets, length + 1e-6) < std::pair(other.sheets, other.length);
    }
};

/// The ways in which a shape may lie, and fits the sheet: as drawn, and with its best side straight.
std::vector<Point> ways_to_lie(const Paths& area, Point sheet, bool keep_grain);
Box turned_bounds(const Paths& area, Point way);

/// Both need a way for each shape.
Packing pack_boxes(const PackingProblem& problem);
Packing pack_shapes(const PackingProblem& problem);

} // namespace burin
