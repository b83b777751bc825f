#pragma once

#include "common/messages/report.h"

#include "ppd/options/option_table.h"

namespace burin {

void declare_rotary_job(OptionTable& table);
void declare_rotary_drive(OptionTable& table);
/// Makes the bed the surface of the object, if the job is for a rotary.
void wrap_bed(Settings& settings, Report& report);

} // namespace burin
