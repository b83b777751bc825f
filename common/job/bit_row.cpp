#include "common/job/bit_row.h"

#include <algorithm>
#include <bit>
#include <functional>

namespace burin {

BitRow::BitRow(std::span<const uint8_t> bits, int first_column) {
    const auto marked = [](uint8_t byte) { return byte != 0; };
    const auto first = std::find_if(bits.begin(), bits.end(), marked);
    if (first == bits.end())
        return;
    bytes_.assign(first, std::find_if(bits.rbegin(), bits.rend(), marked).base());
    first_byte_ = first_column / 8 + static_cast<int>(first - bits.begin());
}

/// The first column that has, or lacks, a dot; `columns.last` if there is none.
int BitRow::find(Run columns, bool dot) const {
    const int stored_end = (first_byte_ + static_cast<int>(bytes_.size())) * 8;
    const int end = dot ? std::min(columns.last, stored_end) : columns.last;
    for (int column = dot ? std::max(columns.first, first_byte_ * 8) : columns.first; column < end; column += 8) {
        const auto eight = static_cast<uint8_t>(dot ? eight_at(column) : ~eight_at(column));
        if (eight != 0)
            return std::min(column + std::countl_zero(eight), columns.last);
    }
    return columns.last;
}

Run BitRow::first_run(Run columns) const {
    const int first = find(columns, true);
    return {first, find({first, columns.last}, false)};
}

Run BitRow::extent(Run columns) const {
    const int first = find(columns, true);
    if (first >= columns.last)
        return {};
    int last = std::min(columns.last, (first_byte_ + static_cast<int>(bytes_.size())) * 8);
    while (eight_at(last - 8) == 0)
        last -= 8;
    return {first, last - std::countr_zero(eight_at(last - 8))};
}

void BitRow::copy_from(int column, std::span<uint8_t> bytes) const {
    const int count = static_cast<int>(bytes.size());
    const int start = (column >> 3) - first_byte_;
    // Between these, both bytes that make one are stored, and the loop needs no checks.
    const int first = std::clamp(-start, 0, count);
    const int last = std::clamp(static_cast<int>(bytes_.size()) - 1 - start, first, count);
    const uint8_t* stored = bytes_.data();
    const auto factor = static_cast<uint16_t>(1U << (column & 7));
    for (int i = first; i < last; ++i)
        bytes[i] = static_cast<uint8_t>(
            static_cast<uint16_t>((stored[start + i] << 8 | stored[start + i + 1]) * factor) >> 8);
    for (const Run edge : {Run{0, first}, Run{last, count}})
        for (int i = edge.first; i < edge.last; ++i)
            bytes[i] = eight_at(column + 8 * i);
}

void BitRow::merge(const BitRow& other) {
    if (other.bytes_.empty())
        return;
    if (bytes_.empty()) {
        *this = other;
        return;
    }
    if (other.first_byte_ < first_byte_) {
        bytes_.insert(bytes_.begin(), static_cast<size_t>(first_byte_ - other.first_byte_), 0);
        first_byte_ = other.first_byte_;
    }
    const auto start = static_cast<size_t>(other.first_byte_ - first_byte_);
    bytes_.resize(std::max(bytes_.size(), start + other.bytes_.size()));
    std::transform(other.bytes_.begin(), other.bytes_.end(), &bytes_[start], &bytes_[start], std::bit_or());
}

} // namespace burin
