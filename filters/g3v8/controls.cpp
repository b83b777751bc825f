#include "filters/g3v8/g3v8.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/encoding/grid.h"

namespace burin::g3v8 {
namespace {

Answer send(const Call& call, std::string_view commands) {
    call.console.send(realtime(commands));
    return {};
}

Answer move_head(const Call& call, std::string_view mode, Steps steps) {
    // The speeds are those of NewlyDraw's jog keys.
    return send(
        call, fmt::format("{}SP2;VQ15;VJ5;VS5;{};PU{},{};", motor_currents(call.settings), mode, steps.x, steps.y));
}

Control on_file(std::string name, std::string help, std::string command, const std::string& firing) {
    return {std::move(name), "[FILE]", std::move(help),
            [command = std::move(command), firing](const Call& call) {
                const int64_t slot =
                    call.has(0) ? call.integer(0, "FILE", 1, 9) : call.settings.own<JobSettings>().slot;
                const std::string held = call.console.stored_as(std::to_string(slot), !firing.empty());
                call.console.tell(held.empty() ? fmt::format("It is not known what file {} holds.", slot)
                                               : fmt::format("File {} holds {}.", slot, held));
                if (!firing.empty())
                    call.console.confirm(fmt::format("fire the beam to {} file {}", firing, slot));
                return send(call, fmt::format("{}{};", command, slot));
            },
            !firing.empty()};
}

Answer pulse(const Call& call) {
    // NewlyDraw's own full pulse is DA60.
    constexpr double code_per_percent = 0.6;
    constexpr int64_t default_khz = 2;
    const double power = call.number(0, "POWER", 1, 100);
    const int64_t time = call.has(1) ? call.integer(1, "MS", 1, 1000) : 50;
    if (power > call.settings.machine.power_limit)
        throw Error("power-limit"_code, "{} % is above the PowerLimit of {} %. Use less.", decimal(power),
                    decimal(call.settings.machine.power_limit));
    call.console.confirm(fmt::format("fire the beam for {} ms at {} %", time, decimal(power)));
    return send(call, fmt::format("PL{};DA{};{}",
                                  decimal(call.settings.own<JobSettings>().pwm_khz.value_or(default_khz), 0),
                                  std::llround(power * code_per_percent), timed("TO", time)));
}

/// `letter` is C for the Z axis and W for the W axis; `mode` is R for a move and U for a place.
Control extra_axis(std::string name, std::string help, char letter, char mode) {
    return {std::move(name), "STEPS [SPEED]", std::move(help), [letter, mode](const Call& call) {
                constexpr int64_t furthest = 1'000'000;
                if (letter == 'C' && !call.settings.machine.has_z_axis)
                    throw Error("machine"_code, "The {} has no Z axis. Check the model.",
                                call.settings.machine.model);
                const int64_t steps = call.integer(0, "STEPS", -furthest, furthest);
                const int speed = fast_speed_code(call.has(1) ? call.number(1, "SPEED", 10, 1000) : 100);
                return send(call, fmt::format("{0}V{1};{0}{2}{3};", letter, speed, mode, steps));
            }};
}

Answer homing_speeds(const Call& call) {
    const auto code = [&](size_t index, const char* name) {
        return fast_speed_code(call.number(index, name, 10, 1000));
    };
    const std::string commands = fmt::format("VX{};VY{};VM{};", code(0, "VX"), code(1, "VY"), code(2, "VM"));
    call.console.confirm("change the machine's homing speeds");
    return send(call, commands);
}

} // namespace

std::vector<Control> controls() {
    return {
        {"home", "", "Move the head to its origin.", sends(realtime("RS;"))},
        {"unlock", "", "Release the motors until the next move.", sends(realtime("UL;"))},
        {"jog", "DX DY", "Move the head right and down, in mm.",
         [](const Call& call) { return move_head(call, "PR", Grid(call.settings.machine).by(call.move(0))); }},
        {"move", "X Y", "Move the head to a place on the bed, in mm.",
         [](const Call& call) { return move_head(call, "PA", Grid(call.settings.machine).at(call.place(0))); }},
        on_file("start", "Run a stored file, from where the head is.", "ZG", "run"),
        {"pause", "", "Pause the running file.", sends(realtime("ZT;"))},
        {"resume", "", "Go on after a pause.", sends(realtime("ZG;"), "fire the beam to go on with the job"), true},
        {"stop", "", "End a transfer and stop the running file. Pending moves may finish first.",
         sends(realtime("ZQ;"))},
        on_file("frame", "Move around a stored file's frame.", "ZK", ""),
        on_file("draw-frame", "Draw a stored file's frame.", "ZH", "draw the frame of"),
        {"pulse", "POWER [MS]", "Fire in place, at a percentage of pulse power, for 50 ms or as given.", pulse,
         true},
        extra_axis("z-jog", "Move the Z axis, in the controller's own unit.", 'C', 'R'),
        extra_axis("z-move", "Move the Z axis to a position.", 'C', 'U'),
        extra_axis("w-jog", "Move the W axis, in the controller's own unit.", 'W', 'R'),
        extra_axis("w-move", "Move the W axis to a position.", 'W', 'U'),
        {"homing-speeds", "VX VY VM", "Set the three homing speeds, in mm/s.", homing_speeds},
    };
}

} // namespace burin::g3v8
