#pragma once

#include "common/job/row_store.h"
#include "common/job/settings.h"

namespace burin {

/// The dots that one pen engraves at one power. They lie on a grid that starts at the bed's origin: columns count
/// along the scan axis, rows across it.
struct Raster {
    Pen pen = Pen::Black;
    double strength = 1; ///< The share of the pen's power.
    Axis axis = Axis::X;
    double pitch = 0;
    int first_row = 0;
    RowStore rows;

    /// It may lack dots outside `columns`.
    BitRow row(int index, Run columns = all_columns) const {
        return rows.at(static_cast<size_t>(index - first_row), columns);
    }
    Run row_range() const { return {first_row, first_row + static_cast<int>(rows.size())}; }

    /// Where the head is on `row` as it reaches `column`: on the row's centre line.
    Point at(int column, int row) const {
        const Point scan{column * pitch, (row + 0.5) * pitch};
        return axis == Axis::X ? scan : Point{scan.y, scan.x};
    }

    /// Adds the dots of row `y`, if it has one.
    void add_row_to(BitRow& others, int y) const;
};

/// The dots of all, which share a grid, with the pen and strength of the last.
Raster merged(std::span<const Raster> rasters);

} // namespace burin
