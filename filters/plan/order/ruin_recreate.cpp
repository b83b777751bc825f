#include "filters/plan/order/ruin_recreate.h"

#include "filters/plan/order/entries.h"

#include <random>
#include <unordered_map>

namespace burin {
namespace {

// These were tuned by the total travel of the published designs in docs/performance.md.

/// Of a closed cut. Half as many do about as well.
constexpr size_t most_candidates = 16;
/// Removed at once. With two, travel is 0.4 % longer.
constexpr size_t most_strings = 3;
/// With 5, travel is 0.2 % longer.
constexpr size_t longest_string = 15;
/// How much dearer a route may be and still be accepted, in average moves. It falls to nothing as the work is
/// spent. Half or twice this changes travel by 0.3 % at most.
constexpr double first_threshold = 0.3;
/// A unit of work is a look at one leg of the route. Twice the work gains 0.5 %. The work for a job, some 30 ms, is
/// shared among its cuts, within these bounds.
constexpr double work_per_job = 8e6;
constexpr double least_work_per_cut = 2e3;
constexpr double most_work_per_cut = 4e4;
/// Each round of the search looks at the whole of a subproblem. With half this size, travel is 0.6 % longer.
constexpr size_t largest_subproblem = 2000;

double squared_distance(Point a, Point b) {
    return dot(a - b, a - b);
}

/// Some consecutive visits of a route, as a problem of their own. Its nodes are numbered in the route's order.
struct Subproblem {
    /// One way to make a cut.
    struct Candidate {
        Point entry, exit;
        size_t node = 0;
        Visit visit;
    };

    struct Node {
        std::vector<Candidate> candidates;
        Box box; ///< Around its entries.
        std::vector<size_t> predecessors, successors;

        double squared_distance_to(Point point) const { return squared_distance(point, box.nearest_to(point)); }
    };

    Subproblem(const Route& route, Point from, std::optional<Point> to, const Sequencing& all)
        : rules(all), start(from), finish(to), nodes(route.size()) {
        std::vector<Visit> entries;
        for (size_t node = 0; node < route.size(); ++node) {
            node_of[route[node].cut] = node;
            for (const size_t inner : rules.before[route[node].cut]) {
                if (const auto found = node_of.find(inner); found != node_of.end()) {
                    nodes[node].predecessors.push_back(found->second);
                    nodes[found->second].successors.push_back(node);
                }
            }
            rules.entries_of(route[node], most_candidates, entries);
            for (const Visit entry : entries) {
                nodes[node].candidates.push_back({rules.entry(entry), rules.exit(entry), node, entry});
                nodes[node].box.add(rules.entry(entry));
            }
        }
    }

    double cost_to_finish(Point from) const { return finish ? rules.cost(from, *finish) : 0; }
    double cost_of(const Route& route) const {
        return rules.cost_of(route, start) + cost_to_finish(rules.exit(route.back()));
    }

    const Sequencing& rules;
    Point start;
    std::optional<Point> finish;
    std::vector<Node> nodes;
    std::unordered_map<size_t, size_t> node_of; ///< For each cut.
};

/// Always on to the nearest cut whose predecessors are made.
Route nearest_neighbour_route(const Subproblem& problem) {
    std::vector<size_t> waits;
    std::vector<const Subproblem::Node*> ready;
    for (const Subproblem::Node& node : problem.nodes)
        if (waits.emplace_back(node.predecessors.size()) == 0)
            ready.push_back(&node);
    Route route;
    for (Point head = problem.start; !ready.empty();) {
        double least = Box::infinity;
        const Subproblem::Candidate* next = ready[0]->candidates.data();
        size_t chosen = 0;
        for (size_t i = 0; i < ready.size(); ++i)
            if (ready[i]->squared_distance_to(head) < least)
                for (const Subproblem::Candidate& candidate : ready[i]->candidates)
                    if (const double away = squared_distance(head, candidate.entry); away < least)
                        std::tie(least, next, chosen) = std::tuple(away, &candidate, i);
        ready[chosen] = ready.back();
        ready.pop_back();
        route.push_back(next->visit);
        head = next->exit;
        for (const size_t node : problem.nodes[next->node].successors)
            if (--waits[node] == 0)
                ready.push_back(&problem.nodes[node]);
    }
    return route;
}

class RuinAndRecreate {
public:
    RuinAndRecreate(const Subproblem& problem, const Route& route)
        : problem_(problem), cost_(problem.rules.cost), positions_(route.size()) {
        for (const Visit visit : route) {
            legs_.push_back(
                {{problem.rules.entry(visit), problem.rules.exit(visit), problem.node_of.at(visit.cut), visit}});
            measure(legs_.size() - 1);
        }
    }

