#pragma once

#include "common/job/toolpath.h"

namespace burin::g3v8 {

/// Spreads the dots of scan lines over motor steps, one bit for each step.
class SweepBits {
public:
    SweepBits(const Raster& raster, double steps_per_mm, bool high_bit_first);

    /// The steps from the line's first dot to the end of its last.
    int64_t count(const ScanLine& line) const { return edge(line.columns.last) - edge(line.columns.first); }
    /// `steps` bits in the order of travel: `lead` blanks, the line, and more blanks.
    /// The view lasts until the next call.
    std::string_view data(const ScanLine& line, int64_t steps, int64_t lead = 0);

private:
    int64_t edge(int column) const;
    void copy_from_table(const ScanLine& line);
    void fill_step_by_step(const ScanLine& line);

    const Raster& raster_;
    double steps_per_dot_;
    bool high_bit_first_;
    size_t whole_ratio_ = 0;     ///< `steps_per_dot_`, if that is a whole number.
    std::vector<uint8_t> table_; ///< For each eight dots, their `whole_ratio_` bytes.
    std::vector<uint8_t> bits_;  ///< Of the line alone.
    std::vector<uint8_t> data_;
};

} // namespace burin::g3v8
