#pragma once

#include "common/job/toolpath.h"
#include "common/system/spool.h"

namespace burin {

/// For bytes that come without sections. On a laser, many close parallel lines are taken for engraving, in black.
/// Each other combination of settings gets a colour of its own, while they last.
std::vector<Section> guess_sections(const Spool& bytes, const MachineSettings& machine);

} // namespace burin
