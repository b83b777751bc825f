#include "common/geometry/overlay/walk.h"

#include "common/messages/error.h"
#include "common/system/second_thread.h"

#include <numeric>

namespace burin {
namespace {

using exact::Corner;
using Edge = Edges::Edge;

constexpr size_t bare = SIZE_MAX;

/// The subjects at one place.
class Depth {
public:
    /// For the subjects from `lowest` to `highest`.
    Depth(std::span<const GridSubjects::Fill> subjects, size_t lowest, size_t highest)
        : subjects_(subjects), lowest_(lowest), windings_(highest - lowest + 1) {}

    void wind(size_t subject, int by) {
        const bool was_in = is_in(subject, windings_[subject - lowest_]);
        if (is_in(subject, windings_[subject - lowest_] += by) == was_in)
            return;
        const auto place = std::ranges::lower_bound(within_, subject);
        if (was_in)
            within_.erase(place);
        else
            within_.insert(place, subject);
    }

    /// What shows here, to the right of an edge of this subject, and what shows to its left. Both bare if the same.
    std::pair<size_t, size_t> labels_beside(size_t subject) const {
        const bool right = is_in(subject, windings_[subject - lowest_]);
        if (right == is_in(subject, windings_[subject - lowest_] - 1) ||
            (!within_.empty() && within_.back() > subject))
            return {bare, bare};
        const size_t below = within_.size() - (right ? 1 : 0);
        const size_t own = subjects_[subject].label;
        const size_t other = below == 0 ? bare : subjects_[within_[below - 1]].label;
        return own == other ? std::pair(bare, bare) : right ? std::pair(own, other) : std::pair(other, own);
    }

private:
    bool is_in(size_t subject, int winding) const { return is_filled(winding, subjects_[subject].rule); }

    std::span<const GridSubjects::Fill> subjects_;
    size_t lowest_;
    std::vector<int> windings_;
    std::vector<size_t> within_; ///< In ascending order.
};

bool shares_a_corner(const Edge& edge, const Corner& a, const Corner& b) {
    return edge.a.number == a.number || edge.a.number == b.number || edge.b.number == a.number ||
           edge.b.number == b.number;
}

/// By how much the winding of the edge's subject changes on the way from `a` to `b`.
int winding_across(const Edge& edge, const Corner& a, const Corner& b) {
    if (shares_a_corner(edge, a, b) || is_right_of(a, b, edge.a) == is_right_of(a, b, edge.b))
        return 0;
    const bool ends_right = is_right_of(edge.a, edge.b, b);
    return ends_right == is_right_of(edge.a, edge.b, a) ? 0 : ends_right ? 1 : -1;
}

bool lies_on(Point point, Point a, Point b) {
    return Box::around(a, b).contains(point) && exact::turn(a, b, point) == 0;
}

class Walker {
public:
    Walker(std::span<const WholeRing> rings, std::span<const GridSubjects::Fill> subjects, const Edges& edges)
        : rings_(rings), edges_(edges), depth_(subjects, rings.front().subject, rings.back().subject) {}

    /// Goes to the right side of the ring's first corner, from that of the last ring, or from outside them all.
    void go_to(uint32_t ring) {
        const Corner to = edges_.corner(ring, 0);
        const Corner from = ring_ ? edges_.corner(*ring_, 0) : Corner{{-exact::reach - 1, to.at.y}, UINT32_MAX};
        if (ring_ && is_left_of_start(*ring_, to))
            depth_.wind(rings_[*ring_].subject, -1);
        edges_.near(from.at, to.at, 0, Box::around(from.at, to.at), near_);
        for (const Edge& edge : near_)
            depth_.wind(rings_[edge.ring].subject, winding_across(edge, from, to));
        if (is_left_of_start(ring, from))
            depth_.wind(rings_[ring].subject, 1);
        ring_ = ring;
    }

    void follow(const Edges::Chain& chain) {
        const WholeRing& ring = rings_[chain.ring];
        Corner a = edges_.corner(chain.ring, chain.first);
        edges_.near(a.at, edges_.corner(chain.ring, chain.last).at, chain.stray, chain.box, near_);
        spare_effort += 32 + 8 * static_cast<int64_t>(chain.last - chain.first) - std::ssize(near_);
        for (uint32_t i = chain.first + 1; i <= chain.last; ++i) {
            const Corner b = edges_.corner(chain.ring, i);
            const bool doubled = find_intersections(a, b);
            if (i == 1)
                begin_piece(a.at, ring);
            for (const Intersection& intersection : intersections_) {
                depth_.wind(intersection.subject, intersection.winding);
                if (doubled || intersection.winding == 0 || depth_.labels_beside(ring.subject) != labels_) {
                    end_piece(intersection.at, ring);
                    begin_piece(intersection.at, ring);
                }
            }
            if (i == ring.points.size())
                end_piece(b.at, ring);
            else
                extend_piece(b.at);
            a = b;
        }
    }

    std::vector<Border> pieces;
    /// Falls where edges have more neighbours than those of a shallow pile do.
    int64_t spare_effort = 0;

private:
    /// Where another edge crosses or touches. Edges that lie on each other end a piece at every intersection, so
    /// that their pieces match.
    struct Intersection {
        double way = 0; ///< Grows along the edge.
        Point at;
        size_t subject = 0;
        int winding = 0;
    };

    bool is_left_of_start(uint32_t ring, const Corner& other) const {
        const Corner before = edges_.corner(ring, rings_[ring].points.size() - 1);
        const Corner start = edges_.corner(ring, 0);
        const Corner after = edges_.corner(ring, 1);
        const bool right_of_last = is_right_of(before, start, other);
        const bool right_of_first = is_right_of(start, after, other);
        return is_right_of(before, start, after) ? !(right_of_last && right_of_first)
                                                 : !(right_of_last || right_of_first);
    }

