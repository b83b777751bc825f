#include "filters/g3v8/sweep.h"

#include "filters/encoding/grid.h"

#include <cstring>

namespace burin::g3v8 {
namespace {

constexpr std::array<uint8_t, 256> reversed_bits = [] {
    std::array<uint8_t, 256> table{};
    for (unsigned byte = 0; byte < table.size(); ++byte)
        for (unsigned bit = 0; bit < 8; ++bit)
            table.at(byte) |= static_cast<uint8_t>((byte >> bit & 1U) << (7 - bit));
    return table;
}();

/// A fixed-size copy is much quicker than one of a few bytes.
constexpr size_t copy_size = 8;

void set_bit(std::string& bytes, size_t index) {
    bytes[index / 8] = static_cast<char>(static_cast<uint8_t>(bytes[index / 8]) | 0x80U >> index % 8);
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

long SweepBits::edge(int column) const {
    return whole_steps(column * steps_per_dot_);
}

std::string_view SweepBits::data(const ScanLine& line, long steps, long lead) {
    if (whole_ratio_ > 0)
        copy_from_table(line);
    else
        fill_step_by_step(line);
    data_.resize(static_cast<size_t>(count(line) + 7) / 8);
    data_.insert(0, static_cast<size_t>(lead / 8), '\0');
    data_.resize(static_cast<size_t>(steps + 7) / 8);
    if (const auto shift = static_cast<unsigned>(lead % 8); shift != 0) {
        unsigned window = 0;
        for (char& byte : data_) {
            window = window << 8U | static_cast<uint8_t>(byte);
            byte = static_cast<char>(window >> shift);
        }
    }
    if (steps % 8 != 0)
        data_.back() = static_cast<char>(static_cast<uint8_t>(data_.back()) & 0xFF00U >> steps % 8);
    if (!high_bit_first_)
        for (char& byte : data_)
            byte = static_cast<char>(reversed_bits[static_cast<uint8_t>(byte)]);
    return data_;
}

void SweepBits::copy_from_table(const ScanLine& line) {
    const int count = (line.columns.size() + 7) / 8;
    std::vector<uint8_t> dots(static_cast<size_t>(count));
    raster_.row(line.row).copy_from(line.backwards ? line.columns.last - 8 * count : line.columns.first, dots);
    if (line.backwards) {
        std::ranges::reverse(dots);
        for (uint8_t& eight : dots)
            eight = reversed_bits[eight];
    }
    dots.back() &= static_cast<uint8_t>(0xFFU << (8 * count - line.columns.size()));
    const size_t ratio = whole_ratio_;
    data_.resize(dots.size() * ratio + copy_size);
    char* out = data_.data();
    const char* table = table_.data();
    for (const uint8_t eight : dots) {
        std::memcpy(out, table + eight * ratio, copy_size);
        if (ratio > copy_size)
            std::memcpy(out, table + eight * ratio, ratio);
        out += ratio;
    }
}

void SweepBits::fill_step_by_step(const ScanLine& line) {
    const BitRow& row = raster_.row(line.row);
    const long start = edge(line.columns.first);
    const long steps = count(line);
    data_.assign(static_cast<size_t>(steps + 7) / 8, 0);
    for (Run run = row.first_run(line.columns); !run.empty(); run = row.first_run({run.last, line.columns.last}))
        for (long step = edge(run.first) - start, end = edge(run.last) - start; step < end; ++step)
            set_bit(data_, static_cast<size_t>(line.backwards ? steps - 1 - step : step));
}

} // namespace burin::g3v8
