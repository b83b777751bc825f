#include "filters/doses.h"

#include "common/messages/text.h"
#include "filters/encoding/program.h"

namespace burin {
namespace {

constexpr double tolerance = 0.1;

/// A speed that the machine has taken, or a multiple of it, with a power that it takes too. Empty if none will do.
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
    constexpr int most_multiples = 10;
    const Family& family = *settings.machine.family;
    for (int times = 1; times <= most_multiples && tool.speed * times <= family.speeds.most; ++times) {
        const double wanted = asked.power / asked.speed * tool.speed * times;
        const double power = std::round(wanted * family.laser->power_steps) / family.laser->power_steps;
        if (std::abs(power / wanted - 1) <= tolerance / 2 && power <= settings.machine.power_limit)
            return {{option("Power", settings.engrave.power), decimal(power, 3)},
                    {option("Speed", settings.engrave.speed), decimal(tool.speed * times, 3)}};
    }
    return {};
}

} // namespace

void doubt_doses(const Summary& summary, const ToolSettings& settings, Report& report) {
    for (const FileSummary& file : summary.files) {
        for (const Layer& layer : file.layers) {
            const DoseError& worst = layer.worst_dose;
            if (std::abs(worst.factor - 1) <= tolerance)
                continue;
            const Cure cure = cure_for(layer, settings);
            report.doubt("energy-differs"_code, cure,
                         "{} {} with {} times the energy that was set, because the nearest that the machine takes "
                         "is {} % at speed {}. {}",
                         pen_names[layer.most.pen], layer.most.engraving ? "engraves" : "cuts",
                         decimal(worst.factor), decimal(worst.tool.power), decimal(worst.tool.speed),
                         cure.empty() ? "Choose another power and speed." : fmt::format("Use {}.", spelt(cure)));
        }
    }
}

} // namespace burin
