#pragma once

#include "filters/plan/order/sequencing.h"

namespace burin {

/// What a move with the tool off costs: the mean of its length, and of the way that the head would go in its time
/// at full speed. The head must speed up and slow down, so 10 + 10 mm take longer than 19 + 1 mm.
class Pace {
public:
    Pace(double speed, double acceleration) : ramps_(speed * speed / acceleration) {}

    /// Never less than the length.
    double of(double length) const {
        return length < ramps_ ? length / 2 + std::sqrt(length * ramps_) : length + ramps_ / 2;
    }
    double operator()(Point from, Point to) const { return of(distance(from, to)); }

private:
    double ramps_; ///< The shortest move that reaches full speed.
};

/// Searches for a quicker order. A tour knows only distances, and nothing of which cut waits for which. That
/// matters most where parts share edges, and where long open cuts lie side by side.
void rework(std::vector<Step>& steps, Point start, const Sequencing& rules, Pace pace);

} // namespace burin
