#pragma once

#include "common/geometry/primitives.h"

// Areas as stretches of thin rows. Across the sheet they are exact, so parts can slide into each other.
namespace burin {

struct Stretch {
    float from = 0;
    float to = 0;
};

/// In ascending order, and apart.
using Row = std::vector<Stretch>;

void add_to_row(Row& row, Stretch stretch);

/// For each row of this height from Y = 0 down, stretches that cover all of the area that is in it.
std::vector<Row> rows_of(const Paths& area, double height);

} // namespace burin
