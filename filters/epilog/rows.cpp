#include "filters/epilog/rows.h"

namespace burin::epilog {

std::string packed(std::span<const uint8_t> bytes) {
    constexpr size_t longest = 128;
    constexpr char nothing = '\x80';
    const auto repeats = [&](size_t from) {
        size_t count = 1;
        while (from + count < bytes.size() && count < longest && bytes[from + count] == bytes[from])
            ++count;
        return count;
    };
    std::string out;
    for (size_t at = 0; at < bytes.size();) {
        if (const size_t count = repeats(at); count > 1) {
            out += {static_cast<char>(257 - count), static_cast<char>(bytes[at])};
            at += count;
            continue;
        }
        const size_t first = at;
        while (at < bytes.size() && at - first < longest && repeats(at) < 3)
            ++at;
        out += static_cast<char>(at - first - 1);
        out.append(bytes.begin() + static_cast<ptrdiff_t>(first), bytes.begin() + static_cast<ptrdiff_t>(at));
    }
    out.resize((out.size() + 7) / 8 * 8, nothing);
    return out;
}

void write_rows(const std::vector<Engraving>& engravings, const EngraveSettings& settings, int64_t columns,
                int64_t rows, Spool& out) {
    out.print("\x1B&y{:d}O\x1B*r1A", settings.bottom_up && !engravings.empty());
    bool backwards = false;
    std::vector<uint8_t> bytes;
    for (int64_t count = 0; count < rows && !engravings.empty(); ++count) {
        const auto y = static_cast<int>(settings.bottom_up ? rows - 1 - count : count);
        BitRow row;
        for (const Engraving& engraving : engravings)
            engraving.raster.add_row_to(row, y);
        const Run extent = row.extent({0, static_cast<int>(columns)});
        if (extent.empty())
            continue;
        const int left = extent.first / 8 * 8;
        bytes.resize(static_cast<size_t>((extent.last - left + 7) / 8));
        row.copy_from(left, bytes);
        // The bytes are reversed, and the bits in them are not.
        if (backwards)
            std::ranges::reverse(bytes);
        const std::string data = packed(bytes);
        out.print("\x1B*p{}Y\x1B*p{}X\x1B*b{}{}A\x1B*b{}W{}", y, left, backwards ? "-" : "", bytes.size(),
                  data.size(), data);
        backwards = settings.both_ways && !backwards;
    }
    out.append("\x1B*rC");
}

} // namespace burin::epilog
