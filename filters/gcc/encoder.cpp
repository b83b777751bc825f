#include "filters/gcc/gcc.h"

#include "common/messages/text.h"
#include "filters/encoding/grid.h"
#include "filters/encoding/plotter.h"

namespace burin::gcc {
namespace {

/// A pen's settings, each as its command.
struct Blade {
    std::string acceleration, offset, speed, force;

    Blade(const Cut& cut, const EncoderSettings& settings, Report& report) {
        const PenSettings& pen = cut.settings(settings);
        const double tens = std::round(pen.speed.value_or(0) / 10);
        warn_if_rounded(report, pen_option(cut.pen, "Speed"), pen.speed.value_or(0), tens * 10);
        acceleration = fmt::format("AS{};", decimal(pen.acceleration.value_or(0)));
        // TO is never left out, because the offset stored in the machine may not be zero.
        offset = fmt::format("TO{:.3f};", settings.knife.driver_compensates ? 0 : settings.blade_offset(pen));
        speed = fmt::format("VS{};", decimal(tens));
        force = fmt::format("FS{};", decimal(pen.force.value_or(0)));
    }

    std::string all() const { return acceleration + offset + speed + force; }
    /// In the order captured. Nobody knows what AB does, or why TO comes twice.
    std::string header() const { return "IN;PA;" + acceleration + offset + "AB;SP0;" + offset + speed + force; }
};

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    const Toolpath& roll = toolpaths.front();
    const Grid grid(settings.machine);
    PlotterPen pen(out.bytes);
    std::string in_use;
    for (const Cut& cut : roll.cuts) {
        out.begin(cut, settings);
        if (const Blade blade(cut, settings, report); blade.all() != in_use) {
            pen.lift();
            out.bytes.append(in_use.empty() ? blade.header() : blade.all());
            in_use = blade.all();
        }
        pen.draw(grid.along(cut.path));
    }
    pen.lift();
    pen.move_to(grid.at({0, settings.knife.feed_after ? roll.marked.max.y + settings.knife.gap : 0}));
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    Spool out;
    out.append("IN;PA;");
    PlotterPen pen(out);
    for (const Steps point : Grid(settings.machine).along(path))
        pen.move_to(point);
    pen.move_to({});
    return std::string(out.view());
}

} // namespace

const Language language{encode, trace, controls};

} // namespace burin::gcc
