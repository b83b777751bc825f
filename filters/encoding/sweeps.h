#pragma once

#include "common/job/toolpath.h"
#include "common/messages/report.h"

#include <functional>

// Engraving for firmware that only has lines, and dims the beam whenever the head is below its set speed. It needs
// a run-up, dark moves at the same speed, and no more moves in a second than its link can bring.
namespace burin {

enum class Motion {
    Jump,  ///< Dark, to where a run-up begins.
    Coast, ///< Dark, at the speed of the engraving.
    Burn,
};

struct SweepMove {
    Motion motion = Motion::Jump;
    Point to;
    double strength = 0; ///< The share of the row's power.
};

/// The moves that engrave one row, all at one speed.
struct SweptRow {
    double speed = 0;
    double power = 0;
    std::vector<SweepMove> moves;
};

/// How quickly one family's firmware takes moves.
class Throughput {
public:
    Throughput() = default;
    Throughput(const Throughput&) = delete;
    Throughput& operator=(const Throughput&) = delete;
    virtual ~Throughput() = default;

    /// The mm in which the head reaches a speed.
    virtual double run_up(double speed) const = 0;
    /// Whether the head would keep its speed through this row, if it came next.
    virtual bool keeps_up(const SweptRow& row) const = 0;
    /// This row does come next.
    virtual void take(const SweptRow& /*row*/) {}
};

/// Gives each row the highest speed that the firmware keeps up with, and lowers the power in the same ratio. Where
/// that power would no longer fire, the row's runs of dots are shared among several sweeps instead.
class RowPacer {
public:
    RowPacer(const ToolSettings& settings, Throughput& throughput) : settings_(settings), throughput_(throughput) {}

    void for_each_row(const Engraving& engraving, const std::function<void(const SweptRow&)>& visit);
    /// What was slowed, and where the bed left too little room.
    void tell(Report& report) const;

private:
    struct Slowing {
        size_t rows = 0;
        size_t slowed = 0;
        double least_speed = Box::infinity;
        size_t most_sweeps = 1;
    };

    const ToolSettings& settings_;
    Throughput& throughput_;
    PerPen<Slowing> slowing_;
    double shortfall_ = 0;
};

} // namespace burin
