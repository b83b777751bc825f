#include "filters/grbl/grbl.h"

#include "common/error.h"
#include "common/families/grbl.h"
#include "common/text.h"
#include "filters/encoding/sweeps.h"

// Only capitals, digits, points, minus signs and line feeds: other bytes act at once, even in a comment.
namespace burin::grbl {
namespace {

constexpr std::string_view modes = "G21G90G94G17G54\n";
/// The firmware answers this only when it has run all that came before.
constexpr std::string_view return_and_wait = "G0X0Y0\nG4P0\n";

/// The firmware remembers the kind of move, each axis, the feed and the power, so a line holds only what changes.
class LineWriter {
public:
    LineWriter(const MachineSettings& machine, Spool& out) : machine_(machine), out_(out) {}

    void jump(Point to) { go(to, "G0", 0, 0); }
    void draw(Point to, double speed, double percent) { go(to, "G1", speed, percent); }

private:
    static void change(std::string& line, char letter, std::string& in_use, std::string value) {
        if (value != in_use)
            line += letter + (in_use = std::move(value));
    }

    void go(Point to, std::string_view kind, double speed, double percent) {
        const double wrap = machine_.wrap.value_or(1);
        const double y_steps = machine_.wrap ? 1000 : 100;
        const Point exact = commanded(
            {std::clamp(to.x, 0.0, machine_.bed_width), std::clamp(to.y, 0.0, machine_.bed_height)}, machine_);
        const Point place{std::round(exact.x * 100) / 100, std::round(exact.y * y_steps) / y_steps};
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
    Spool& out_;
    std::optional<Point> head_;
    std::string_view kind_;
    std::string x_, y_, feed_, power_ = "0";
};

/// The firmware plans 15 moves ahead, and must be able to stop within them. Its processor takes about 380 lines a
/// second.
double sustainable_speed(const Engraving& engraving, double asked, const MachineSettings& machine) {
    constexpr size_t planned = 14;
    constexpr double lines_per_second = 350;
    std::array<Point, planned> ends;
    size_t count = 0;
    double shortest = Box::infinity;
    for_each_motion(engraving, asked, machine.run_up(asked), machine.bed(), [&](Motion motion, Point to, double) {
        if (motion == Motion::Jump)
            count = 0;
        else if (ends.at((count - 1) % planned) == to)
            return;
        Point& oldest = ends.at(count % planned);
        if (count++ >= planned)
            shortest = std::min(shortest, distance(oldest, to));
        oldest = to;
    });
    const double most =
        std::min(lines_per_second * shortest / planned, std::sqrt(2 * *machine.acceleration * shortest));
    return most + 1e-6 < asked ? std::max(0.1, std::floor(most * 10 + 1e-6) / 10) : asked;
}

/// A move without power could not be told from travel, so its line would be missing from the picture and the
/// figures.
void check_marks(double percent, const std::string& option) {
    if (percent < 0.1)
        throw Error("bad-option"_code, "{}={} makes no mark. Use 0.1 or more, or set the pen's mode to Skip.",
                    option, decimal(percent, 3));
}

void engrave(const Engraving& engraving, const EncoderSettings& settings, LineWriter& writer, Report& report) {
    const MachineSettings& machine = settings.machine;
    const Pen pen = engraving.raster.pen;
    if (machine.wrap && engraving.raster.axis == Axis::Y)
        throw Error("bad-option"_code, Cure{{"ScanAxis", "X"}},
                    "A rotary cannot swing its object to and fro. Use ScanAxis=X.");
    check_marks(settings.engrave_power(pen), engrave_option(pen, "Power", settings.engrave.power.has_value()));
    const double speed = sustainable_speed(engraving, settings.engrave_speed(pen), machine);
    warn_if_slower(report, pen, settings.engrave_speed(pen), speed);
    for_each_motion(engraving, speed, machine.run_up(speed), machine.bed(),
                    [&](Motion motion, Point to, double strength) {
                        if (motion == Motion::Jump)
                            writer.jump(to);
                        else
                            writer.draw(to, speed, settings.engrave_power(pen) * strength);
                    });
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    // Under M4 the beam goes out when the head stands. Under M3, a job that stopped arriving would burn one spot.
    out.bytes.print("{}M4S0\n{}\n", modes, settings.air_assist ? "M8" : "M9");
    LineWriter writer(settings.machine, out.bytes);
    for (const Engraving& engraving : toolpaths.front().engravings) {
        out.begin(engraving.raster.pen, true);
        engrave(engraving, settings, writer, report);
    }
    for (const Cut& cut : toolpaths.front().cuts) {
        check_marks(cut.settings(settings).power, pen_option(cut.pen, "Power"));
        out.begin(cut.pen, false);
        writer.jump(cut.path.front());
        for (const Point point : cut.path)
            writer.draw(point, cut.settings(settings).speed.value_or(0), cut.settings(settings).power);
    }
    out.bytes.print("M5\nM9\n{}", return_and_wait);
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    Spool out;
    out.print("{}M5\n", modes);
    LineWriter writer(settings.machine, out);
    for (const Point point : path)
        writer.jump(point);
    out.append(return_and_wait);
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
