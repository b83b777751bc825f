#include "common/families/lasersaur.h"

#include <array>

namespace burin::lasersaur {
namespace {

constexpr auto openings = std::to_array<std::string_view>({"G#", "M#", "S#"});
constexpr int64_t baud = 57600;

} // namespace

constexpr Family family{
    .id = "lasersaur",
    .name = "Lasersaur",
    .laser = LaserTraits{.slow_dots = true, .dims_when_slow = true, .firing_threshold = 10},
    .any_bed_size = true,
    .speeds = {.least = 0.1, .most = 400, .cutting = 25, .engraving = 100},
    // Homing takes over a minute across the bed.
    .ports = {.baud = baud, .flow = Flow::None, .binary = true, .usb_printer = false, .command_seconds = 180},
    .openings = openings,
    .advice = {.delivered = "Finished.",
               .stopped = "The head is halted, with the beam and the air off.",
               .before_next = "Check the work and the air, and home the machine."},
    // Each line goes twice, in chunks that each wait for a ready byte.
    .motion = {500, 133, 133, 1, std::nullopt, baud / 10.0 / 3, "the firmware's default of 500 mm/s2"},
};

} // namespace burin::lasersaur
