#pragma once

#include "common/job/toolpath.h"
#include "common/system/spool.h"

namespace burin::epilog {

/// PackBits, filled up to a multiple of eight bytes.
std::string packed(std::span<const uint8_t> bytes);

/// Writes one block of rows with all the dots of a page, in the order of their Y as the vendor's driver has them.
/// `columns` and `rows` are the page's size.
void write_rows(const std::vector<Engraving>& engravings, const EngraveSettings& settings, int64_t columns,
                int64_t rows, Spool& out);

} // namespace burin::epilog
