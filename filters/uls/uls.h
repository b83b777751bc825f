#pragma once

#include "common/families/uls.h"
#include "filters/encoding/language.h"

// Universal Laser Systems. Commands are from ULS's "Laser Engraver Control Language and Escape Sequences" (2003);
// the header and the air assist byte are as the MIT CBA tools send them.
namespace burin::uls {

extern const Language language;

/// The name that the laser's display shows. `suffix` tells pages apart.
std::string display_title(std::string_view title, std::string_view suffix = {});

} // namespace burin::uls
