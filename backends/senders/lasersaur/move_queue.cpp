#include "backends/senders/lasersaur/move_queue.h"

namespace burin {
namespace {

/// Three steps of a current machine, and one of the oldest.
constexpr double slack = 0.035;
constexpr double acceleration = 500;

} // namespace

void MoveQueue::add(Point to, double speed, double now) {
    if (moves_.empty())
        front_since_ = now;
    still_since_ = now;
    const double length = distance(end_, to);
    moves_.push_back({end_, to, length > 0 ? 1.2 * (length / speed + 2 * std::sqrt(length / acceleration)) : 0});
    end_ = to;
}

bool MoveQueue::at_end() const {
    return distance(seen_, end_) <= slack;
}

void MoveQueue::see(Point position, double now) {
    // At the lowest speed a step takes a ninth of a second.
    constexpr double longest_step = 0.3;
    constexpr double surely_idle = 10;
    if (std::exchange(seen_, position) != position)
        still_since_ = now;
    const auto current = std::ranges::find_if(
        moves_, [&](const Move& move) { return distance_to_segment(position, move.from, move.to) <= slack; });
    if (current == moves_.end()) {
        // The origin is not where we think, so only the clock can tell.
        for (; !moves_.empty() && now > front_since_ + moves_.front().seconds; moves_.pop_front())
            front_since_ += moves_.front().seconds;
        return;
    }
    if (current != moves_.begin())
        front_since_ = now;
    moves_.erase(moves_.begin(), current);
    // A path may pass through its own end, so being there is not enough unless nothing else is left.
    const bool only_here =
        std::ranges::all_of(moves_, [&](const Move& move) { return distance(move.to, position) <= slack; });
    const double rest = now - still_since_ - moves_.front().seconds;
    if (only_here || rest > (at_end() ? longest_step : surely_idle))
        moves_.clear();
}

} // namespace burin
