#include "common/families/g3v8.h"

#include <array>

namespace burin::g3v8 {
namespace {

constexpr auto openings = std::to_array<std::string_view>({"ZZZFile"});

/// The VJ value, by the speed as the controller takes it, in tens.
double acceleration_length(double speed) {
    constexpr std::array<double, 5> by_hundreds{8, 10, 14, 16, 18};
    return by_hundreds.at(std::min(static_cast<size_t>((speed + 5) / 100), by_hundreds.size() - 1));
}

} // namespace

constexpr Family family{
    .id = "g3v8",
    .name = "G3Version8",
    // Nobody knows what the tube can bear, so a test card stays at the default power.
    .laser = LaserTraits{.usual_dpi = 500,
                         .bit_order_in_doubt = true,
                         .run_up = acceleration_length,
                         .card_power = 20,
                         .firing_threshold = 10},
    .stores_files = true,
    .any_bed_size = true,
    .down_axis_first = true,
    .speeds = {.least = 0.1, .most = 1000, .cutting = 15, .engraving = 200},
    .ports = {.serial = false, .binary = true, .usb_printer = false, .own_usb = UsbId{0x0471, 0x0999}},
    .openings = openings,
    .advice = {.delivered = "Stored as file {}; home the laser, then start it.",
               .started = "Stored as file {} and started.",
               .stopped = "The laser has been told to stop, and may first finish its pending moves.",
               .after_break = "The laser holds the files that had arrived whole.",
               .after_rough_break =
                   "The laser may hold part of a file. Do not start it: switch the laser off and on.",
               .before_next = "Switch the laser off and on."},
    .motion = {1000, 100, 15, 1, 0, 0, "an acceleration of 1000 mm/s2, and 8 to 18 mm to turn between sweeps"},
};

} // namespace burin::g3v8
