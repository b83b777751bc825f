#include "ppd/options/rotary.h"

#include "common/messages/error.h"

#include <numbers>

namespace burin {
namespace {

Rotary rotary_of(const Family& family) {
    return family.laser ? family.laser->rotary : Rotary::None;
}

} // namespace

void declare_rotary_job(OptionTable& table) {
    if (rotary_of(*table.model.family) == Rotary::None)
        return;
    RotarySettings& rotary = table.settings.rotary;
    table.flag({"Rotary", "Rotary attachment", "The page's height wraps around an object, in place of the Y axis."},
               rotary.in_use, false);
    table.number_or({"RotaryDiameter", "Diameter of the object", "Where the beam meets it."}, rotary.diameter,
                    {"None", "None"}, {}, {1, 1000, "mm"}, series(10, 150, 5));
    if (rotary_of(*table.model.family) == Rotary::Scaled)
        table.number(
            {"RotarySpeed", "Turning speed", "Of the surface, between marks. Lower it if the object slips."},
            table.settings.turning_speed, 20, {0.1, 1000, "mm/s"}, {2, 5, 10, 20, 30, 50, 100});
}

void declare_rotary_drive(OptionTable& table) {
    if (rotary_of(*table.model.family) != Rotary::Scaled)
        return;
    RotarySettings& rotary = table.settings.rotary;
    table.number_or(
        {"RotaryTurn", "Y for one turn of the rotary", "The move in Y that turns its chuck, or its roller, once."},
        rotary.turn, {"None", "There is no rotary"}, {}, {1, 10000, "mm"}, {32, 40, 80, 360});
    table.number_or({"RotaryRoller", "Diameter of the rotary's roller", "Chuck is for one that grips the object."},
                    rotary.roller, {"Chuck", "It has a chuck"}, {}, {1, 500, "mm"}, series(10, 50));
}

void wrap_bed(Settings& settings, Report& report) {
    const RotarySettings& rotary = settings.rotary;
    MachineSettings& machine = settings.machine;
    if (!rotary.in_use && rotary.diameter && settings.chosen.contains("RotaryDiameter"))
        report.warn("option-ignored"_code, "RotaryDiameter is ignored, and the job is flat. Add Rotary=True.");
    if (!rotary.in_use)
        return;
    if (!rotary.diameter)
        throw Error("bad-option"_code, "Rotary needs the object's size. Measure it, and set RotaryDiameter in mm.");
    const double around = std::numbers::pi * *rotary.diameter;
    if (rotary_of(*machine.family) == Rotary::ByMachine) {
        machine.wrap = 1;
        machine.bed_height = std::min(machine.bed_height, around);
        return;
    }
    if (!rotary.turn)
        throw Error("not-allowed"_code,
                    "This machine has no rotary set up. An administrator can give it RotaryTurn.");
    machine.wrap = *rotary.turn / (std::numbers::pi * rotary.roller.value_or(*rotary.diameter));
    machine.bed_height = around;
    settings.first_turn = settings.place.offset.y;
}

} // namespace burin
