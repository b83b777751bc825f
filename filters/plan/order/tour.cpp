#include "filters/plan/order/tour.h"

#include "common/geometry/box_index.h"
#include "common/geometry/disjoint_sets.h"

#include <array>
#include <deque>
#include <tuple>

namespace burin {
namespace {

/// The route is a cycle through all ends. Ends 2i and 2i + 1 belong to one stop, and the edge between them stays.
/// One extra stop has the start as one end, and as its other a place that is no distance from anywhere, which
/// leaves the route free to finish where it likes.
class Tour {
public:
    Tour(const std::vector<Stop>& stops, Point start)
        : start_(static_cast<int>(2 * stops.size())), anywhere_(start_ + 1), size_(start_ + 2) {
        for (const Stop& stop : stops) {
            points_.push_back(stop.first);
            points_.push_back(stop.second);
        }
        points_.push_back(start);
        std::vector<int> all(static_cast<size_t>(anywhere_));
        std::iota(all.begin(), all.end(), 0);
        neighbours_ = nearest_among(all);
        match_greedily(std::move(all));
        improve();
        shake(2 * static_cast<int64_t>(stops.size()));
    }

    std::vector<Visit> visits() const {
        std::vector<Visit> result;
        for (int end = link(start_); end != anywhere_; end = link(end ^ 1))
            result.push_back({static_cast<size_t>(end / 2), end % 2 != 0});
        return result;
    }

private:
    static constexpr size_t neighbour_count = 10;

    static constexpr double least_gain = 1e-6;
    using Neighbours = std::array<int, neighbour_count>;

    double gap(int a, int b) const {
        return a == anywhere_ || b == anywhere_ ? 0 : distance(points_[a], points_[b]);
    }
    int step(int end, int direction) const {
        const int place = places_[end] + direction;
        return route_[place < 0 ? size_ - 1 : place == size_ ? 0 : place];
    }
    /// The end that travel connects this one to.
    int link(int end) const { return step(end, 1) == (end ^ 1) ? step(end, -1) : step(end, 1); }
    int ahead(int from, int to, int direction) const {
        const int places = (places_[to] - places_[from]) * direction;
        return places < 0 ? places + size_ : places;
    }
    bool in_reach(int a, int b) const { return std::min(ahead(a, b, 1), ahead(a, b, -1)) <= longest_reversal_; }

    /// For each of `ends`, the nearest others of them, padded with -1.
    std::vector<Neighbours> nearest_among(const std::vector<int>& ends) const {
        // Coincident ends are nudged apart. Otherwise they would all choose the same few neighbours.
        std::vector<Point> nudged;
        nudged.reserve(ends.size());
        for (const int end : ends) {
            const uint32_t hash = static_cast<uint32_t>(end) * 2654435761U;
            nudged.push_back(points_[end] + Point{1.0 * (hash >> 16U), 1.0 * (hash & 0xFFFFU)} * 1e-9);
        }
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
            lists[i].fill(-1);
            size_t count = 0;
            for (const size_t k : near)
                if (ends[k] / 2 != ends[i] / 2 && count < neighbour_count)
                    lists[i][count++] = ends[k];
        }
        return lists;
    }

