#include "common/families/hpgl.h"
#include "common/messages/text.h"
#include "filters/encoding/grid.h"
#include "filters/encoding/language.h"

// The dialect that the most cutters take: one point to a command, and a line feed after each.
namespace burin::hpgl {
namespace {

constexpr std::string_view opening = "IN;\nPA;\n";

void go(Spool& out, std::string_view command, Steps to) {
    out.print("{}{},{};\n", command, to.x, to.y);
}

/// Some cutters ignore the last command that they are sent.
void close(Spool& out, Steps at) {
    go(out, "PU", at);
    go(out, "PU", at);
}

/// Speed and force are the panel's, until a pen gives its own.
class Blade {
public:
    std::string change_for(const Cut& cut, const EncoderSettings& settings, Report& report) {
        const PenSettings& pen = cut.settings(settings);
        const double tens = std::round(pen.speed.value_or(0) / 10);
        warn_if_rounded(report, pen_option(cut.pen, "Speed"), pen.speed.value_or(0), tens * 10);
        std::string commands;
        const auto change = [&](double& in_use, double wanted, std::string_view command, const char* setting) {
            if (wanted == 0 && in_use != 0)
                warn_of_kept_setting(report, cut.pen, setting);
            else if (std::exchange(in_use, wanted) != wanted)
                commands += fmt::format("{}{};\n", command, decimal(wanted));
        };
        change(speed_, tens, "VS", "Speed");
        change(force_, pen.force.value_or(0), settings.machine.own<Installation>().camm ? "!FS" : "FS", "Force");
        return commands;
    }

private:
    double speed_ = 0;
    double force_ = 0;
};

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    const Toolpath& roll = toolpaths.front();
    const Grid grid(settings.machine);
    Blade blade;
    out.bytes.append(opening);
    for (const Cut& cut : roll.cuts) {
        out.begin(cut, settings);
        const std::vector<Steps> points = grid.along(cut.path);
        go(out.bytes, "PU", points.front());
        out.bytes.append(blade.change_for(cut, settings, report));
        for (const Steps point : std::span(points).subspan(1))
            go(out.bytes, "PD", point);
    }
    const double along = settings.knife.feed_after ? roll.marked.max.y + settings.knife.gap : 0;
    close(out.bytes, grid.at({settings.machine.flip_x ? settings.machine.bed_width : 0, along}));
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    Spool out;
    out.append(opening);
    for (const Steps point : Grid(settings.machine).along(path))
        go(out, "PU", point);
    close(out, {});
    return std::string(out.view());
}

std::vector<Control> controls() {
    return {{"stop", "", "End a transfer and raise the knife. What the cutter has buffered is still cut.",
             sends("PU;\nPU;\n")}};
}

} // namespace

extern const Language language{encode, trace, controls};

} // namespace burin::hpgl
