#pragma once

#include "rasterizer/readers/readers.h"

namespace burin::dxf {

struct Unit {
    double mm = 1;
    std::string_view name = "mm";
    bool stated = false;
};

/// By the value of $INSUNITS. $MEASUREMENT only chooses hatch and line patterns, and says nothing of this.
Unit unit_numbered(int number);

/// Says which unit was assumed, and doubts one that gives the drawing an unlikely size.
void judge_unit(const Unit& unit, const Scene& scene, Report& report);

} // namespace burin::dxf
