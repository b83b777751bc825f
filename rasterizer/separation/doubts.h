#pragma once

#include "common/messages/report.h"
#include "rasterizer/separation/cures.h"

namespace burin {

/// Looks over a separated page for signs that the author meant something else: outlines that are not cut, and
/// engraving that is not part of the design.
void raise_doubts(const Division& page, const std::vector<Cut>& cuts, Report& report);

} // namespace burin