    /// The best route that it meets.
    Route run(double work) {
        std::vector<Leg> best = legs_;
        std::vector<Leg> accepted = legs_;
        double least = total();
        double now = least;
        const double threshold = first_threshold * least / static_cast<double>(legs_.size());
        for (work_ = work; work_ > 0;) {
            const bool feasible = std::ranges::all_of(remove(strings()), [&](size_t node) { return insert(node); });
            const double cost = feasible ? total() : Box::infinity;
            if (cost > now + threshold * work_ / work) {
                legs_ = accepted;
                continue;
            }
            accepted = legs_;
            now = cost;
            if (now < least - least_gain)
                std::tie(least, best) = std::tie(now, legs_);
        }
        Route route;
        std::ranges::transform(best, std::back_inserter(route), &Leg::visit);
        return route;
    }

private:
    static constexpr size_t absent = SIZE_MAX;

    /// A cut of the route, with the move that leads to it.
    struct Leg : Subproblem::Candidate {
        double length = 0;
        double cost = 0;
    };

    struct Insertion {
        double cost = Box::infinity;
        size_t position = 0;
        const Subproblem::Candidate* candidate = nullptr;
    };

    Point head_before(size_t position) const { return position == 0 ? problem_.start : legs_[position - 1].exit; }

    double cost_to(size_t position, Point from) const {
        return position < legs_.size() ? cost_(from, legs_[position].entry) : problem_.cost_to_finish(from);
    }

    void measure(size_t position) {
        if (position < legs_.size()) {
            legs_[position].length = distance(head_before(position), legs_[position].entry);
            legs_[position].cost = cost_.of(legs_[position].length);
        }
    }

    double total() const {
        double sum = problem_.cost_to_finish(legs_.back().exit);
        for (const Leg& leg : legs_)
            sum += leg.cost;
        return sum;
    }

    void number_from(size_t first) {
        for (size_t position = first; position < legs_.size(); ++position)
            positions_[legs_[position].node] = position;
    }

    /// Marks the legs to remove: a string around the dearer of two random moves, and others that pass nearby.
    std::vector<bool> strings() {
        const size_t count = legs_.size();
        const size_t one = random_() % count;
        const size_t other = random_() % count;
        size_t seed = legs_[one].cost > legs_[other].cost ? one : other;
        const Point centre = random_() % 2 == 0 ? legs_[seed].entry : head_before(seed);
        std::vector<bool> marked(count);
        for (size_t left = 1 + random_() % most_strings; left > 0; --left) {
            const size_t size = 1 + random_() % longest_string;
            const size_t first = seed - std::min<size_t>(seed, random_() % (size + 1));
            std::fill_n(marked.begin() + static_cast<ptrdiff_t>(first), std::min(size, count - first), true);
            double least = Box::infinity;
            for (size_t position = 0; position < count && left > 1; ++position)
                if (const double away = problem_.nodes[legs_[position].node].squared_distance_to(centre);
                    away < least && !marked[position])
                    std::tie(least, seed) = std::pair(away, position);
        }
        return marked;
    }

    /// Returns the nodes in random order.
    std::vector<size_t> remove(const std::vector<bool>& marked) {
        std::vector<size_t> removed;
        size_t kept = 0;
        for (size_t position = 0; position < marked.size(); ++position) {
            if (marked[position]) {
                positions_[legs_[position].node] = absent;
                removed.push_back(legs_[position].node);
                std::swap(removed.back(), removed[random_() % removed.size()]);
                continue;
            }
            legs_[kept++] = legs_[position];
            if (position > 0 && marked[position - 1])
                measure(kept - 1);
        }
        legs_.resize(kept);
        number_from(0);
        work_ -= 3 * static_cast<double>(marked.size()); // Marking, removing and copying each pass over the route.
        return removed;
    }

