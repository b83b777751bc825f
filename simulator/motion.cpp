#include "simulator/motion.h"

namespace burin {

const MotionFigures& motion_figures(Family family) {
    constexpr double bytes_at_9600_baud = 960;
    // Each line goes twice, in chunks that each wait for a ready byte.
    constexpr double lasersaur_bytes = 57600.0 / 10 / 3;
    static constexpr std::array<MotionFigures, 5> figures{{
        {3000, 500, 50, 5, 0, 0, "500 mm/s at full speed, 3000 mm/s2 and a halt at each end of a line"},
        {1000, 100, 15, 1, 0, 0, "1000 mm/s2 on lines, and VJ as the run-up in mm"},
        {500, 133, 133, 1, std::nullopt, lasersaur_bytes, "the firmware's default of 500 mm/s2"},
        {6865, 400, 150, 1, 0.05, bytes_at_9600_baud, "AS in g, travel at 400 mm/s, 50 ms to lift and 9600 baud"},
        {9807, 400, 200, 1, 0, bytes_at_9600_baud, "knobs at 200 mm/s and 1 g, travel at 400 mm/s and 9600 baud"},
    }};
    return figures.at(static_cast<size_t>(family));
}

void MotionClock::move(Point from, Point to, bool marks, const Tool& tool) {
    constexpr size_t longest_look_ahead = 1U << 16U;
    // How far from a corner the head may cut it, as in Grbl's planner.
    constexpr double deviation = 0.02;
    if (marks != std::exchange(marking_, marks) && figures_.switch_seconds) {
        come_to_rest();
        seconds_ += *figures_.switch_seconds;
    }
    const double length = distance(from, to);
    if (length == 0)
        return;
    if (legs_.size() == longest_look_ahead)
        come_to_rest();
    const double speed = tool.speed > 0 ? tool.speed * figures_.mm_per_speed_unit
                         : marks        ? figures_.marking_speed
                                        : figures_.travel_speed;
    const double acceleration = tool.acceleration > 0 ? tool.acceleration : figures_.acceleration;
    const Point heading = (to - from) * (1 / length);
    const double half_sine = std::sqrt(std::clamp((1 + dot(heading, heading_)) / 2, 0.0, 1 - 1e-12));
    const double corner = std::sqrt(acceleration * deviation * half_sine / (1 - half_sine));
    legs_.push_back(
        {length, speed, acceleration, legs_.empty() ? 0 : std::min({corner, speed, legs_.back().speed})});
    heading_ = heading;
}

void MotionClock::sweep(const Sweep& sweep, const Tool& tool) {
    come_to_rest();
    // The head gets up to speed and stops again within the run-up, at half its speed on average.
    seconds_ += (distance(sweep.from, sweep.at(sweep.count)) + 4 * tool.run_up) / std::max(tool.speed, 1.0);
}

void MotionClock::come_to_rest() {
    const auto reachable = [](double speed, const Leg& leg) {
        return std::sqrt(speed * speed + 2 * leg.acceleration * leg.length);
    };
    double next = 0;
    for (auto leg = legs_.rbegin(); leg != legs_.rend(); ++leg)
        next = leg->entry = std::min(leg->entry, reachable(next, *leg));
    double entry = 0;
    for (size_t i = 0; i < legs_.size(); ++i) {
        const Leg& leg = legs_[i];
        const double exit = std::min(i + 1 < legs_.size() ? legs_[i + 1].entry : 0, reachable(entry, leg));
        const double ends = (entry * entry + exit * exit) / 2;
        const double peak = std::min(leg.speed, std::sqrt(leg.acceleration * leg.length + ends));
        seconds_ += (2 * peak - entry - exit) / leg.acceleration +
                    (leg.length - (peak * peak - ends) / leg.acceleration) / peak;
        entry = exit;
    }
    legs_.clear();
}

double MotionClock::take_seconds() {
    come_to_rest();
    return std::exchange(seconds_, 0);
}

} // namespace burin
