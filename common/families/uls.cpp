#include "common/families/uls.h"

#include <array>

namespace burin::uls {
namespace {

constexpr auto openings = std::to_array<std::string_view>({"\x1BZ"});

} // namespace

constexpr Family family{
    .id = "uls",
    .name = "ULS",
    .laser = LaserTraits{.power_steps = 320, .slow_dots = true},
    .stores_files = true,
    .files_add_up = true,
    .speeds = {.unit = "%", .least = 0.1, .most = 100, .cutting = 10, .engraving = 50},
    // ULS publishes no flow control. Waiting for a handshake that is not wired shows; losing bytes for want of one
    // does not.
    .ports = {.flow = Flow::RtsCts, .binary = true, .parallel = true},
    .openings = openings,
    .advice =
        {.delivered = "Stored as {}; start it at the laser.",
         .traced = "The outline is stored as the file Outline. Start it at the laser.",
         .stopped = "A ULS laser cannot be stopped from the computer. Use its panel.",
         .after_break = "The laser holds the files that had arrived whole.",
         .after_rough_break =
             "The laser may hold part of a file, which could merge with the next. Clear its buffer at the panel.",
         .before_next = "Clear the laser's buffer at its panel."},
    .motion = {3000, 500, 50, 5, 0, 0, "500 mm/s at full speed, 3000 mm/s2 and a halt at each end of a line"},
};

} // namespace burin::uls
