#include "filters/plan/order/tour.h"

#include "common/geometry/box_index.h"
#include "common/geometry/disjoint_sets.h"

#include <array>
#include <deque>
#include <tuple>

namespace burin {
namespace {

/// The tour is a cycle through all ends, kept as an array. Ends 2i and 2i + 1 belong to one city, and the edge
/// between them is fixed. One extra city has the start as one end, and as its other a dummy node that costs nothing
/// to reach, which leaves the tour free to finish anywhere.
class Tour {
public:
    Tour(const std::vector<City>& cities, Point start, TravelCost travel)
        : travel_(travel), start_(static_cast<int>(2 * cities.size())), dummy_(start_ + 1), size_(start_ + 2) {
        for (const City& city : cities) {
            points_.push_back(city.first);
            points_.push_back(city.second);
        }
        points_.push_back(start);
        std::vector<int> all(static_cast<size_t>(dummy_));
        std::iota(all.begin(), all.end(), 0);
        neighbours_ = nearest_among(all);
        match_greedily(std::move(all));
        for (int end = 0; end < size_; ++end)
            leaving_.push_back(cost(end, partner(end)));
        active_.assign(order_.size(), false);
        for (const int end : order_)
            activate(end);
        descend();
        kick(kicks_per_city * static_cast<int64_t>(cities.size()));
    }

    std::vector<TourCity> in_order() const {
        std::vector<TourCity> result;
        for (int end = partner(start_); end != dummy_; end = partner(end ^ 1))
            result.push_back({static_cast<size_t>(end / 2), end % 2 != 0});
        return result;
    }

private:
    /// A usual length for neighbour lists, and not tuned.
    static constexpr size_t neighbour_count = 10;
    /// On the benchmark's strokes, one kick leaves 0.9 % more travel.
    static constexpr int kicks_per_city = 2;
    /// The most cities in a kicked segment. From 10 to 100, the strokes' travel changes by 0.5 %.
    static constexpr int longest_kick = 30;

    struct Neighbour {
        int end = -1;
        double cost = Box::infinity;
    };
    using Neighbours = std::array<Neighbour, neighbour_count>;

    double cost(int a, int b) const { return a == dummy_ || b == dummy_ ? 0 : travel_(points_[a], points_[b]); }
    int beside(int end, int direction) const {
        const int place = positions_[end] + direction;
        return order_[place < 0 ? size_ - 1 : place == size_ ? 0 : place];
    }
    /// The end that travel connects this one to.
    int partner(int end) const { return beside(end, 1) == (end ^ 1) ? beside(end, -1) : beside(end, 1); }
    int ahead(int from, int to, int direction) const {
        const int places = (positions_[to] - positions_[from]) * direction;
        return places < 0 ? places + size_ : places;
    }
    bool in_reach(int a, int b) const { return std::min(ahead(a, b, 1), ahead(a, b, -1)) <= longest_reversal_; }

    /// For each of `ends`, the nearest others of them. A list may end in blanks.
    std::vector<Neighbours> nearest_among(const std::vector<int>& ends) const {
        // Coincident ends are nudged apart. Otherwise they would all choose the same few neighbours.
        std::vector<Point> nudged;
        nudged.reserve(ends.size());
        for (const int end : ends) {
            const uint32_t hash = static_cast<uint32_t>(end) * 2654435761U;
            nudged.push_back(points_[end] + Point{1.0 * (hash >> 16U), 1.0 * (hash & 0xFFFFU)} * 1e-9);
        }
        // A few ends are simply sorted, which gives the same lists. The number is not tuned.
        constexpr size_t worth_indexing = 24;
        const auto index = ends.size() > worth_indexing ? std::optional<BoxIndex>(nudged) : std::nullopt;
        std::vector<Neighbours> lists(ends.size());
        std::vector<size_t> near(ends.size());
        std::iota(near.begin(), near.end(), 0);
        for (size_t i = 0; i < ends.size(); ++i) {
            if (index)
                index->nearest(nudged[i], neighbour_count + 2, near);
            else
                std::ranges::sort(near, {}, [&](size_t k) {
                    return std::pair(dot(nudged[k] - nudged[i], nudged[k] - nudged[i]), k);
                });
            size_t count = 0;
            for (const size_t k : near)
                if (ends[k] / 2 != ends[i] / 2 && count < neighbour_count)
                    lists[i][count++] = {ends[k], cost(ends[i], ends[k])};
        }
        return lists;
    }