    /// Takes the shortest connections first, as long as they close no loop.
    void match_greedily(std::vector<int> free) {
        std::vector<int> links(static_cast<size_t>(size_), -1);
        DisjointSets fragments(static_cast<size_t>(size_ / 2));
        // Equal gaps are taken in order, outwards from the start, so that a row of parallel lines becomes one
        // zigzag.
        const int nearest = neighbours_[start_][0];
        links[start_] = nearest;
        links[nearest] = start_;
        fragments.unite(start_ / 2, nearest / 2);
        for (std::vector<Neighbours> lists = neighbours_; free.size() > 1; lists = nearest_among(free)) {
            std::vector<std::tuple<int64_t, int, int>> offers;
            for (size_t i = 0; i < free.size(); ++i)
                for (const int other : lists[i])
                    if (other >= 0 && fragments.find(free[i] / 2) != fragments.find(other / 2))
                        offers.emplace_back(static_cast<int64_t>(gap(free[i], other) * 500 + 0.4),
                                            std::min(free[i], other), std::max(free[i], other));
            std::ranges::sort(offers);
            for (const auto& [size, a, b] : offers) {
                if (links[a] < 0 && links[b] < 0 && fragments.unite(a / 2, b / 2)) {
                    links[a] = b;
                    links[b] = a;
                }
            }
            std::erase_if(free, [&](int end) { return links[end] >= 0; });
        }
        places_.resize(links.size());
        for (int end = anywhere_; end >= 0; end = links[end ^ 1]) {
            for (const int next : {end, end ^ 1}) {
                places_[next] = static_cast<int>(route_.size());
                route_.push_back(next);
            }
        }
    }

    /// Replaces the edges a-b and c-d, which point the same way round, with a-c and b-d.
    void exchange(int a, int b, int c, int d) {
        reconnect(a, b, c, d);
        growth_ += gap(a, c) + gap(b, d) - gap(a, b) - gap(c, d);
        exchanges_.push_back({a, b, c, d});
        for (const int end : {a, b, c, d})
            wake(end);
    }

    void reconnect(int a, int b, int c, int d) {
        const int direction = step(a, 1) == b ? 1 : -1;
        int count = ahead(b, c, direction) + 1;
        int low = places_[direction > 0 ? b : c];
        int high = places_[direction > 0 ? c : b];
        if (2 * count > size_) {
            count = size_ - count;
            low = places_[direction > 0 ? d : a];
            high = places_[direction > 0 ? a : d];
        }
        for (int swaps = count / 2; swaps > 0; --swaps) {
            std::swap(route_[low], route_[high]);
            places_[route_[low]] = low;
            places_[route_[high]] = high;
            low = low + 1 == size_ ? 0 : low + 1;
            high = high == 0 ? size_ - 1 : high - 1;
        }
    }

    void wake(int end) {
        if (!awake_[end])
            queue_.push_back(end);
        awake_[end] = true;
    }

