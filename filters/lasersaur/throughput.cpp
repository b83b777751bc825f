#include "filters/lasersaur/throughput.h"

namespace burin::lasersaur {
namespace {

constexpr double acceleration = 500;
/// What the link carries on the real firmware, with the questions that it asks between them, and some to spare.
constexpr double lines_per_second = 55;

} // namespace

double LinkThroughput::run_up(double speed) const {
    // The firmware changes speed a hundred times a second, and may be some of those late.
    constexpr double lateness = 0.03;
    constexpr double least = 0.3;
    return speed * speed / (2 * acceleration) + speed * lateness + least;
}

bool LinkThroughput::Race::run(const SweptRow& row) {
    // A new speed takes a line, and so does its power.
    if (std::exchange(speed, row.speed) != row.speed)
        sent += 2 / lines_per_second;
    // Without the next move in its queue, the head would begin to brake so long before it.
    const double braking = speed / acceleration / 2;
    bool ahead = true;
    Motion last = Motion::Jump;
    for (const auto& [motion, to, strength] : row.moves) {
        double& oldest = ends.at(count++ % moves_ahead);
        sent = std::max(sent, oldest) + 1 / lines_per_second;
        const double length = distance(std::exchange(head, to), to);
        const bool at_speed = motion != Motion::Jump && last != Motion::Jump;
        ahead = ahead && !(at_speed && sent > now - braking);
        oldest = now = std::max(now, sent) + (motion == Motion::Jump
                                                  ? std::max(length / std::max(speed, travel_speed),
                                                             2 * std::sqrt(std::min(length, 1.0) / acceleration))
                                                  : length / speed + (at_speed ? 0 : braking));
        last = motion;
    }
    return ahead;
}

} // namespace burin::lasersaur
