#pragma once

#include "common/messages/report.h"
#include "filters/audit/audit.h"

namespace burin {

/// Raises a doubt for each pen whose bytes have another power over speed than was set, by more than a tenth.
void doubt_doses(const Summary& summary, const ToolSettings& settings, Report& report);

} // namespace burin
