#include "filters/g3v8/sweep.h"

#include "common/system/wide_vectors.h"
#include "filters/encoding/grid.h"

#include <cstring>

namespace burin::g3v8 {
namespace {

/// By arithmetic, which compilers do for many bytes at once.
void mirror_each(std::span<uint8_t> bytes) {
    with_wide_vectors([bytes](auto /*wide*/) {
        for (uint8_t& eight : bytes) {
            eight = static_cast<uint8_t>(eight << 4U | eight >> 4U);
            eight = static_cast<uint8_t>((eight & 0x33U) << 2U | (eight >> 2U & 0x33U));
            eight = static_cast<uint8_t>((eight & 0x55U) << 1U | (eight >> 1U & 0x55U));
        }
    });
}

/// A fixed-size copy is much quicker than one of a few bytes.
constexpr size_t copy_size = 8;

void set_bit(std::vector<uint8_t>& bytes, size_t index) {
    bytes[index / 8] |= static_cast<uint8_t>(0x80U >> index % 8);
}

} // namespace

SweepBits::SweepBits(const Raster& raster, double steps_per_mm, bool high_bit_first)
    : raster_(raster), steps_per_dot_(raster.pitch * steps_per_mm), high_bit_first_(high_bit_first) {
    if (std::abs(steps_per_dot_ - std::round(steps_per_dot_)) > 1e-9)
        return;
    steps_per_dot_ = std::round(steps_per_dot_);
    whole_ratio_ = static_cast<size_t>(steps_per_dot_);
    table_.resize(256 * whole_ratio_ + copy_size);
    for (size_t dots = 0; dots < 256; ++dots)
        for (size_t step = 0; step < 8 * whole_ratio_; ++step)
            if ((dots << step / whole_ratio_ & 0x80U) != 0)
                set_bit(table_, 8 * dots * whole_ratio_ + step);
}

int64_t SweepBits::edge(int column) const {
    return whole_steps(column * steps_per_dot_);
}

std::string_view SweepBits::data(const ScanLine& line, int64_t steps, int64_t lead) {
    if (whole_ratio_ > 0)
        copy_from_table(line);
    else
        fill_step_by_step(line);
    bits_.resize(static_cast<size_t>(count(line) + 7) / 8);
    data_.resize(static_cast<size_t>(steps + 7) / 8);
    BitRow(bits_, 0).copy_from(static_cast<int>(-lead), data_);
    if (steps % 8 != 0)
        data_.back() &= static_cast<uint8_t>(0xFF00U >> steps % 8);
    if (!high_bit_first_)
        mirror_each(data_);
    return {reinterpret_cast<const char*>(data_.data()), data_.size()};
}

void SweepBits::copy_from_table(const ScanLine& line) {
    const int count = (line.columns.size() + 7) / 8;
    std::vector<uint8_t> dots(static_cast<size_t>(count));
    raster_.row(line.row, line.columns)
        .copy_from(line.backwards ? line.columns.last - 8 * count : line.columns.first, dots);
    if (line.backwards) {
        // Reversing it in place draws a false warning from g++ 12 for arm64.
        dots = std::vector(dots.rbegin(), dots.rend());
        mirror_each(dots);
    }
    dots.back() &= static_cast<uint8_t>(0xFFU << (8 * count - line.columns.size()));
    const size_t ratio = whole_ratio_;
    if (ratio == 1) {
        bits_ = std::move(dots);
        return;
    }
    bits_.resize(dots.size() * ratio + copy_size);
    uint8_t* out = bits_.data();
    const uint8_t* table = table_.data();
    for (const uint8_t eight : dots) {
        std::memcpy(out, table + eight * ratio, copy_size);
        if (ratio > copy_size)
            std::memcpy(out, table + eight * ratio, ratio);
        out += ratio;
    }
}

void SweepBits::fill_step_by_step(const ScanLine& line) {
    const BitRow row = raster_.row(line.row, line.columns);
    const int64_t start = edge(line.columns.first);
    const int64_t steps = count(line);
    bits_.assign(static_cast<size_t>(steps + 7) / 8, 0);
    for (Run run = row.first_run(line.columns); !run.empty(); run = row.first_run({run.last, line.columns.last}))
        for (int64_t step = edge(run.first) - start, end = edge(run.last) - start; step < end; ++step)
            set_bit(bits_, static_cast<size_t>(line.backwards ? steps - 1 - step : step));
}

} // namespace burin::g3v8
