#include "common/families/gcc.h"

#include <array>

namespace burin::gcc {
namespace {

constexpr auto openings = std::to_array<std::string_view>({"IN;", "PA;", "PU", "SP"});

} // namespace

constexpr Family family{
    .id = "gcc",
    .name = "GCC",
    // No overcut command is known.
    .knife = KnifeTraits{.most_blade_offset = 1, .overcuts = false},
    .down_axis_first = true,
    .speeds = {.least = 10, .most = 400, .cutting = 150},
    .openings = openings,
    .advice = knife_advice(),
    .motion = {6865, 400, 150, 1, 0.05, 960,
               "the set acceleration, travel at 400 mm/s, 50 ms to lift and 9600 baud"},
};

} // namespace burin::gcc
