#pragma once

#include "common/job/artwork.h"

namespace burin {

/// One sweep of the head along a row of a raster.
struct ScanLine {
    int row = 0;
    Run columns;
    bool backwards = false;
    double shift = 0; ///< Along the scan axis, to line the two directions up.
};

/// A raster, and the sweeps that engrave it, in order.
struct Engraving {
    Raster raster;
    std::vector<ScanLine> lines;
    /// Where the power changes within a sweep: the dots of each strength. `raster` then has them all.
    std::vector<Raster> shades;
    double pace = 1; ///< The share of the pen's speed at which it runs.

    // The power falls with the speed, so that each dot gets the energy that was set.
    double speed(const ToolSettings& settings) const { return settings.engrave_speed(raster.pen) * pace; }
    double power(const ToolSettings& settings) const {
        return settings.engrave_power(raster.pen) * raster.strength * pace;
    }
    double least_strength() const { return (shades.empty() ? raster : shades.front()).strength; }
    /// Below this speed, its weakest dots would have too little power to fire.
    double least_speed(const ToolSettings& settings) const {
        const double weakest = settings.engrave_power(raster.pen) * least_strength();
        const double threshold = settings.machine.firing_threshold;
        return settings.engrave_speed(raster.pen) * (weakest > threshold ? threshold / weakest : 1);
    }

    Point at(const ScanLine& line, int column) const {
        return raster.at(column, line.row) + (raster.axis == Axis::X ? Point{line.shift, 0} : Point{0, line.shift});
    }
};

/// All that the machine does with one piece of material, in mm from the bed's top left corner and in running
/// order: the engravings, then the cuts. Passes are already spelt out.
struct Toolpath {
    int page_number = 1;
    std::vector<Engraving> engravings;
    std::vector<Cut> cuts;
    Box marked;  ///< Around everything that is cut or engraved.
    Box drawing; ///< Around the whole drawing, whichever of its passes this is. Empty if there is only `marked`.

    /// A machine that starts from where it stands puts a corner of this there.
    Box anchored() const {
        Box box = drawing;
        box.add(marked);
        return box;
    }
};

/// What was set for a mark. Its energy goes by power over speed.
struct Dose {
    double power = 0;
    double speed = 0; ///< Zero where nothing is known.
    /// Of that power, for levels of grey.
    double least_share = 1;
    double most_share = 1;

    friend bool operator==(const Dose&, const Dose&) = default;
};

/// What the bytes of a job are for, from `offset` on. The bytes themselves do not name pens.
struct Section {
    size_t offset = 0;
    Pen pen = Pen::Black;
    bool engraving = false;
    Dose asked;
};

} // namespace burin
