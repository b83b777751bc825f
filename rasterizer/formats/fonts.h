#pragma once

#include "common/report.h"

#include <string_view>

namespace burin {

/// Whether this family or PostScript name is installed here, or is one that every system has a match for.
bool font_available(std::string_view name);
void warn_of_missing_font(std::string_view name, Report& report);

} // namespace burin
