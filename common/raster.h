#pragma once

#include "common/settings.h"

#include <cstdint>
#include <span>

namespace burin {

/// Columns `first` up to, but not including, `last`.
struct Run {
    int first = 0;
    int last = 0;

    bool empty() const { return last <= first; }
    int size() const { return last - first; }
    friend bool operator==(Run, Run) = default;
};

/// One line of dots. Only the stretch from the first dot to the last is stored.
class BitRow {
public:
    BitRow() = default;
    /// `bits` starts at `first_column`, a multiple of 8, with the highest bit first.
    BitRow(std::span<const uint8_t> bits, int first_column);

    /// From the first dot to the last, within `columns`.
    Run extent(Run columns) const;
    /// The first unbroken run of dots within `columns`; empty if there is none.
    Run first_run(Run columns) const;
    /// The eight dots from `column` on, highest bit first.
    uint8_t eight_at(int column) const {
        return static_cast<uint8_t>((byte_at(column >> 3) << 8 | byte_at((column >> 3) + 1)) >> (8 - (column & 7)));
    }
    /// Fills `bytes` with the dots from `column` on.
    void copy_from(int column, std::span<uint8_t> bytes) const;
    /// Adds the dots of `other`.
    void merge(const BitRow& other);

private:
    uint8_t byte_at(int index) const {
        const auto at = static_cast<size_t>(index - first_byte_);
        return at < bytes_.size() ? bytes_[at] : 0;
    }
    int find(Run columns, bool dot) const;

    std::vector<uint8_t> bytes_;
    int first_byte_ = 0;
};

/// The dots that one pen engraves at one power. They lie on a grid that starts at the bed's origin: columns count
/// along the scan axis, rows across it.
struct Raster {
    Pen pen = Pen::Black;
    double strength = 1; ///< The share of the pen's power.
    Axis axis = Axis::X;
    double pitch = 0;
    int first_row = 0;
    std::vector<BitRow> rows;

    const BitRow& row(int index) const { return rows.at(static_cast<size_t>(index - first_row)); }
    Run row_range() const { return {first_row, first_row + static_cast<int>(rows.size())}; }

    /// Where the head is on `row` as it reaches `column`: on the row's centre line.
    Point at(int column, int row) const {
        const Point scan{column * pitch, (row + 0.5) * pitch};
        return axis == Axis::X ? scan : Point{scan.y, scan.x};
    }
};

inline constexpr Run all_columns{-(1 << 28), 1 << 28};

} // namespace burin
