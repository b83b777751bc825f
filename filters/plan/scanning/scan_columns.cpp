#include "filters/plan/scanning/scan_columns.h"

#include <list>

namespace burin {
namespace {

using ScanColumn = std::vector<ScanLine>;

/// Each piece continues a column that ends just above it, or begins one.
std::list<ScanColumn> columns_of(const Raster& raster, std::span<const ScanLine> sweeps, int gap) {
    const int most_blank_rows = static_cast<int>(1 / raster.pitch) + 1;
    std::list<ScanColumn> columns;
    std::vector<ScanColumn*> open;
    for (const ScanLine& sweep : sweeps) {
        std::erase_if(open, [&](const ScanColumn* column) {
            return std::abs(column->back().row - sweep.row) > most_blank_rows;
        });
        for (const Run piece : pieces_of_sweep(raster.row(sweep.row, sweep.columns), sweep.columns, gap)) {
            const auto shared = [&](const ScanColumn* column) {
                const Run last = column->back().columns;
                return column->back().row == sweep.row
                           ? -gap
                           : std::min(last.last, piece.last) - std::max(last.first, piece.first);
            };
            auto best = std::ranges::max_element(open, {}, shared);
            if (best == open.end() || 2 * shared(*best) < -gap)
                best = open.insert(open.end(), &columns.emplace_back());
            (*best)->push_back({sweep.row, piece});
        }
    }
    return columns;
}

} // namespace

std::vector<Run> pieces_of_sweep(const BitRow& row, Run columns, int gap) {
    std::vector<Run> pieces;
    for (Run rest = row.extent(columns); !rest.empty(); rest = row.extent({pieces.back().last, columns.last})) {
        Run piece{rest.first, rest.first};
        for (Run more; !(more = row.extent({piece.last, std::min(rest.last, piece.last + gap)})).empty();)
            piece.last = more.last;
        pieces.push_back(piece);
    }
    return pieces;
}

std::vector<ScanLine> in_columns(const Raster& raster, std::span<const ScanLine> sweeps, int gap) {
    // The nearest of the next few, so that the work still moves one way across the material.
    constexpr int candidates = 32;
    std::list<ScanColumn> columns = columns_of(raster, sweeps, gap);
    std::vector<ScanLine> lines;
    const auto away = [&](const ScanColumn& column) {
        const auto middle = [](const ScanLine& line) {
            return Point{(line.columns.first + line.columns.last) / 2.0, 1.0 * line.row};
        };
        return lines.empty() ? 0 : distance(middle(lines.back()), middle(column.front()));
    };
    while (!columns.empty()) {
        const auto next = std::ranges::min_element(
            columns.begin(), std::ranges::next(columns.begin(), candidates, columns.end()), {}, away);
        lines.insert(lines.end(), next->begin(), next->end());
        columns.erase(next);
    }
    return lines;
}

} // namespace burin
