#include "filters/grbl/grbl.h"

#include "common/families/grbl.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/grbl/throughput.h"

// Only capitals, digits, points, minus signs and line feeds: other bytes act at once, even in a comment.
namespace burin::grbl {
namespace {

constexpr std::string_view modes = "G21G90G94G17G54\n";

/// The firmware remembers the kind of move, each axis, the feed and the power, so a line holds only what changes.
class LineWriter {
public:
    /// A rotary has no zero, so the work begins where its object stands. `top` is that of the drawing.
    LineWriter(const EncoderSettings& settings, double top, Spool& out)
        : machine_(settings.machine), turning_speed_(settings.turning_speed), out_(out) {
        if (!machine_.wrap)
            return;
        turned_to_ = start_ = top - settings.first_turn;
        out_.print("G92Y{}\n", y_ = decimal(rounded({0, start_}).y, 3));
    }

    void jump(Point to) {
        if (!machine_.wrap) {
            go(to, "G0", 0, 0);
            return;
        }
        // An object that is turned at full speed slips.
        go({to.x, turned_to_}, "G0", 0, 0);
        go(to, "G1", turning_speed_, 0);
    }
    void draw(Point to, double speed, double percent) { go(to, "G1", speed, percent); }

    void return_and_wait() {
        if (machine_.wrap)
            jump({machine_.flipped({}).x, start_});
        // The firmware answers G4 only when it has run all that came before.
        out_.append(machine_.wrap ? "G4P0\nG92.1\n" : "G0X0Y0\nG4P0\n");
    }

private:
    Point rounded(Point to) const {
        const double y_steps = machine_.wrap ? 1000 : 100;
        const Point exact = commanded(
            {std::clamp(to.x, 0.0, machine_.bed_width), std::clamp(to.y, 0.0, machine_.bed_height)}, machine_);
        return {std::round(exact.x * 100) / 100, std::round(exact.y * y_steps) / y_steps};
    }

    static void change(std::string& line, char letter, std::string& in_use, std::string value) {
        if (value != in_use)
            line += letter + (in_use = std::move(value));
    }

    void go(Point to, std::string_view kind, double speed, double percent) {
        const double wrap = machine_.wrap.value_or(1);
        const Point place = rounded(to);
        turned_to_ = to.y;
        if (head_ == place)
            return;
        const Point by = place - head_.value_or(place);
        head_ = place;
        std::string line(std::exchange(kind_, kind) != kind ? kind : "");
        change(line, 'X', x_, decimal(place.x, 2));
        change(line, 'Y', y_, decimal(place.y, 3));
        if (kind == "G1") {
            // F is along the commanded path, and the speed is wanted over the surface.
            const double feed = speed * 60 * norm(by) / norm({by.x, by.y / wrap});
            const double full = machine_.own<Installation>().full_power;
            change(line, 'F', feed_, decimal(feed, feed < 100 ? 3 : 1));
            change(line, 'S', power_, power_word(full * percent / 100, full));
        }
        out_.append(line += '\n');
    }

    const MachineSettings& machine_;
    double turning_speed_;
    Spool& out_;
    double start_ = 0;
    double turned_to_ = 0;
    std::optional<Point> head_;
    std::string_view kind_;
    std::string x_, y_, feed_, power_ = "0";
};

/// A move without power could not be told from travel, so its line would be missing from the picture and the
/// figures.
void check_marks(double percent, const std::string& option) {
    if (percent < 0.1)
        throw Error("bad-option"_code, "{}={} makes no mark. Use 0.1 or more, or set the pen's mode to Skip.",
                    option, decimal(percent, 3));
}

void engrave(const Engraving& engraving, const EncoderSettings& settings, RowPacer& pacer, LineWriter& writer) {
    const MachineSettings& machine = settings.machine;
    const Pen pen = engraving.raster.pen;
    if (machine.wrap && engraving.raster.axis == Axis::Y)
        throw Error("bad-option"_code, Cure{{"ScanAxis", "X"}},
                    "A rotary cannot swing its object to and fro. Use ScanAxis=X.");
    check_marks(settings.engrave_power(pen), engrave_option(pen, "Power", settings.engrave.power.has_value()));
    pacer.for_each_row(engraving, [&](const SweptRow& row) {
        for (const SweepMove& move : row.moves) {
            if (move.motion == Motion::Jump)
                writer.jump(move.to);
            else
                writer.draw(move.to, row.speed, row.power * move.strength);
        }
    });
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    // Under M4 the beam goes out when the head stands. Under M3, a job that stopped arriving would burn one spot.
    out.bytes.print("{}M4S0\n{}\n", modes, settings.air_assist ? "M8" : "M9");
    LineWriter writer(settings, toolpaths.front().anchored().min.y, out.bytes);
    PlannerThroughput throughput(settings.machine);
    RowPacer pacer(settings, throughput);
    for (const Engraving& engraving : toolpaths.front().engravings) {
        out.begin(engraving, settings);
        engrave(engraving, settings, pacer, writer);
    }
    pacer.tell(report);
    for (const Cut& cut : toolpaths.front().cuts) {
        check_marks(cut.settings(settings).power, pen_option(cut.pen, "Power"));
        out.begin(cut, settings);
        writer.jump(cut.path.front());
        for (const Point point : cut.path)
            writer.draw(point, cut.settings(settings).speed.value_or(0), cut.settings(settings).power);
    }
    // On M5 alone, FluidNC lights the standing beam at the last S, unless its configuration says otherwise.
    out.bytes.append("M5S0\nM9\n");
    writer.return_and_wait();
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    Spool out;
    out.print("{}M5\n", modes);
    LineWriter writer(settings, bounds(path).min.y, out);
    for (const Point point : path)
        writer.jump(point);
    writer.return_and_wait();
    return std::string(out.view());
}

} // namespace

extern const Language language{encode, trace, controls};

Point commanded(Point place, const MachineSettings& machine) {
    return Affine::scale(1, machine.wrap.value_or(1))(machine.flipped(place));
}

Point on_bed(Point commanded, const MachineSettings& machine) {
    return machine.flipped({commanded.x, commanded.y / machine.wrap.value_or(1)});
}

std::string power_word(double value, double full) {
    return decimal(value, full >= 1000 ? 0 : full >= 100 ? 1 : 3);
}

} // namespace burin::grbl