    /// False if the cuts that were put back before it leave it no position.
    bool insert(size_t index) {
        const Subproblem::Node& node = problem_.nodes[index];
        size_t first = 0;
        size_t last = legs_.size();
        for (const size_t earlier : node.predecessors)
            first = positions_[earlier] == absent ? first : std::max(first, positions_[earlier] + 1);
        for (const size_t later : node.successors)
            last = std::min(last, positions_[later]);
        work_ -= static_cast<double>(node.predecessors.size() + node.successors.size() + legs_.size());
        if (first > last)
            return false;
        const Insertion best = cheapest_insertion(node, first, last);
        legs_.insert(legs_.begin() + static_cast<ptrdiff_t>(best.position), {*best.candidate});
        measure(best.position);
        measure(best.position + 1);
        number_from(best.position);
        return true;
    }

    Insertion cheapest_insertion(const Subproblem::Node& node, size_t first, size_t last) {
        const auto away = [&](size_t position) { return node.squared_distance_to(head_before(position)); };
        size_t nearest = last;
        double closest = away(last);
        for (size_t position = first; position < last; ++position)
            if (const double here = away(position); here < closest)
                std::tie(closest, nearest) = std::pair(here, position);
        // The nearest position gives a bound that rules out most others at a glance.
        Insertion best{Box::infinity, nearest, node.candidates.data()};
        try_position(node, nearest, best);
        for (size_t position = first; position <= last; ++position) {
            const double radius = position < last ? legs_[position].length + best.cost : Box::infinity;
            if (position != nearest && away(position) < radius * radius)
                try_position(node, position, best);
        }
        return best;
    }

    void try_position(const Subproblem::Node& node, size_t position, Insertion& best) {
        constexpr double work_of_a_try = 8; // Four square roots, against none for a look.
        const Point from = head_before(position);
        const bool at_end = position == legs_.size();
        const double saved = at_end ? cost_to(position, from) : legs_[position].cost;
        const double onwards = at_end ? 0 : cost_to(position, node.box.nearest_to(legs_[position].entry));
        work_ -= work_of_a_try;
        if (cost_(from, node.box.nearest_to(from)) + onwards - saved >= best.cost)
            return;
        work_ -= work_of_a_try * static_cast<double>(node.candidates.size());
        for (const Subproblem::Candidate& candidate : node.candidates)
            if (const double added = cost_(from, candidate.entry) + cost_to(position, candidate.exit) - saved;
                added < best.cost)
                best = {added, position, &candidate};
    }

    const Subproblem& problem_;
    TravelCost cost_;
    std::vector<Leg> legs_;
    std::vector<size_t> positions_; ///< Of each node among the legs.
    double work_ = 0;
    std::minstd_rand random_;
};

/// The best of `route` and of what the search makes of it and of `rival`.
Route best_of_searches(const Subproblem& problem, const Route& route, const Route& rival) {
    const double work_per_cut = std::clamp(work_per_job / static_cast<double>(problem.rules.cuts.size()),
                                           least_work_per_cut, most_work_per_cut);
    Route best = route;
    for (const Route* from : {&route, &rival}) {
        Route found = RuinAndRecreate(problem, *from).run(work_per_cut * static_cast<double>(route.size()) / 2);
        choose_entries(found, problem.start, problem.rules);
        slide_entries(found, problem.start, problem.rules);
        if (problem.cost_of(found) < problem.cost_of(best))
            best = std::move(found);
    }
    return best;
}

} // namespace

void ruin_and_recreate(Route& route, Point start, const Sequencing& rules) {
    const size_t count = (route.size() + largest_subproblem - 1) / largest_subproblem;
    const auto boundary = [&](size_t i) {
        return route.begin() + static_cast<ptrdiff_t>(uint64_t{route.size()} * i / count);
    };
    for (size_t i = 0, stride = 1; i < count; i += stride) {
        const Route piece(boundary(i), boundary(i + 1));
        const Subproblem problem(piece, i == 0 ? start : rules.exit(*(boundary(i) - 1)),
                                 i + 1 < count ? std::optional(rules.entry(*boundary(i + 1))) : std::nullopt,
                                 rules);
        const Route rival = nearest_neighbour_route(problem);
        // A route that beats the nearest-neighbour one has little to gain. A long one is not searched there, and
        // is sampled ever more thinly until that changes.
        const bool promising = count == 1 || problem.cost_of(rival) < problem.cost_of(piece);
        if (promising)
            std::ranges::copy(best_of_searches(problem, piece, rival), boundary(i));
        stride = promising ? 1 : stride + 1;
    }
}

} // namespace burin
