#pragma once

#include "common/job/toolpath.h"
#include "common/messages/report.h"

// The room that the head needs beside an engraving, to reach its speed and to stop again.
namespace burin {

Box with_run_up(const Box& box, double room, Axis axis);

/// What placement leaves beside an engraving. It goes by the family's usual speed and resolution, and not by the
/// job's, so that a slower pass lands on the first.
double run_up_margin(const MachineSettings& machine);

/// Slows an engraving whose run-up would leave the bed, unless the firmware dims the beam by itself on a shorter
/// one. Refuses it if that is not enough. `marked` is around its dots, and `all` around all the work so far.
void fit_run_up(Engraving& engraving, const Box& marked, const Box& all, const PlannerSettings& settings,
                Report& report);

} // namespace burin
