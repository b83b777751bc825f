#include "filters/lasersaur/lasersaur.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/lasersaur/origin.h"
#include "filters/lasersaur/throughput.h"

namespace burin::lasersaur {
namespace {

constexpr double seconds_per_minute = 60;

/// The firmware does one action on each line, and forgets G0 and G1 from line to line.
class Writer {
public:
    Writer(const EncoderSettings& settings, Spool& out) : settings_(settings), out_(out) {
        out_.append("G90\nG21\nS0\n");
        if (sets_table_origin(settings.machine))
            out_.print("G10 L2 P0 {}\n", coordinates(table_origin(settings.machine)));
        if (settings.own<JobSettings>().home)
            out_.append("G30\n");
        if (has_custom_origin())
            out_.print("G10 L2 P1 {}\n", coordinates(table_origin(settings.machine) + settings.origin));
        out_.print("{}\nG0 F{}\n", has_custom_origin() ? "G55" : "G54",
                   decimal(settings.travel_speed * seconds_per_minute));
    }

    void switch_outputs(bool on) {
        out_.append(on && settings_.air_assist ? "M80\n" : "M81\n");
        if (settings_.own<JobSettings>().aux1)
            out_.append(on ? "M82\n" : "M83\n");
        if (settings_.own<JobSettings>().aux2)
            out_.append(on ? "M84\n" : "M85\n");
    }

    void select(double power, double speed) {
        std::string beam =
            fmt::format("G1 F{}\nS{}\n", decimal(speed * seconds_per_minute), power_in_255ths(power));
        if (beam != beam_)
            out_.append(beam_ = std::move(beam));
    }

    /// G0 has a speed of its own, which is given when it changes.
    void seek(Point to, double speed) { go("G0", to, speed); }

    void go(std::string_view command, Point to, std::optional<double> seek_speed = {}) {
        const Point size = settings_.machine.bed().max;
        std::string place =
            coordinates(Point{std::clamp(to.x, 0.0, size.x), std::clamp(to.y, 0.0, size.y)} - settings_.origin);
        if (place == head_)
            return;
        const bool changes = seek_speed && std::exchange(seek_speed_, *seek_speed) != *seek_speed;
        out_.print("{} {}{}\n", command, head_ = std::move(place),
                   changes ? " F" + decimal(seek_speed_ * seconds_per_minute) : "");
    }

    void finish() {
        out_.print("{}G0 X0 Y0{}\n", has_custom_origin() ? "G54\n" : "",
                   seek_speed_ != settings_.travel_speed
                       ? " F" + decimal(settings_.travel_speed * seconds_per_minute)
                       : "");
    }

private:
    bool has_custom_origin() const { return settings_.origin != Point(); }

    const EncoderSettings& settings_;
    Spool& out_;
    std::string beam_;
    std::string head_;
    double seek_speed_ = settings_.travel_speed;
};

void sweep(const SweptRow& row, double travel_speed, Writer& writer) {
    writer.select(row.power, row.speed);
    for (const SweepMove& move : row.moves) {
        if (move.motion == Motion::Burn)
            writer.go("G1", move.to);
        else
            writer.seek(move.to, move.motion == Motion::Jump ? std::max(row.speed, travel_speed) : row.speed);
    }
}

/// The firmware has no soft limits, and a table's origin that lies further in leaves less of the travel.
void doubt_travel(const Box& marked, const MachineSettings& machine, Report& report) {
    const Point standard = machine.own<Installation>().standard_bed;
    const Point left = Point{std::max(standard.x, machine.bed_width), std::max(standard.y, machine.bed_height)} -
                       (table_origin(machine) - power_on_place);
    if (marked.max.x > left.x + 0.03 || marked.max.y > left.y + 0.03)
        report.doubt(
            "beyond-travel"_code,
            "The work reaches {}, but TableOffsetX and TableOffsetY may leave the machine only {} of travel. "
            "Move the work, or have BedWidth and BedHeight set to what is left.",
            spoken_place(marked.max.x, marked.max.y), spoken_size(left.x, left.y));
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    doubt_travel(toolpaths.front().marked, settings.machine, report);
    Writer writer(settings, out.bytes);
    writer.switch_outputs(true);
    LinkThroughput throughput(settings.travel_speed);
    RowPacer pacer(settings, throughput);
    for (const Engraving& engraving : toolpaths.front().engravings) {
        out.begin(engraving, settings);
        pacer.for_each_row(engraving, [&](const SweptRow& row) { sweep(row, settings.travel_speed, writer); });
    }
    pacer.tell(report);
    for (const Cut& cut : toolpaths.front().cuts) {
        out.begin(cut, settings);
        writer.seek(cut.path.front(), settings.travel_speed);
        writer.select(cut.settings(settings).power, cut.settings(settings).speed.value_or(0));
        for (const Point point : cut.path)
            writer.go("G1", point);
    }
    out.bytes.append("S0\n");
    writer.switch_outputs(false);
    writer.finish();
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    Spool out;
    Writer writer(settings, out);
    for (const Point point : path)
        writer.go("G0", point);
    writer.finish();
    return std::string(out.view());
}

} // namespace

const Language language{encode, trace, controls};

bool sets_table_origin(const MachineSettings& machine) {
    return machine.own<Installation>().table_x || machine.own<Installation>().table_y;
}

Point table_origin(const MachineSettings& machine) {

    const auto& own = machine.own<Installation>();
    return {own.table_x.value_or(power_on_place.x), own.table_y.value_or(power_on_place.y)};
}

std::string coordinates(Point place) {
    return fmt::format("X{} Y{}", decimal(place.x), decimal(place.y));
}

} // namespace burin::lasersaur