    /// Returns whether another edge lies along this one.
    bool find_intersections(const Corner& a, const Corner& b) {
        intersections_.clear();
        bool doubled = false;
        const Box box = Box::around(a.at, b.at);
        const auto add = [&](Point at, const Edge& edge, int winding) {
            intersections_.push_back(
                {std::abs(at.x - a.at.x) + std::abs(at.y - a.at.y), at, rings_[edge.ring].subject, winding});
        };
        for (const Edge& edge : near_) {
            if (!Box::around(edge.a.at, edge.b.at).meets(box) || edge.a.number == a.number)
                continue;
            // The last edge and the next matter only where the ring turns right back.
            const bool adjoins = edge.b.number == a.number || edge.a.number == b.number;
            if (adjoins && dot(b.at - a.at, edge.b.at - edge.a.at) >= 0)
                continue;
            const double first = exact::turn(a.at, b.at, edge.a.at);
            const double last = exact::turn(a.at, b.at, edge.b.at);
            const bool in_line = first == 0 && last == 0;
            if (adjoins ? !in_line : first * last > 0)
                continue;
            doubled = doubled || in_line;
            if (const int winding = winding_across(edge, a, b); winding != 0)
                add(crossing(a, b, edge.a, edge.b), edge, winding);
            // Every corner begins some edge.
            for (const Point corner : {a.at, edge.a.at})
                if (lies_on(corner, a.at, b.at) && lies_on(corner, edge.a.at, edge.b.at))
                    add(corner, edge, 0);
        }
        std::ranges::sort(intersections_, {}, [](const Intersection& intersection) {
            return std::tie(intersection.way, intersection.subject, intersection.winding);
        });
        return doubled;
    }

    void begin_piece(Point at, const WholeRing& ring) {
        labels_ = depth_.labels_beside(ring.subject);
        piece_.assign(1, at);
    }

    void extend_piece(Point to) {
        if (labels_.first != labels_.second && to != piece_.back())
            piece_.push_back(to);
    }

    void end_piece(Point at, const WholeRing& ring) {
        constexpr size_t most_points = 15'000'000;
        extend_piece(at);
        if (piece_.size() < 2)
            return;
        // Each piece takes the room of several points.
        if ((points_ += piece_.size() + 4) > most_points)
            throw Error("over-limit"_code,
                        "The shapes cross so often that their outlines pass the limit of {} million points. Use "
                        "fewer, or engrave them.",
                        most_points / 1'000'000);
        if (labels_.first != bare)
            pieces.push_back({piece_, labels_.first, ring.origin});
        if (labels_.second != bare)
            pieces.push_back({{piece_.rbegin(), piece_.rend()}, labels_.second, ring.origin});
    }

    std::span<const WholeRing> rings_;
    const Edges& edges_;
    Depth depth_;
    std::optional<uint32_t> ring_;
    std::vector<Edge> near_;
    std::vector<Intersection> intersections_;
    Path piece_;
    std::pair<size_t, size_t> labels_; ///< To its right and left.
    size_t points_ = 0;
};

/// Puts rings that start near each other together.
void sort_by_place(std::span<uint32_t> order, std::span<const WholeRing> rings) {
    if (order.size() < 3)
        return;
    Box starts;
    for (const uint32_t ring : order)
        starts.add(rings[ring].points[0]);
    const auto axis = starts.width() > starts.height() ? &Point::x : &Point::y;
    const size_t half = order.size() / 2;
    std::ranges::nth_element(order, order.begin() + static_cast<ptrdiff_t>(half), {},
                             [&](uint32_t ring) { return std::pair(rings[ring].points[0].*axis, ring); });
    sort_by_place(order.first(half), rings);
    sort_by_place(order.subspan(half), rings);
}

std::optional<std::vector<Border>> walk(Walker walker, const Edges& edges, std::span<const uint32_t> rings,
                                        bool may_give_up) {
    walker.spare_effort = 2000 + static_cast<int64_t>(edges.count() / 4);
    for (const uint32_t ring : rings) {
        walker.go_to(ring);
        for (const Edges::Chain& chain : edges.chains_of(ring)) {
            walker.follow(chain);
            if (may_give_up && walker.spare_effort < 0)
                return std::nullopt;
        }
    }
    return std::move(walker.pieces);
}

} // namespace

std::optional<std::vector<Border>> pieces_of_borders(std::span<const WholeRing> rings,
                                                     std::span<const GridSubjects::Fill> subjects,
                                                     bool may_give_up) {
    constexpr size_t worth_a_thread = 50'000;
    if (rings.empty())
        return std::vector<Border>();
    const Edges edges(rings, Edges::Ends::Closed);
    std::vector<uint32_t> order(rings.size());
    std::iota(order.begin(), order.end(), 0);
    sort_by_place(order, rings);
    const auto along = [&](std::span<const uint32_t> some) {
        return walk({rings, subjects, edges}, edges, some, may_give_up);
    };
    if (edges.count() < worth_a_thread)
        return along(order);
    SecondThread<std::optional<std::vector<Border>>> second;
    auto later = second.start([&] { return along(std::span(order).subspan(order.size() / 2)); });
    std::optional<std::vector<Border>> pieces = along(std::span(order).first(order.size() / 2));
    std::optional<std::vector<Border>> rest = later.get();
    if (!pieces || !rest)
        return std::nullopt;
    std::ranges::move(*rest, std::back_inserter(*pieces));
    return pieces;
}

} // namespace burin
