#pragma once

#include "common/geometry/units.h"
#include "common/job/settings.h"

namespace burin {

/// Turns places on the bed into a machine's steps. Each place is rounded by itself, so relative moves made from
/// the results cannot drift.
class Grid {
public:
    explicit Grid(const MachineSettings& machine);

    /// `x` is the value that the machine takes first.
    Steps at(Point place) const;
    /// Without repeats, but with at least two points, so that a speck is still a mark.
    std::vector<Steps> along(const Path& path) const;
    /// A move instead of a place.
    Steps by(Point move) const;

private:
    struct Ruler {
        double per_mm = 0;
        double size = 0;
        bool backwards = false;
        bool home_at_far_end = false;

        int64_t at(double mm) const;
        int64_t by(double mm) const { return std::llround((backwards ? -mm : mm) * per_mm); }
    };

    Steps ordered(int64_t across, int64_t down) const {
        return down_first_ ? Steps{down, across} : Steps{across, down};
    }

    Ruler across_;
    Ruler down_;
    int64_t down_offset_ = 0;
    bool down_first_ = false;
};

/// Halves go down, with a margin, so that places a whole number of steps apart stay so whatever their last bits.
inline int64_t whole_steps(double steps) {
    return static_cast<int64_t>(std::floor(steps + 0.5 - 1e-6));
}

} // namespace burin