    /// The greedy-edge heuristic: takes the shortest edges first, as long as they close no loop.
    void match_greedily(std::vector<int> free) {
        std::vector<int> partners(static_cast<size_t>(size_), -1);
        DisjointSets fragments(static_cast<size_t>(size_ / 2));
        // Edges that are equal to 0.002 mm are taken in order, outwards from the start, so that a row of parallel
        // lines becomes one zigzag.
        const int nearest = neighbours_[start_][0].end;
        partners[start_] = nearest;
        partners[nearest] = start_;
        fragments.unite(start_ / 2, nearest / 2);
        const auto match = [&](const std::vector<Neighbours>& lists) {
            std::vector<std::tuple<int64_t, int, int>> offers;
            offers.reserve(free.size() * neighbour_count);
            for (size_t i = 0; i < free.size(); ++i)
                for (const auto [other, added] : lists[i])
                    if (other >= 0 && fragments.find(free[i] / 2) != fragments.find(other / 2))
                        offers.emplace_back(
                            static_cast<int64_t>(distance(points_[free[i]], points_[other]) * 500 + 0.4),
                            std::min(free[i], other), std::max(free[i], other));
            std::ranges::sort(offers);
            for (const auto& [size, a, b] : offers) {
                if (partners[a] < 0 && partners[b] < 0 && fragments.unite(a / 2, b / 2)) {
                    partners[a] = b;
                    partners[b] = a;
                }
            }
            std::erase_if(free, [&](int end) { return partners[end] >= 0; });
        };
        match(neighbours_);
        while (free.size() > 1)
            match(nearest_among(free));
        positions_.resize(partners.size());
        for (int end = dummy_; end >= 0; end = partners[end ^ 1]) {
            for (const int next : {end, end ^ 1}) {
                positions_[next] = static_cast<int>(order_.size());
                order_.push_back(next);
            }
        }
    }

    /// Replaces the edges a-b and c-d, which point the same way round, with a-c and b-d.
    void exchange(int a, int b, int c, int d) {
        reconnect(a, b, c, d);
        exchanges_.push_back({a, b, c, d});
        for (const int end : {a, b, c, d})
            activate(end);
    }

    void reconnect(int a, int b, int c, int d) {
        growth_ -= leaving_[a] + leaving_[c];
        leaving_[a] = leaving_[c] = cost(a, c);
        leaving_[b] = leaving_[d] = cost(b, d);
        growth_ += leaving_[a] + leaving_[b];
        const int direction = beside(a, 1) == b ? 1 : -1;
        int count = ahead(b, c, direction) + 1;
        int low = positions_[direction > 0 ? b : c];
        int high = positions_[direction > 0 ? c : b];
        if (2 * count > size_) {
            count = size_ - count;
            low = positions_[direction > 0 ? d : a];
            high = positions_[direction > 0 ? a : d];
        }
        for (int swaps = count / 2; swaps > 0; --swaps) {
            std::swap(order_[low], order_[high]);
            positions_[order_[low]] = low;
            positions_[order_[high]] = high;
            low = low + 1 == size_ ? 0 : low + 1;
            high = high == 0 ? size_ - 1 : high - 1;
        }
    }

    void activate(int end) {
        if (!active_[end])
            queue_.push_back(end);
        active_[end] = true;
    }

    /// Having dropped t1-t2 and t3-t4 and added t2-t3, looks for a third exchange that ends in a cheaper tour.
    bool close_with_third(int t1, int t2, int t3, int t4, double gain) {
        const int direction = beside(t1, 1) == t2 ? 1 : -1;
        const bool is_cycle = beside(t3, direction) != t4;
        for (const auto [t5, added] : neighbours_[t4]) {
            if (gain - added <= least_gain)
                break;
            const int t6 = partner(t5);
            if (t5 == t1 || t5 == t2 || t5 == t3 || gain - added + leaving_[t5] - cost(t6, t1) <= least_gain ||
                !in_reach(t1, t5))
                continue;
            const bool between = ahead(t2, t5, direction) < ahead(t2, t3, direction);
            const bool forwards = beside(t5, direction) == t6;
            if (is_cycle && between == forwards) {
                exchange(t1, t2, t4, t3);
                exchange(t1, t4, t6, t5);
            } else if (!is_cycle && between && forwards) {
                exchange(t1, t2, t3, t4);
                exchange(t1, t3, t6, t5);
                exchange(t3, t5, t2, t4);
            } else if (!is_cycle && between) {
                exchange(t1, t2, t6, t5);
                exchange(t2, t5, t3, t4);
            } else {
                continue;
            }
            return true;
        }
        return false;
    }

