#include "filters/encoding/sweeps.h"

#include "common/messages/text.h"
#include "filters/encoding/program.h"

namespace burin {
namespace {

/// From the speed that was asked for, down to the lowest at which the power, lowered with it, still fires.
std::vector<double> speeds_for(const Engraving& engraving, const ToolSettings& settings) {
    constexpr double each_step = 0.98;
    const double least = std::max(engraving.least_speed(settings), settings.machine.family->speeds.least);
    std::vector<double> speeds{engraving.speed(settings)};
    while (speeds.back() > least)
        speeds.push_back(std::max(least, std::floor(speeds.back() * each_step * 10) / 10));
    return speeds;
}

/// Writes the moves of one row, for any speed and number of sweeps.
class RowWriter {
public:
    RowWriter(const Engraving& engraving, const ToolSettings& settings, const Throughput& throughput)
        : engraving_(engraving), settings_(settings), throughput_(throughput) {}

    /// Returns the number of its runs of dots.
    size_t load(const ScanLine& line) {
        line_ = line;
        runs_of(engraving_, line, runs_);
        return runs_.size();
    }

    /// Each sweep burns every so many runs. They are an odd number, so the last ends where a single one would.
    SweptRow& write(double speed, size_t sweeps) {
        row_.speed = speed;
        row_.power = engraving_.power(settings_) * speed / engraving_.speed(settings_);
        row_.moves.clear();
        for (size_t sweep = 0; sweep < std::min(sweeps, runs_.size()); ++sweep)
            add_sweep(sweep, sweeps);
        return row_;
    }

private:
    void add_sweep(size_t first, size_t stride) {
        ScanLine line = line_;
        if (settings_.engrave.both_ways && first % 2 == 1) {
            line.backwards = !line.backwards;
            line.shift = line.backwards ? settings_.engrave.scan_offset : 0;
        }
        const double room = throughput_.run_up(row_.speed);
        // Stopping, jumping and starting again is quicker than coasting for a second.
        const double long_gap = 2 * room + row_.speed;
        const Point along = engraving_.raster.axis == Axis::X ? Point{1, 0} : Point{0, 1};
        const Point run_up = along * (line.backwards ? -room : room);
        const size_t count = (runs_.size() - first + stride - 1) / stride;
        Point end;
        for (size_t i = 0; i < count; ++i) {
            const auto& [run, strength] = runs_[first + stride * (line.backwards ? count - 1 - i : i)];
            const Point from = engraving_.at(line, line.backwards ? run.last : run.first);
            if (const bool apart = i > 0 && distance(end, from) > long_gap; apart || i == 0) {
                if (apart)
                    row_.moves.push_back({Motion::Coast, end + run_up});
                row_.moves.push_back({Motion::Jump, from - run_up});
            }
            if (row_.moves.back().to != from)
                row_.moves.push_back({Motion::Coast, from});
            end = engraving_.at(line, line.backwards ? run.first : run.last);
            row_.moves.push_back({Motion::Burn, end, strength / engraving_.raster.strength});
        }
        row_.moves.push_back({Motion::Coast, end + run_up});
    }

    const Engraving& engraving_;
    const ToolSettings& settings_;
    const Throughput& throughput_;
    ScanLine line_;
    std::vector<ShadedRun> runs_;
    SweptRow row_;
};

/// Returns by how much the edge of the bed has shortened a run-up, at most.
double keep_on(const Box& bed, SweptRow& row) {
    double shortfall = 0;
    for (SweepMove& move : row.moves) {
        const Point allowed{std::clamp(move.to.x, bed.min.x, bed.max.x),
                            std::clamp(move.to.y, bed.min.y, bed.max.y)};
        if (allowed != move.to)
            shortfall = std::max(shortfall, distance(std::exchange(move.to, allowed), allowed));
    }
    return shortfall;
}

} // namespace

void RowPacer::for_each_row(const Engraving& engraving, const std::function<void(const SweptRow&)>& visit) {
    const std::vector<double> speeds = speeds_for(engraving, settings_);
    Slowing& slowing = slowing_[engraving.raster.pen];
    RowWriter writer(engraving, settings_, throughput_);
    for (const ScanLine& line : engraving.lines) {
        const size_t runs = writer.load(line);
        size_t sweeps = 1;
        const auto too_fast = [&](double speed) { return !throughput_.keeps_up(writer.write(speed, sweeps)); };
        SweptRow& row = writer.write(speeds.front(), sweeps);
        ++slowing.rows;
        if (!throughput_.keeps_up(row)) {
            while (sweeps < runs && too_fast(speeds.back()))
                sweeps += 2;
            writer.write(*std::partition_point(speeds.begin(), speeds.end() - 1, too_fast), sweeps);
            ++slowing.slowed;
            slowing.least_speed = std::min(slowing.least_speed, row.speed);
            slowing.most_sweeps = std::max(slowing.most_sweeps, std::min(sweeps, runs));
        }
        shortfall_ = std::max(shortfall_, keep_on(settings_.machine.bed(), row));
        throughput_.take(row);
        visit(row);
    }
}

void RowPacer::tell(Report& report) const {
    for (const Pen pen : all_pens) {
        const Slowing& slowing = slowing_[pen];
        if (slowing.slowed == 0)
            continue;
        std::vector<std::string> ways;
        if (slowing.least_speed < settings_.engrave_speed(pen))
            ways.push_back(fmt::format("run at down to {} mm/s, with the power lowered to match",
                                       decimal(slowing.least_speed, 1)));
        if (slowing.most_sweeps > 1)
            ways.push_back(fmt::format("are shared among up to {} sweeps, because the laser might not fire below "
                                       "its FiringThreshold of {} %",
                                       slowing.most_sweeps, decimal(settings_.machine.firing_threshold)));
        report.note("speed-lowered"_code,
                    "The machine cannot take the detail in {} of {}'s {} at {} mm/s. Those {}. Each dot gets the "
                    "energy that was set. A lower Resolution is quicker.",
                    slowing.slowed, pen_names[pen], counted(slowing.rows, "row"),
                    decimal(settings_.engrave_speed(pen), 1), joined(ways, ", and "));
    }
    if (shortfall_ > 0.5)
        report.warn("short-run-up"_code,
                    "The engraving is too near the edge of the bed for a full run-up, so the beam is weaker there. "
                    "Move it {} mm further in.",
                    decimal(std::ceil(shortfall_), 0));
}

} // namespace burin
