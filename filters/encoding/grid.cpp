#include "filters/encoding/grid.h"

namespace burin {

Grid::Grid(const MachineSettings& machine)
    : across_{machine.steps_x / mm_per_inch, machine.bed_width, machine.flip_x, machine.home_at_right()},
      down_{machine.steps_y / mm_per_inch, machine.bed_height, machine.flip_y, machine.home_at_bottom()},
      down_offset_(machine.flip_y ? whole_steps(machine.y_offset * down_.per_mm) : 0),
      down_first_(machine.family->down_axis_first != machine.swap_axes) {}

int64_t Grid::Ruler::at(double mm) const {
    const auto last = static_cast<int64_t>(size * per_mm + 1e-6);
    const int64_t from_home =
        std::clamp<int64_t>(whole_steps((home_at_far_end ? size - mm : mm) * per_mm), 0, last);
    return backwards == home_at_far_end ? from_home : -from_home;
}

Steps Grid::at(Point place) const {
    return ordered(across_.at(place.x), down_.at(place.y) + down_offset_);
}

Steps Grid::by(Point move) const {
    return ordered(across_.by(move.x), down_.by(move.y));
}

std::vector<Steps> Grid::along(const Path& path) const {
    std::vector<Steps> points;
    points.reserve(path.size());
    for (const Point place : path)
        if (const Steps point = at(place); points.empty() || point != points.back())
            points.push_back(point);
    if (points.size() == 1)
        points.push_back(points.front());
    return points;
}

} // namespace burin
