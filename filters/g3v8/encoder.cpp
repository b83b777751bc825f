#include "filters/g3v8/g3v8.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/encoding/grid.h"
#include "filters/g3v8/sweep.h"

namespace burin::g3v8 {
namespace {

constexpr size_t last_slot = 9;

/// Writes one section of a file. All moves are relative, from the origin and back to it.
class SectionWriter {
public:
    SectionWriter(const EncoderSettings& settings, Spool& out, Report& report)
        : settings_(settings), grid_(settings.machine), out_(out), report_(report),
          travel_(travel_setup(settings)) {
        if (settings.own<JobSettings>().pwm_khz)
            pwm_ = fmt::format("PL{};", decimal(*settings.own<JobSettings>().pwm_khz, 0));
    }

    void frame(const Box& box) {
        const std::vector<Steps> corners = grid_.along(outline(box));
        travel_to(corners.front());
        use(pwm_ + "SP0;DA0;" + motion(settings_.travel_speed));
        draw(corners);
    }

    void cut(const Cut& cut) {
        const PenSettings& pen = cut.settings(settings_);
        const int code = cut_speed_code(pen.speed.value_or(0));
        warn_if_rounded(report_, pen_option(cut.pen, "Speed"), pen.speed.value_or(0), speed_of_code(code));
        const std::vector<Steps> points = grid_.along(cut.path);
        travel_to(points.front());
        use(fmt::format("{}SP1;DA{};VS{};", pwm_, power_in_255ths(pen.power), code));
        out_.append(timed("TO", settings_.own<JobSettings>().on_delay_ms));
        draw(points);
        // It is not known whether TX puts out a lit beam, so a PU does.
        if (settings_.own<JobSettings>().off_delay_ms > 0)
            out_.append("PU0,0;" + timed("TX", settings_.own<JobSettings>().off_delay_ms));
    }

    void engrave(const Engraving& engraving) {
        const Raster& raster = engraving.raster;
        const double speed = engraving.speed(settings_);
        warn_if_rounded(report_, engrave_option(raster.pen, "Speed", settings_.engrave.speed.has_value()), speed,
                        speed_of_code(fast_speed_code(speed)));
        const std::string setup =
            fmt::format("{}DA{};BT1;BC{};BD1;SP0;{}", pwm_, power_in_255ths(engraving.power(settings_)),
                        settings_.own<JobSettings>().backlash, motion(speed));
        const MachineSettings& machine = settings_.machine;
        SweepBits bits(raster, (raster.axis == Axis::X ? machine.steps_x : machine.steps_y) / mm_per_inch,
                       machine.own<Installation>().high_bit_first);
        out_.append("IN;");
        in_use_.clear();
        for (size_t line = 0; line < engraving.lines.size(); ++line)
            sweep(engraving, line, bits, setup, machine.sweep_room(speed));
    }

    void close() {
        travel_to({});
        out_.append("ZED;");
    }

private:
    std::string motion(double speed) const {
        return fmt::format("VQ{};VJ{};VS{};", settings_.own<JobSettings>().corner_speed,
                           acceleration_length(settings_, speed), fast_speed_code(speed));
    }

    void use(const std::string& setup) {
        if (in_use_.empty())
            out_.append(motor_currents(settings_) + setup + "PR;");
        else if (setup != in_use_)
            out_.append(setup);
        in_use_ = setup;
    }

    void move(std::string_view command, Steps to) {
        out_.print("{}{},{};", command, to.x - head_.x, to.y - head_.y);
        head_ = to;
    }

    void travel_to(Steps to) {
        // The travel settings are the only ones that carry VQ and VJ to the cuts.
        if (to != head_ || in_use_.empty())
            use(travel_);
        if (to != head_)
            move("PU", to);
    }

    void draw(const std::vector<Steps>& points) {
        for (size_t i = 1; i < points.size(); ++i)
            move("PD", points[i]);
    }

    struct Course {
        Steps start, step;
        Point way;
        int64_t reach = 0; ///< From the start to the edge of the bed.

        int64_t along(Steps move) const { return move.x * step.x + move.y * step.y; }
        /// Whether `next` runs back beside this one, near enough to be reached without leaving raster mode.
        bool turns_into(const Course& next) const {
            constexpr int64_t longest_advance = 15;
            const Steps gap = next.start - start;
            return along(next.step) < 0 && std::abs(gap.x * step.y + gap.y * step.x) <= longest_advance;
        }
    };

    Course course_of(const Engraving& engraving, const ScanLine& line) const {
        const Point from = engraving.at(line, line.backwards ? line.columns.last : line.columns.first);
        const Point to = engraving.at(line, line.backwards ? line.columns.first : line.columns.last);
        Course course{grid_.at(from), {}, unit(to - from)};
        const Steps heading = grid_.by(course.way);
        course.step = {std::clamp<int64_t>(heading.x, -1, 1), std::clamp<int64_t>(heading.y, -1, 1)};
        course.reach = course.along(grid_.at(to + course.way * norm(settings_.machine.bed().max)) - course.start);
        return course;
    }

