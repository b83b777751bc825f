#include "filters/plan/scan.h"

#include "filters/plan/scan_columns.h"

namespace burin {
namespace {

class Scanner {
public:
    Scanner(const Raster& raster, const EngraveSettings& settings, const ScanCosts& costs)
        : raster_(raster), settings_(settings), costs_(costs) {}

    /// Splits at the widest blank column where that saves time, otherwise at blank rows, and repeats in the parts.
    void scan(Run rows, Run columns, int depth) {
        constexpr int deepest = 24;
        if (depth < deepest) {
            if (const Run gap = widest_gap(rows, columns); !gap.empty()) {
                const Run left{columns.first, gap.first};
                const Run right{gap.last, columns.last};
                const double crossing = (gap.size() + rows.size()) * raster_.pitch / costs_.gap_speed;
                if (seconds(rows, left) + seconds(rows, right) + crossing < seconds(rows, columns)) {
                    scan(rows, left, depth + 1);
                    scan(rows, right, depth + 1);
                    return;
                }
            }
            if (std::vector<Run> strips = strips_of(rows, columns);
                strips.size() > 1 || (strips.size() == 1 && strips[0] != rows)) {
                if (settings_.bottom_up)
                    std::ranges::reverse(strips);
                for (const Run strip : strips)
                    scan(strip, columns, depth + 1);
                return;
            }
        }
        sweep(rows, columns);
    }

    std::vector<ScanLine> lines;

private:
    Run widest_gap(Run rows, Run columns) const {
        BitRow shadow;
        for (int row = rows.first; row < rows.last; ++row)
            shadow.merge(raster_.row(row));
        Run widest;
        for (Run run = shadow.first_run(columns); !run.empty();) {
            const Run next = shadow.first_run({run.last, columns.last});
            if (!next.empty() && next.first - run.last > widest.size())
                widest = {run.last, next.first};
            run = next;
        }
        return widest;
    }

    double seconds(Run rows, Run columns) const {
        double sum = 0;
        for (int row = rows.first; row < rows.last; ++row)
            if (const Run extent = raster_.row(row).extent(columns); !extent.empty())
                sum += extent.size() * raster_.pitch / costs_.gap_speed + costs_.turnaround;
        return sum;
    }

    std::vector<Run> strips_of(Run rows, Run columns) const {
        // A light halftone has blank rows of its own, which divide nothing.
        const int least_gap = static_cast<int>(1 / raster_.pitch);
        std::vector<Run> strips;
        for (int row = rows.first; row < rows.last; ++row) {
            if (raster_.row(row).extent(columns).empty())
                continue;
            if (strips.empty() || row - strips.back().last > least_gap)
                strips.push_back({row, row});
            strips.back().last = row + 1;
        }
        return strips;
    }

    /// Row by row, unless it saves time to leave out wide gaps, as within a frame.
    void sweep(Run rows, Run columns) {
        constexpr double worth_it = 0.95;
        std::vector<ScanLine> whole;
        for (int i = 0; i < rows.size(); ++i) {
            const int row = settings_.bottom_up ? rows.last - 1 - i : rows.first + i;
            if (const Run extent = raster_.row(row).extent(columns); !extent.empty())
                whole.push_back({row, extent});
        }
        const auto gap =
            static_cast<int>(std::clamp(costs_.turnaround * costs_.gap_speed / raster_.pitch, 1.0, 1e6));
        const std::vector<ScanLine> divided = directed(in_columns(raster_, whole, gap));
        whole = directed(std::move(whole));
        const bool divides =
            seconds_for(divided, raster_.pitch, costs_) < worth_it * seconds_for(whole, raster_.pitch, costs_);
        std::ranges::copy(divides ? divided : whole, std::back_inserter(lines));
    }

    std::vector<ScanLine> directed(std::vector<ScanLine> next) const {
        bool backwards = lines.empty() || lines.back().backwards;
        for (ScanLine& line : next) {
            line.backwards = backwards = settings_.both_ways && !backwards;
            line.shift = backwards ? settings_.scan_offset : 0;
        }
        return next;
    }

    const Raster& raster_;
    const EngraveSettings& settings_;
    ScanCosts costs_;
};

} // namespace

double seconds_for(std::span<const ScanLine> lines, double pitch, const ScanCosts& costs) {
    double dots = 0;
    std::optional<Point> head;
    for (const ScanLine& line : lines) {
        const Point left{1.0 * line.columns.first, 1.0 * line.row};
        const Point right{1.0 * line.columns.last, 1.0 * line.row};
        const Point start = line.backwards ? right : left;
        dots += distance(head.value_or(start), start) + line.columns.size();
        head = line.backwards ? left : right;
    }
    return dots * pitch / costs.gap_speed + static_cast<double>(lines.size()) * costs.turnaround;
}

std::vector<ScanLine> plan_scan(const Raster& raster, const EngraveSettings& settings, const ScanCosts& costs) {
    Scanner scanner(raster, settings, costs);
    scanner.scan(raster.row_range(), all_columns, 0);
    return std::move(scanner.lines);
}

} // namespace burin
