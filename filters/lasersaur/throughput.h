#pragma once

#include "filters/encoding/sweeps.h"

namespace burin::lasersaur {

/// Engraving needs a speed at which the link keeps the firmware's queue ahead of the head.
class LinkThroughput : public Throughput {
public:
    explicit LinkThroughput(double travel_speed) : race_{travel_speed} {}

    double run_up(double speed) const override;
    bool keeps_up(const SweptRow& row) const override { return Race(race_).run(row); }
    void take(const SweptRow& row) override { race_.run(row); }

private:
    /// Of the firmware's 15, those that the link can count on.
    static constexpr size_t moves_ahead = 11;

    /// Follows the head and the link side by side. Times are in seconds.
    struct Race {
        double travel_speed = 0;
        std::array<double, moves_ahead> ends{}; ///< When each of the latest moves has been run.
        size_t count = 0;
        double sent = 0;
        double now = 0;
        double speed = 0;
        Point head;

        /// Returns whether the link stayed ahead.
        bool run(const SweptRow& row);
    };

    Race race_;
};

} // namespace burin::lasersaur
