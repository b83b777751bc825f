#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace burin {

/// Columns `first` up to, but not including, `last`.
struct Run {
    int first = 0;
    int last = 0;

    bool empty() const { return last <= first; }
    int size() const { return last - first; }
    friend bool operator==(Run, Run) = default;
};

inline constexpr Run all_columns{-(1 << 28), 1 << 28};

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
    friend class RowStore;

    uint8_t byte_at(int index) const {
        const auto at = static_cast<size_t>(index - first_byte_);
        return at < bytes_.size() ? bytes_[at] : 0;
    }
    int find(Run columns, bool dot) const;

    std::vector<uint8_t> bytes_;
    int first_byte_ = 0;
};

} // namespace burin
