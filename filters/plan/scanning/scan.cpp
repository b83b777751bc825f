#include "filters/plan/scanning/scan.h"

#include "filters/plan/scanning/scan_columns.h"

namespace burin {
namespace {

/// A rectangle of a raster, read once.
struct Survey {
    Run columns;
    std::vector<ScanLine> sweeps; ///< Of each row with dots, from the top.
    Run widest_gap;               ///< Of the columns that are blank in every row.
    bool wide_gaps = false;       ///< Within any one row.

    Survey(const Raster& raster, Run rows, Run within, int wide) : columns(within) {
        BitRow shadow;
        for (int y = rows.first; y < rows.last; ++y) {
            const BitRow row = raster.row(y, columns);
            shadow.merge(row);
            wide_gaps = wide_gaps || pieces_of_sweep(row, columns, wide).size() > 1;
            if (const Run extent = row.extent(columns); !extent.empty())
                sweeps.push_back({y, extent});
        }
        for (Run run = shadow.first_run(columns); !run.empty();) {
            const Run next = shadow.first_run({run.last, columns.last});
            if (!next.empty() && next.first - run.last > widest_gap.size())
                widest_gap = {run.last, next.first};
            run = next;
        }
    }

    Run rows() const { return {sweeps.front().row, sweeps.back().row + 1}; }
};

class Scanner {
public:
    Scanner(const Raster& raster, const EngraveSettings& settings, const ScanCosts& costs)
        : raster_(raster), settings_(settings), costs_(costs),
          wide_gap_(static_cast<int>(std::clamp(costs.turnaround * costs.gap_speed / raster.pitch, 1.0, 1e6))) {}

    Survey survey(Run rows, Run columns) const { return {raster_, rows, columns, wide_gap_}; }

    /// Splits at the widest blank column where that saves time, otherwise at blank rows, and repeats in the parts.
    void scan(const Survey& area, int depth) {
        constexpr int deepest = 24;
        if (area.sweeps.empty())
            return;
        if (depth >= deepest || !(split_at_gap(area, depth) || split_into_strips(area, depth)))
            sweep(area);
    }

    std::vector<ScanLine> lines;

private:
    bool split_at_gap(const Survey& area, int depth) {
        if (area.widest_gap.empty())
            return false;
        const Survey left = survey(area.rows(), {area.columns.first, area.widest_gap.first});
        const Survey right = survey(area.rows(), {area.widest_gap.last, area.columns.last});
        const double crossing = (area.widest_gap.size() + area.rows().size()) * raster_.pitch / costs_.gap_speed;
        if (seconds(left) + seconds(right) + crossing >= seconds(area))
            return false;
        scan(left, depth + 1);
        scan(right, depth + 1);
        return true;
    }

    double seconds(const Survey& area) const {
        double sum = 0;
        for (const ScanLine& line : area.sweeps)
            sum += line.columns.size() * raster_.pitch / costs_.gap_speed + costs_.turnaround;
        return sum;
    }

    bool split_into_strips(const Survey& area, int depth) {
        // A light halftone has blank rows of its own, which divide nothing.
        const int least_gap = static_cast<int>(1 / raster_.pitch);
        std::vector<Run> strips;
        for (const ScanLine& line : area.sweeps) {
            if (strips.empty() || line.row - strips.back().last > least_gap)
                strips.push_back({line.row, line.row});
            strips.back().last = line.row + 1;
        }
        if (strips.size() == 1)
            return false;
        if (settings_.bottom_up)
            std::ranges::reverse(strips);
        for (const Run strip : strips)
            scan(survey(strip, area.columns), depth + 1);
        return true;
    }

    /// Row by row, unless it saves time to leave out wide gaps, as within a frame.
    void sweep(const Survey& area) {
        constexpr double worth_it = 0.95;
        std::vector<ScanLine> whole = area.sweeps;
        if (settings_.bottom_up)
            std::ranges::reverse(whole);

        std::vector<ScanLine> best = directed(whole);
        if (area.wide_gaps)
            if (std::vector<ScanLine> divided = directed(in_columns(raster_, whole, wide_gap_));
                seconds_for(divided, raster_.pitch, costs_) < worth_it * seconds_for(best, raster_.pitch, costs_))
                best = std::move(divided);
        std::ranges::copy(best, std::back_inserter(lines));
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
    int wide_gap_; ///< It takes as long to cross as to turn.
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
    scanner.scan(scanner.survey(raster.row_range(), all_columns), 0);
    return std::move(scanner.lines);
}

} // namespace burin