    /// Having dropped t1-t2 and t3-t4 and added t2-t3, looks for a third exchange that ends in a shorter route.
    bool close_with_third(int t1, int t2, int t3, int t4, double gain) {
        const int direction = step(t1, 1) == t2 ? 1 : -1;
        const bool is_cycle = step(t3, direction) != t4;
        for (const int t5 : neighbours_[t4]) {
            if (t5 < 0 || gain - gap(t4, t5) <= least_gain)
                break;
            const int t6 = link(t5);
            if (t5 == t1 || t5 == t2 || t5 == t3 || gain - gap(t4, t5) + gap(t5, t6) - gap(t6, t1) <= least_gain ||
                !in_reach(t1, t5))
                continue;
            const bool between = ahead(t2, t5, direction) < ahead(t2, t3, direction);
            const bool forwards = step(t5, direction) == t6;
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

    void improve_at(int t2) {
        const int t1 = link(t2);
        const int direction = step(t1, 1) == t2 ? 1 : -1;
        const auto attempt = [&](int t3) {
            const int t4 = link(t3);
            const double gain = gap(t1, t2) - gap(t2, t3) + gap(t3, t4);
            if (t3 == t1 || t3 == (t2 ^ 1) || !in_reach(t2, t3))
                return false;
            if (step(t3, direction) != t4 && gain - gap(t4, t1) > least_gain) {
                exchange(t1, t2, t4, t3);
                return true;
            }
            return t4 != anywhere_ && close_with_third(t1, t2, t3, t4, gain);
        };
        for (const int t3 : neighbours_[t2])
            if (t3 >= 0 && gap(t2, t3) < gap(t1, t2) && attempt(t3))
                return;
        attempt(anywhere_);
    }

    void settle() {
        for (int64_t work = int64_t{20} * size_; !queue_.empty(); --work) {
            const int end = queue_.front();
            queue_.pop_front();
            awake_[end] = false;
            if (end != anywhere_ && work > 0)
                improve_at(end);
        }
    }

    void improve() {
        awake_.assign(route_.size(), false);
        constexpr int sweeps = 2;
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (const int end : route_)
                wake(end);
            settle();
        }
    }

    /// Leaves a local optimum: swaps two short stretches of the route, lets it settle, and undoes all that unless
    /// it has become shorter. It works its way along the route, which keeps its data in the cache.
    void shake(int64_t times) {
        const int longest_stretch = std::min(30, size_ / 4 - 1);
        if (longest_stretch < 2)
            return;
        longest_reversal_ = 1000;
        uint32_t state = 1;
        const auto stretch = [&] {
            state = state * 1664525U + 1013904223U;
            return 2 * (1 + static_cast<int>(state >> 16U) % longest_stretch);
        };
        for (int64_t i = 0; i < times; ++i) {
            int first = static_cast<int>(i * size_ / times);
            first += step(route_[first], 1) == (route_[first] ^ 1) ? 1 : 0;
            const int second = first + stretch();
            const int third = second + stretch();
            const auto at = [&](int place) { return route_[place % size_]; };
            const std::array t{at(first), at(first + 1), at(second), at(second + 1), at(third), at(third + 1)};
            growth_ = 0;
            exchanges_.clear();
            exchange(t[0], t[1], t[4], t[5]);
            exchange(t[0], t[4], t[3], t[2]);
            exchange(t[4], t[2], t[1], t[5]);
            settle();
            for (; growth_ > -least_gain && !exchanges_.empty(); exchanges_.pop_back()) {
                const auto [a, b, c, d] = exchanges_.back();
                reconnect(a, c, b, d);
            }
        }
    }

    int start_, anywhere_, size_;
    /// Longer reversals are not tried, which keeps the time in proportion to the size of the drawing.
    int longest_reversal_ = 10000;
    double growth_ = 0;
    std::vector<std::array<int, 4>> exchanges_;
    std::vector<Point> points_;
    std::vector<Neighbours> neighbours_;
    std::vector<int> route_;
    std::vector<int> places_;
    std::deque<int> queue_;
    std::vector<bool> awake_;
};

} // namespace

std::vector<Visit> shortest_tour(const std::vector<Stop>& stops, Point start) {
    if (stops.empty())
        return {};
    if (stops.size() == 1)
        return {{0, distance(start, stops[0].second) < distance(start, stops[0].first)}};
    // Stops that are close on the bed are kept close in memory.
    Box all;
    for (const Stop& stop : stops)
        all.add(stop.first);
    const double strip = std::max(1.0, 8 * all.height() / std::sqrt(static_cast<double>(stops.size())));
    std::vector<size_t> order(stops.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](size_t i) {
        const Point middle = between(stops[i].first, stops[i].second, 0.5);
        return std::tuple(static_cast<int64_t>(middle.y / strip), std::floor(middle.x * 100 + 0.4), middle.y);
    });
    // A tour needs 1 kB for each stop, so a vast drawing is done in bands.
    constexpr size_t most_at_once = 100'000;
    const size_t bands = (stops.size() + most_at_once - 1) / most_at_once;
    std::vector<Visit> visits;
    for (size_t band = 0; band < bands; ++band) {
        const size_t first = stops.size() * band / bands;
        std::vector<Stop> sorted;
        for (size_t i = first; i < stops.size() * (band + 1) / bands; ++i)
            sorted.push_back(stops[order[i]]);
        for (const Visit visit : Tour(sorted, start).visits())
            visits.push_back({order[first + visit.stop], visit.reversed});
        const Stop& last = stops[visits.back().stop];
        start = visits.back().reversed ? last.first : last.second;
    }
    return visits;
}

} // namespace burin
