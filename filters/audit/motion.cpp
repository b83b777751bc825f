#include "filters/audit/motion.h"

namespace burin {

void MotionClock::move(Point from, Point to, bool marks, const Tool& tool) {
    constexpr size_t longest_look_ahead = 1U << 16U;
    // How far from a corner the head may cut it, as common firmware allows.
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
    seconds_ += (distance(sweep.from, sweep.at(sweep.count)) + 4 * tool.run_up) /
                std::max(tool.speed * figures_.mm_per_sweep_unit, 1.0);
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
