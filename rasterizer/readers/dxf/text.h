#pragma once

#include "rasterizer/readers/dxf/space.h"
#include "rasterizer/readers/dxf/tables.h"
#include "rasterizer/readers/dxf/typeface.h"

namespace burin::dxf {

/// What a TEXT, ATTRIB or MTEXT says, as lines of UTF-8 without its formatting codes.
std::string words_of(const Record& entity, const Tables& tables);

/// The outline of each letter, on the page.
std::vector<Paths> typeset(const Record& entity, const std::string& words, const Space& space, Typeface& face,
                           Budget& budget);

} // namespace burin::dxf
