#pragma once

#include "common/artwork.h"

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
    Box marked; ///< Around everything that is cut or engraved.
};

/// What the bytes of a job are for, from `offset` on. The bytes themselves do not name pens.
struct Section {
    size_t offset = 0;
    Pen pen = Pen::Black;
    bool engraving = false;
};

} // namespace burin
