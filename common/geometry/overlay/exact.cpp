#include "common/geometry/overlay/exact.h"

#include <boost/multiprecision/cpp_int.hpp>

namespace burin::exact {
namespace {

using Wide = boost::multiprecision::int128_t;

Wide wide(double whole) {
    return static_cast<int64_t>(whole);
}

Wide wide_cross(Point a, Point b) {
    return wide(a.x) * wide(b.y) - wide(a.y) * wide(b.x);
}

} // namespace

double large_turn(Point along, Point to) {
    return static_cast<double>(wide_cross(along, to));
}

bool is_nudged_right(Corner a, Corner b, Corner c) {
    bool swapped = false;
    for (const auto& [first, second] : {std::pair{&a, &b}, {&b, &c}, {&a, &b}}) {
        if (first->number > second->number) {
            std::swap(*first, *second);
            swapped = !swapped;
        }
    }
    // What the turn gains from each nudge, largest first.
    for (const double gain : {c.at.x - b.at.x, b.at.y - c.at.y, a.at.x - c.at.x})
        if (gain != 0)
            return (gain > 0) != swapped;
    return !swapped;
}

Point crossing(const Corner& a, const Corner& b, const Corner& c, const Corner& d) {
    const double before = turn(c.at, d.at, a.at);
    const double after = turn(c.at, d.at, b.at);
    if (before == 0 && after == 0) {
        // The largest nudge swings its line about the other end.
        const uint32_t first = std::min({a.number, b.number, c.number, d.number});
        return (first == a.number ? b : first == b.number ? a : first == c.number ? d : c).at;
    }
    const auto along = [&](double span) {
        const double near = span * (before / (before - after)) + 0.5;
        const double whole = std::floor(near);
        if (std::min(near - whole, whole + 1 - near) > 1e-14 * (1 + std::abs(span)))
            return whole;
        const Wide part = abs(wide_cross(d.at - c.at, a.at - c.at));
        const Wide all = part + abs(wide_cross(d.at - c.at, b.at - c.at));
        const double doubtful = std::round(near);
        return 2 * wide(span) * part + all >= 2 * wide(doubtful) * all ? doubtful : doubtful - 1;
    };
    return a.at + Point{along(b.at.x - a.at.x), along(b.at.y - a.at.y)};
}

} // namespace burin::exact
