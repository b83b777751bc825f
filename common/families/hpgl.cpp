#include "common/families/hpgl.h"

#include <array>

namespace burin::hpgl {
namespace {

constexpr auto openings = std::to_array<std::string_view>({"IN;", "PA;", "PU", "SP"});

} // namespace

constexpr Family family{
    .id = "hpgl",
    .name = "HP-GL",
    .knife = KnifeTraits{.most_blade_offset = 2},
    .down_axis_first = true,
    .speeds = {.least = 10, .most = 1000},
    .openings = openings,
    .advice = knife_advice("The cutter is taking no data. Check that it is on and online. If it has no handshake "
                           "lines, add ?flow=xonxoff to its device URI."),
    .motion = {5000, 300, 200, 1, 0.05, 960,
               "200 mm/s unless the job sets a speed, 0.5 g, 50 ms to lift and 9600 baud"},
};

} // namespace burin::hpgl
