#include "common/families/ioline.h"

#include <array>

namespace burin::ioline {
namespace {

constexpr auto openings = std::to_array<std::string_view>({"!", ";:", "IN;", "PA;", "PU", "SP"});

} // namespace

constexpr Family family{
    .id = "ioline",
    .name = "Ioline",
    .knife = KnifeTraits{.most_blade_offset = 2.5, .overcuts = true},
    .down_axis_first = true,
    .speeds = {.least = 10, .most = 1000},
    .ports = {.flow = Flow::XonXoff},
    .openings = openings,
    .advice = knife_advice("The cutter is taking no data. Press Start Point, so that its light is green."),
    .motion = {9807, 400, 200, 1, 0, 960, "knobs at 200 mm/s and 1 g, travel at 400 mm/s and 9600 baud"},
};

} // namespace burin::ioline
