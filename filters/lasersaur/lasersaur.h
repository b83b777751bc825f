#pragma once

#include "common/families/lasersaur.h"
#include "filters/encoding/language.h"

// The Lasersaur's firmware, LasaurGrbl 14.11b, as its source and its behaviour under a simulator show it.
namespace burin::lasersaur {

extern const Language language;

/// Whether the administrator has given an origin in place of the firmware's.
bool sets_table_origin(const MachineSettings& machine);
/// Where the table's origin is from the home switches.
Point table_origin(const MachineSettings& machine);
/// "X1.5 Y20". Both axes are always given: after a stop, the firmware misplaces one that is left out.
std::string coordinates(Point place);

std::vector<Control> controls();

} // namespace burin::lasersaur
