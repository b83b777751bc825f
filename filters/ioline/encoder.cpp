#include "filters/ioline/ioline.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/encoding/grid.h"
#include "filters/encoding/plotter.h"

#include <map>

namespace burin::ioline {
namespace {

/// Placed as the drawing is. Both last from job to job, so each job states them.
constexpr std::string_view true_size = "HO1 SR0 SS100,100";

/// Draws in HP-GL or in DM/PL.
class Plotter {
public:
    Plotter(const EncoderSettings& settings, Spool& out)
        : dmpl_(settings.own<JobSettings>().dmpl), grid_(units_of(settings)), hpgl_(out), out_(out) {
        out_.append(dmpl_ ? ";:H A EC1 P1 " : "IN;PA;SP1;");
    }

    void move_to(Point place) { move_to(grid_.at(place)); }

    void draw(const Path& path) {
        const std::vector<Steps> points = grid_.along(path);
        if (!dmpl_) {
            hpgl_.draw(points);
            return;
        }
        if (down_at_ != points.front())
            move_to(points.front());
        for (size_t i = 1; i < points.size(); ++i)
            out_.print("D{},{} ", points[i].x, points[i].y);
        down_at_ = points.back();
    }

    void lift() {
        hpgl_.lift();
        if (down_at_)
            move_to(*down_at_);
    }

    void close() {
        lift();
        move_to(Steps());
        if (dmpl_)
            out_.append("P0 @");
    }

private:
    static MachineSettings units_of(const EncoderSettings& settings) {
        constexpr double ec1_units = 1000;
        MachineSettings machine = settings.machine;
        if (settings.own<JobSettings>().dmpl)
            machine.steps_x = machine.steps_y = ec1_units;
        return machine;
    }

    void move_to(Steps point) {
        if (dmpl_)
            out_.print("U{},{} ", point.x, point.y);
        else
            hpgl_.move_to(point);
        down_at_.reset();
    }

    bool dmpl_;
    Grid grid_;
    PlotterPen hpgl_;
    Spool& out_;
    std::optional<Steps> down_at_; ///< In DM/PL.
};

int64_t in_cm_per_second(std::string_view option, double speed, Report& report) {
    warn_if_rounded(report, option, speed, std::round(speed / 10) * 10);
    return std::llround(speed / 10);
}

/// IOLS commands, by the option that each comes from.
using PenCommands = std::map<std::string, std::string>;

PenCommands pen_commands(const Cut& cut, const EncoderSettings& settings, Report& report) {
    const PenSettings& pen = cut.settings(settings);
    PenCommands commands{
        {"BladeOffset",
         fmt::format("KO{}", settings.knife.driver_compensates ? 0 : mils(settings.blade_offset(pen)))}};
    // A knob whose two ends are the same gives that value wherever it stands.
    if (pen.force)
        commands["Force"] = fmt::format(
            fmt::runtime(settings.own<JobSettings>().force_knob ? "SF{0},{0}" : "SF{0}"), std::llround(*pen.force));
    if (pen.speed)
        commands["Speed"] =
            fmt::format("SV{0},{0}", in_cm_per_second(pen_option(cut.pen, "Speed"), *pen.speed, report));
    if (pen.acceleration) {
        warn_if_rounded(report, pen_option(cut.pen, "Acceleration"), *pen.acceleration,
                        std::round(*pen.acceleration * 10) / 10);
        commands["Acceleration"] = fmt::format("SA{}", std::llround(*pen.acceleration * 10));
    }
    return commands;
}

std::vector<std::string> job_commands(const EncoderSettings& settings, Report& report) {
    const JobSettings& modes = settings.own<JobSettings>();
    std::vector<std::string> commands{
        std::string(true_size),
        fmt::format("CO{:d} PN{:d} TE{:d} SM{:d}", modes.pattern == Pattern::CutOut,
                    modes.pattern == Pattern::Pounce, modes.tangential, modes.smoothing),
        fmt::format("KV{} KA{} SD{},{}", settings.knife.driver_compensates ? 0 : mils(settings.overcut),
                    modes.steering_angle, modes.up_delay_ms, modes.down_delay_ms)};
    if (modes.pattern != Pattern::Solid)
        commands.push_back(fmt::format("{}{},{}", modes.pattern == Pattern::CutOut ? "CL" : "PL", mils(modes.dash),
                                       mils(modes.dash_gap)));
    if (modes.tangential)
        commands.push_back(fmt::format("TF{} TL{}", modes.tangential_force, mils(modes.tangential_length)));
    if (modes.corner_angle)
        commands.push_back(fmt::format("AS{}", std::llround(*modes.corner_angle)));
    if (modes.travel_speed)
        commands.push_back(fmt::format("SU{}", in_cm_per_second("TravelSpeed", *modes.travel_speed, report)));
    if (modes.auto_loop != Switch::Machine)
        commands.push_back(modes.auto_loop == Switch::On ? fmt::format("AE1 AL{}", mils(modes.loop_length))
                                                         : "AE0");
    if (modes.roll_feed != Switch::Machine)
        commands.emplace_back(modes.roll_feed == Switch::On ? "RE1" : "RE0");
    return commands;
}

/// The commands that take the cutter from the settings `in_use` to those of a cut.
std::vector<std::string> changes(const Cut& cut, PenCommands& in_use, const EncoderSettings& settings,
                                 Report& report) {
    const PenCommands wanted = pen_commands(cut, settings, report);
    for (const auto& [option, command] : in_use)
        if (!wanted.contains(option))
            warn_of_kept_setting(report, cut.pen, option);
    std::vector<std::string> commands;
    for (const auto& [option, command] : wanted)
        if (std::exchange(in_use[option], command) != command)
            commands.push_back(command);
    return commands;
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    if (settings.own<JobSettings>().tangential && settings.knife.driver_compensates)
        throw Error("bad-option"_code, Cure{{"Compensation", "Machine"}},
                    "Tangential cutting steers the blade in the machine, so it would be steered twice. Use "
                    "Compensation=Machine.");
    const Toolpath& roll = toolpaths.front();
    PenCommands in_use;
    out.bytes.print("!{} {}@", joined(job_commands(settings, report), " "),
                    joined(changes(roll.cuts.front(), in_use, settings, report), " "));
    Plotter plotter(settings, out.bytes);
    for (const Cut& cut : roll.cuts) {
        out.begin(cut, settings);
        if (const std::vector<std::string> commands = changes(cut, in_use, settings, report); !commands.empty()) {
            plotter.lift();
            out.bytes.print("!{}@", joined(commands, " "));
        }
        plotter.draw(cut.path);
    }
    plotter.close();
    if (settings.knife.feed_after)
        out.bytes.print("!FR{}@", std::min(longest_frame, mils(roll.marked.max.y + settings.knife.gap)));
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    Spool out;
    out.print("!{}@", true_size);
    Plotter plotter(settings, out);
    for (const Point point : path)
        plotter.move_to(point);
    plotter.close();
    return std::string(out.view());
}

} // namespace

const Language language{encode, trace, controls};

} // namespace burin::ioline