    /// Makes the first 2-opt or 3-opt move that gains. The ends are named as by Lin and Kernighan.
    void improve_at(int t2) {
        const int t1 = partner(t2);
        const int direction = beside(t1, 1) == t2 ? 1 : -1;
        const auto attempt = [&](int t3, double added) {
            const int t4 = partner(t3);
            const double gain = leaving_[t2] - added + leaving_[t3];
            if (t3 == t1 || t3 == (t2 ^ 1) || !in_reach(t2, t3))
                return false;
            if (beside(t3, direction) != t4 && gain - cost(t4, t1) > least_gain) {
                exchange(t1, t2, t4, t3);
                return true;
            }
            return t4 != dummy_ && close_with_third(t1, t2, t3, t4, gain);
        };
        for (const auto [t3, added] : neighbours_[t2])
            if (added < leaving_[t2] && attempt(t3, added))
                return;
        attempt(dummy_, 0);
    }

    /// Local search with don't-look bits: only ends whose edges have changed are tried again.
    void descend() {
        // The bound on the work is a safeguard, and not tuned.
        for (int64_t work = int64_t{20} * size_; !queue_.empty(); --work) {
            const int end = queue_.front();
            queue_.pop_front();
            active_[end] = false;
            if (end != dummy_ && work > 0)
                improve_at(end);
        }
    }

    /// Leaves a local optimum: swaps two short segments of the tour, descends, and undoes all that unless the tour
    /// has become cheaper. It works its way along the tour, which keeps its data in the cache.
    void kick(int64_t times) {
        const int longest_segment = std::min(longest_kick, size_ / 4 - 1);
        if (longest_segment < 2)
            return;
        longest_reversal_ /= 10; // What a kick disturbs is mended nearby.
        uint32_t state = 1;      // Of the linear congruential generator of Numerical Recipes.
        const auto segment = [&] {
            state = state * 1664525U + 1013904223U;
            return 2 * (1 + static_cast<int>(state >> 16U) % longest_segment);
        };
        for (int64_t i = 0; i < times; ++i) {
            int first = static_cast<int>(i * size_ / times);
            first += beside(order_[first], 1) == (order_[first] ^ 1) ? 1 : 0;
            const int second = first + segment();
            const int third = second + segment();
            const auto at = [&](int place) { return order_[place % size_]; };
            const std::array t{at(first), at(first + 1), at(second), at(second + 1), at(third), at(third + 1)};
            growth_ = 0;
            exchanges_.clear();
            exchange(t[0], t[1], t[4], t[5]);
            exchange(t[0], t[4], t[3], t[2]);
            exchange(t[4], t[2], t[1], t[5]);
            descend();
            for (const bool failed = growth_ > -least_gain; failed && !exchanges_.empty(); exchanges_.pop_back()) {
                const auto [a, b, c, d] = exchanges_.back();
                reconnect(a, c, b, d);
            }
        }
    }

    TravelCost travel_;
    int start_, dummy_, size_;
    /// Longer reversals are not tried, which keeps the time in proportion to the size of the drawing. The
    /// number is not tuned.
    int longest_reversal_ = 10000;
    double growth_ = 0;
    std::vector<std::array<int, 4>> exchanges_;
    std::vector<Point> points_;
    std::vector<Neighbours> neighbours_;
    std::vector<double> leaving_; ///< For each end, the cost of the move to its partner.
    std::vector<int> order_;
    std::vector<int> positions_;
    std::deque<int> queue_;
    std::vector<bool> active_;
};

} // namespace

std::vector<TourCity> find_tour(const std::vector<City>& cities, Point start, TravelCost cost) {
    if (cities.empty())
        return {};
    if (cities.size() == 1)
        return {{0, distance(start, cities[0].second) < distance(start, cities[0].first)}};
    // Cities that are close on the bed are kept close in memory, in strips about 8 cities deep.
    Box all;
    for (const City& city : cities)
        all.add(city.first);
    const double strip = std::max(1.0, 8 * all.height() / std::sqrt(static_cast<double>(cities.size())));
    std::vector<size_t> order(cities.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](size_t i) {
        const Point middle = between(cities[i].first, cities[i].second, 0.5);
        return std::tuple(static_cast<int64_t>(middle.y / strip), std::floor(middle.x * 100 + 0.4), middle.y);
    });
    // A tour needs 1 kB for each city, so a vast drawing is done in bands.
    constexpr size_t most_at_once = 100'000;
    const size_t bands = (cities.size() + most_at_once - 1) / most_at_once;
    std::vector<TourCity> tour;
    for (size_t band = 0; band < bands; ++band) {
        const size_t first = cities.size() * band / bands;
        std::vector<City> sorted;
        for (size_t i = first; i < cities.size() * (band + 1) / bands; ++i)
            sorted.push_back(cities[order[i]]);
        for (const TourCity next : Tour(sorted, start, cost).in_order())
            tour.push_back({order[first + next.city], next.reversed});
        const City& last = cities[tour.back().city];
        start = tour.back().reversed ? last.first : last.second;
    }
    return tour;
}

} // namespace burin
