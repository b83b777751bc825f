#include "filters/lasersaur/engraving.h"

namespace burin::lasersaur {
namespace {

constexpr double acceleration = 500;
/// What the link carries on the real firmware, with the questions that it asks between them, and some to spare.
constexpr double moves_per_second = 55;
/// Of the firmware's 15, those that the link can count on.
constexpr size_t moves_ahead = 11;

/// Follows the head and the link side by side.
class Race {
public:
    Race(double speed, double travel_speed) : speed_(speed), travel_speed_(travel_speed) {}

    void add(Motion motion, Point to) {
        double& oldest = ends_.at(count_++ % moves_ahead);
        sent_ = std::max(sent_, oldest) + 1 / moves_per_second;
        const double length = distance(std::exchange(head_, to), to);
        const bool at_speed = motion != Motion::Jump && last_ != Motion::Jump;
        // Without this move in its queue, the head would begin to brake so long before it.
        const double braking = speed_ / acceleration / 2;
        if (at_speed && sent_ > now_ - braking)
            kept_up = false;
        now_ = std::max(now_, sent_) +
               (motion == Motion::Jump
                    ? std::max(length / travel_speed_, 2 * std::sqrt(std::min(length, 1.0) / acceleration))
                    : length / speed_ + (at_speed ? 0 : braking));
        oldest = now_;
        last_ = motion;
    }

    bool kept_up = true;

private:
    double speed_, travel_speed_;
    std::array<double, moves_ahead> ends_{};
    size_t count_ = 0;
    double sent_ = 0;
    double now_ = moves_ahead / moves_per_second; ///< The queue fills on the way to the first line.
    Point head_;
    Motion last_ = Motion::Jump;
};

} // namespace

double run_up(double speed) {
    // The firmware changes speed a hundred times a second, and may be some of those late.
    constexpr double lateness = 0.03;
    constexpr double least = 0.3;
    return speed * speed / (2 * acceleration) + speed * lateness + least;
}

double sustainable_speed(const Engraving& engraving, double speed, double travel_speed, const Box& bed) {
    constexpr double slowest = 0.5;
    constexpr double each_try = 0.9;
    // A run-up that the bed's edge cuts short is another matter, which no speed would mend.
    const Box roomy = bed.grown(run_up(speed));
    while (speed > slowest) {
        Race race(speed, travel_speed);
        for_each_motion(engraving, speed, run_up(speed), roomy,
                        [&](Motion motion, Point to, double) { race.add(motion, to); });
        if (race.kept_up)
            break;
        speed = std::floor(speed * each_try * 10) / 10;
    }
    return speed;
}

} // namespace burin::lasersaur
