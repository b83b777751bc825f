#include "common/families/grbl.h"

#include <array>

namespace burin::grbl {
namespace {

constexpr auto openings = std::to_array<std::string_view>({"G#", "M#"});
constexpr int64_t baud = 115200;

} // namespace

constexpr Family family{
    .id = "grbl",
    .name = "GRBL",
    .laser = LaserTraits{.power_steps = 10,
                         .usual_dpi = 254,
                         .card_power = 20,
                         .shades = true,
                         .rotary = Rotary::Scaled,
                         .dims_when_slow = true,
                         .firing_threshold = 4},
    .any_bed_size = true,
    // The firmware keeps up with any picture at the usual resolution and this speed.
    .speeds = {.least = 0.1, .most = 1000, .cutting = 5, .engraving = 35},
    .ports = {.baud = baud, .flow = Flow::None, .binary = true, .usb_printer = false, .command_seconds = 180},
    .openings = openings,
    .advice = {.delivered = "Finished.",
               .stopped = "The head is halted, with the beam and the air off.",
               .takes_nothing = "The machine does not answer. Switch it on, and check its cable.",
               .before_next = "Check the work, and home the machine or set its origin again."},
    .motion = {500, 100, 5, 1, std::nullopt, baud / 10.0, "the queue's Acceleration, and travel at 100 mm/s"},
};

} // namespace burin::grbl
