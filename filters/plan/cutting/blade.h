#pragma once

#include "common/job/artwork.h"

namespace burin {

/// Adds the overcut and the blade offset that the machine is not asked for. With the offset, the paths become
/// those of the holder, whose tip trails along the outline.
void allow_for_blade(std::vector<Cut>& cuts, const ToolSettings& settings);

} // namespace burin
