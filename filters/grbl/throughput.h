#pragma once

#include "filters/encoding/sweeps.h"

namespace burin::grbl {

/// The firmware plans 15 moves ahead, and must be able to stop within them. Its processor takes about 380 lines a
/// second.
class PlannerThroughput : public Throughput {
public:
    explicit PlannerThroughput(const MachineSettings& machine) : machine_(machine) {}

    double run_up(double speed) const override { return machine_.run_up(speed); }
    bool keeps_up(const SweptRow& row) const override;

private:
    const MachineSettings& machine_;
};

} // namespace burin::grbl
