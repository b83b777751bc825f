#pragma once

#include "common/report.h"
#include "common/toolpath.h"

#include <functional>

// Engraving for firmware that only has lines, and dims the beam whenever the head is below its set speed. It needs
// a run-up, and dark moves at the same speed.
namespace burin {

enum class Motion {
    Jump,  ///< Dark, to where a run-up begins.
    Coast, ///< Dark, at the speed of the engraving.
    Burn,
};

/// `room` is the run-up. `visit` is also given the share of the pen's power. Returns by how much the edge of the
/// bed has shortened a run-up, at most.
double for_each_motion(const Engraving& engraving, double speed, double room, const Box& bed,
                       const std::function<void(Motion, Point, double)>& visit);

void warn_if_slower(Report& report, Pen pen, double asked, double sustained);

} // namespace burin