    /// In raster mode every source advances straight across the lines. So, as in MeerK40t, blank bits make each
    /// line start beside the end of the last.
    void sweep(const Engraving& engraving, size_t index, SweepBits& bits, const std::string& setup, double room) {
        const ScanLine& line = engraving.lines[index];
        const Course course = course_of(engraving, line);
        const Steps step = course.step;
        const bool goes_on = index > 0 && course_of(engraving, engraving.lines[index - 1]).turns_into(course) &&
                             course.along(course.start - head_) >= 0;
        const int64_t lead = goes_on ? course.along(course.start - head_) : 0;
        const Steps start = course.start - Steps{step.x * lead, step.y * lead};
        if (goes_on) {
            out_.append("PR;");
            move("PU", start);
        } else {
            travel_to(start);
            use(setup);
        }
        int64_t count = bits.count(line);
        if (index + 1 < engraving.lines.size())
            if (const Course next = course_of(engraving, engraving.lines[index + 1]); course.turns_into(next))
                count = std::max(count, course.along(next.start - course.start));
        count = lead + std::min(count, course.reach);
        // Whole bytes burn the same under either bit order, but their blank steps need room.
        if (const int64_t padded = (count + 7) / 8 * 8;
            padded + course.along(grid_.by(course.way * room)) <= lead + course.reach)
            count = padded;
        out_.append(std::string{step.x != 0 ? 'X' : 'Y', step.x + step.y > 0 ? 'Z' : 'F',
                                static_cast<char>(count / 65536), static_cast<char>(count / 256 % 256),
                                static_cast<char>(count % 256)});
        out_.append(bits.data(line, count, lead));
        out_.append(";");
        head_ = {start.x + step.x * count, start.y + step.y * count};
    }

    const EncoderSettings& settings_;
    Grid grid_;
    Spool& out_;
    Report& report_;
    std::string travel_;
    std::string pwm_;
    std::string in_use_; ///< The settings last sent; empty when the controller has none of ours.
    Steps head_;
};

void check(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings) {
    const auto slot = static_cast<size_t>(settings.own<JobSettings>().slot);
    if (slot + toolpaths.size() - 1 > last_slot)
        throw Error("several-pages"_code,
                    "Each page takes one of the machine's files, and {} do not fit from Slot={} to 9. Lower Slot, "
                    "or choose pages with page-ranges.",
                    counted(toolpaths.size(), "page"), slot);
    if (settings.own<JobSettings>().auto_start && !settings.machine.allow_auto_start)
        throw Error(
            "not-allowed"_code, Cure{{"AutoStart", "False"}},
            "The administrator does not allow AutoStart. Print without it, and start the file at the machine.");
    if (settings.own<JobSettings>().auto_start && toolpaths.size() > 1)
        throw Error("several-pages"_code, Cure{{"AutoStart", "False"}},
                    "AutoStart would burn {} on the same material. Choose one with page-ranges, or print without "
                    "AutoStart.",
                    counted(toolpaths.size(), "page"));
    const double steps = std::min(settings.machine.steps_x, settings.machine.steps_y);
    for (const Toolpath& toolpath : toolpaths)
        if (!toolpath.engravings.empty() && settings.engrave.dpi > steps)
            throw Error("bad-option"_code,
                        "Resolution={} is finer than the machine's {} steps to the inch. Lower it.",
                        decimal(settings.engrave.dpi), decimal(steps));
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    check(toolpaths, settings);
    warn_if_rounded(report, "TravelSpeed", settings.travel_speed,
                    speed_of_code(fast_speed_code(settings.travel_speed)));
    int slot = settings.own<JobSettings>().slot;
    for (const Toolpath& toolpath : toolpaths) {
        out.bytes.print("ZZZFile{};DW;", slot++);
        SectionWriter frame(settings, out.bytes, report);
        frame.frame(toolpath.marked);
        frame.close();
        out.bytes.append("GZ;");
        SectionWriter program(settings, out.bytes, report);
        for (const Engraving& engraving : toolpath.engravings) {
            out.begin(engraving, settings);
            program.engrave(engraving);
        }
        for (const Cut& cut : toolpath.cuts) {
            out.begin(cut, settings);
            program.cut(cut);
        }
        program.close();
    }
    if (settings.own<JobSettings>().auto_start)
        out.bytes.append(realtime(fmt::format("ZG{};", settings.own<JobSettings>().slot)));
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    std::string commands = motor_currents(settings) + travel_setup(settings) + "PR;";
    std::vector<Steps> points = Grid(settings.machine).along(path);
    points.emplace_back();
    Steps head;
    for (const Steps point : points) {
        commands += fmt::format("PU{},{};", point.x - head.x, point.y - head.y);
        head = point;
    }
    return realtime(commands);
}

} // namespace

const Language language{encode, trace, controls};

} // namespace burin::g3v8
