#include "common/families/ruida.h"

#include <array>

namespace burin::ruida {
namespace {

// An origin (D8 10, 11 or 12), or a name (E8 02), scrambled with 88; and the origins with 11.
constexpr auto openings = std::to_array<std::string_view>(
    {"\xD2\x99", "\xD2\x19", "\xD2\x9B", "\xE2\x8B", "\x49\x02", "\x49\x82", "\x49\x04"});
constexpr double assumed_acceleration = 3000;

/// The controller adds the run-up itself, by settings that the job cannot see.
double room_for(double speed) {
    return speed * speed / (2 * assumed_acceleration) + 1;
}

} // namespace

constexpr Family family{
    .id = "ruida",
    .name = "Ruida",
    .laser = LaserTraits{.power_steps = 163.83,
                         .usual_dpi = 254,
                         .run_up = room_for,
                         .card_power = 20,
                         .rotary = Rotary::ByMachine,
                         .firing_threshold = 10},
    .any_bed_size = true,
    .speeds = {.least = 0.1, .most = 1000, .cutting = 15, .engraving = 200},
    .ports = {.baud = 115200, .binary = true, .usb_printer = false, .network = Network::Udp},
    .openings = openings,
    .advice = {.delivered = "Finished.",
               .stopped = "The laser has been told to stop.",
               .before_next = "Check the work, and that the laser's panel shows no job."},
    .motion = {assumed_acceleration, 300, 15, 1, std::nullopt, 0, "3000 mm/s2, and travel at 300 mm/s"},
};

} // namespace burin::ruida
