#include "filters/doses.h"

#include "common/text.h"
#include "filters/encoding/program.h"

namespace burin {
namespace {

/// Keeps the value that the machine has rounded more, and brings the other into line with it.
Cure cure_for(const Layer& layer, const ToolSettings& settings) {
    const auto& [factor, asked, tool] = layer.worst_dose;
    if (asked.least_share < 1) {
        const double steps = asked.power * settings.machine.family->laser->power_steps;
        if (steps >= 2 && steps < settings.engrave.levels)
            return {{"Levels", decimal(std::floor(steps))}};
    }
    const auto option = [&](std::string_view setting, const std::optional<double>& for_all) {
        return engrave_option(layer.most.pen, setting, layer.most.engraving && for_all);
    };
    const double by_speed = tool.speed / asked.speed;
    const double by_power = factor * by_speed;
    const double scale = std::abs(std::log(by_speed)) > std::abs(std::log(by_power)) ? by_speed : by_power;
    const Speeds& speeds = settings.machine.family->speeds;
    return {{option("Power", settings.engrave.power),
             decimal(std::min(asked.power * scale, settings.machine.power_limit), 3)},
            {option("Speed", settings.engrave.speed),
             decimal(std::clamp(asked.speed * scale, speeds.least, speeds.most), 3)}};
}

} // namespace

void doubt_doses(const Summary& summary, const ToolSettings& settings, Report& report) {
    constexpr double tolerance = 0.1;
    for (const FileSummary& file : summary.files) {
        for (const Layer& layer : file.layers) {
            const DoseError& worst = layer.worst_dose;
            if (std::abs(worst.factor - 1) <= tolerance)
                continue;
            const Cure cure = cure_for(layer, settings);
            report.doubt("energy-differs"_code, cure,
                         "{} {} with {} times the energy that was set, because the nearest that the machine takes "
                         "is {} % at speed {}. Use {}.",
                         pen_names[layer.most.pen], layer.most.engraving ? "engraves" : "cuts",
                         decimal(worst.factor), decimal(worst.tool.power), decimal(worst.tool.speed), spelt(cure));
        }
    }
}

} // namespace burin
