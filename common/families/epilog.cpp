#include "common/families/epilog.h"

#include <array>

namespace burin::epilog {
namespace {

// PostScript may begin with the same wrapper.
constexpr auto openings = std::to_array<std::string_view>({"\x1B%-12345X@PJL JOB*LANGUAGE=PCL"});

} // namespace

constexpr Family family{
    .id = "epilog",
    .name = "Epilog",
    .laser = LaserTraits{.power_steps = 1, .card_power = 20, .rotary = Rotary::ByMachine, .sweeps_down = false},
    .stores_files = true,
    .files_add_up = true,
    .speeds = {.unit = "%", .least = 1, .most = 100, .cutting = 10, .engraving = 50},
    .ports = {.serial = false, .usb_printer = false, .network = Network::Lpd},
    .openings = openings,
    .advice = {.delivered = "Stored as {}; start it at the laser.",
               .traced = "The outline is stored as the job Outline. Start it at the laser.",
               .stopped = "An Epilog laser cannot be stopped from the computer. Use its panel.",
               .takes_nothing = "The laser is taking no data. Its memory may be full.",
               .after_break = "The laser holds the jobs that had arrived whole.",
               .after_rough_break = "The laser may hold part of a job. Do not start it: delete it at the panel.",
               .before_next = "Delete any such job at the laser's panel."},
    .motion = {3000, 300, 20, 1, 0, 0,
               "100 mm/s for cuts and 1000 mm/s for engraving at full speed, and 3000 mm/s2", 10},
};

} // namespace burin::epilog
