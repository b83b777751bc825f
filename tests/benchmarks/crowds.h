#pragma once

#include <functional>
#include <string>
#include <vector>

namespace burin::test {

/// A kind of drawing whose shapes lie so close that a careless planner compares each with all the others.
struct Crowd {
    std::string name;
    int count = 0;
    std::function<std::string(int count)> draw;
    std::string model = "g3v8-600x400";
};

std::vector<Crowd> crowds();

} // namespace burin::test
