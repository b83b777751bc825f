#include "filters/plan/order/entries.h"

#include <array>
#include <bit>

namespace burin {
namespace {

/// A shortest path through layers, of which the nth holds the ways to have made n cuts.
class EntryProgram {
public:
    EntryProgram(std::span<Visit> route, const Sequencing& rules) : route_(route), rules_(rules) {}

    void solve(Point start) {
        Layer layer{{{{start}}}};
        Layer next;
        for (size_t made = 0; made < route_.size(); ++made) {
            for (unsigned state = 0; state < layer.size(); ++state) {
                expand(layer.at(state), made - std::popcount(state), state << 1U, next);
                layer.at(state).clear();
            }
            std::swap(layer, next);
            for (Labels& labels : layer)
                keep_undominated(labels);
        }
        size_t arc = layer[0].front().arc;
        for (size_t i = route_.size(); i-- > 0; arc = arcs_[arc].previous)
            route_[i] = arcs_[arc].visit;
    }

private:
    /// The last visit of a partial route, and the arc before it.
    struct Arc {
        Visit visit;
        size_t previous = 0;
    };

    /// A partial route.
    struct Label {
        Point exit;
        double cost = 0;
        Arc last;
        size_t arc = 0; ///< Where `last` is stored, once the label is known to be kept.
    };

    /// The next cut is one of this many, counted from the first that is not made. Each one more doubles the
    /// states.
    static constexpr unsigned reach = 3;
    using Labels = std::vector<Label>;
    /// By state: a bit for each cut within reach, past the first, that is made already.
    using Layer = std::array<Labels, 1U << (reach - 1)>;

    /// `done` has a bit for each cut from `first` on that is made.
    void expand(const Labels& labels, size_t first, unsigned done, Layer& next) {
        for (unsigned i = 0; i < reach && first + i < route_.size() && !labels.empty(); ++i) {
            const std::vector<size_t>& before = rules_.before[route_[first + i].cut];
            bool ready = (done >> i & 1U) == 0;
            for (unsigned k = 0; k < i && ready; ++k)
                ready = (done >> k & 1U) != 0 || !std::ranges::binary_search(before, route_[first + k].cut);
            if (const unsigned after = done | 1U << i; ready)
                extend(labels, route_[first + i], next.at(after >> std::countr_one(after) >> 1U));
        }
    }

    void extend(const Labels& labels, Visit visit, Labels& longer) {
        // Measured on the benchmark's parts: with 8 the travel is 0.4 % longer, and with 16 no shorter.
        constexpr size_t most_entries = 12;
        rules_.entries_of(visit, most_entries, entries_);
        for (const Visit entry : entries_) {
            const Point point = rules_.entry(entry);
            Label best{rules_.exit(entry), Box::infinity, {entry}};
            // The labels grow dearer, so one can only win if it is nearer than all before it.
            double nearest = Box::infinity;
            for (const Label& label : labels) {
                const double squared = dot(label.exit - point, label.exit - point);
                if (squared >= nearest)
                    continue;
                nearest = squared;
                const double total = label.cost + rules_.cost.of(std::sqrt(squared));
                best.last.previous = total < best.cost ? label.arc : best.last.previous;
                best.cost = std::min(best.cost, total);
            }
            longer.push_back(best);
        }
    }

    /// A label is dominated if it costs more than the best one does with a move to its exit.
    void keep_undominated(Labels& labels) {
        if (labels.empty())
            return;
        const Label best = std::ranges::min(labels, {}, &Label::cost);
        std::erase_if(labels, [&](const Label& label) {
            return label.cost >= best.cost + rules_.cost(best.exit, label.exit);
        });
        labels.push_back(best);
        std::ranges::stable_sort(labels, {}, &Label::cost);
        for (Label& label : labels) {
            label.arc = arcs_.size();
            arcs_.push_back(label.last);
        }
    }

    std::span<Visit> route_;
    const Sequencing& rules_;
    std::vector<Arc> arcs_;
    std::vector<Visit> entries_;
};

bool is_smooth_at(const Path& ring, size_t vertex) {
    // 37 degrees: more than the bends of a flattened curve, and less than the corners of an octagon.
    constexpr double cosine_of_sharpest_bend = 0.8;
    const size_t count = ring.size() - 1;
    const Point in = ring[vertex] - ring[(vertex + count - 1) % count];
    const Point out = ring[(vertex + 1) % count] - ring[vertex];
    return dot(in, out) > cosine_of_sharpest_bend * norm(in) * norm(out);
}

/// Where on a..b a path from one point to another is shortest: where a ray of light would touch it.
double touching_share(Point a, Point b, Point from, Point to) {
    const double from_off = std::abs(cross(b - a, from - a));
    const double to_off = std::abs(cross(b - a, to - a));
    const Point image = between(from, to, from_off + to_off > 0 ? from_off / (from_off + to_off) : 0);
    return nearest_along(image, a, b);
}

Visit best_entry(Visit visit, Point from, Point to, const Sequencing& rules) {
    // An entry within an edge adds a point to the job, so it must gain a micrometre.
    constexpr double worth_a_point = 1e-3;
    const Path& ring = rules.cuts[visit.cut].path;
    double least = Box::infinity;
    const auto consider = [&](Visit other, double margin) {
        const Point entry = rules.entry(other);
        if (const double cost = rules.cost(from, entry) + rules.cost(entry, to); cost < least - margin)
            std::tie(least, visit) = std::pair(cost, other);
    };
    consider(visit, 0);
    for (size_t vertex = 0; vertex + 1 < ring.size(); ++vertex)
        consider({visit.cut, vertex}, least_gain);
    for (size_t vertex = 0; vertex + 1 < ring.size(); ++vertex)
        if (const double share = touching_share(ring[vertex], ring[vertex + 1], from, to);
            share > 0 && share < 1 && is_smooth_at(ring, vertex) && is_smooth_at(ring, vertex + 1))
            consider({visit.cut, vertex, share}, worth_a_point);
    return visit;
}

} // namespace

void choose_entries(Route& route, Point start, const Sequencing& rules) {
    // The program needs 2 kB for each visit.
    constexpr size_t most_at_once = 20'000;
    for (size_t first = 0; first < route.size(); first += most_at_once)
        EntryProgram(std::span(route).subspan(first, std::min(most_at_once, route.size() - first)), rules)
            .solve(first == 0 ? start : rules.exit(route[first - 1]));
}

void slide_entries(Route& route, Point start, const Sequencing& rules) {
    for (size_t i = 0; i < route.size(); start = rules.exit(route[i++]))
        if (is_closed(rules.cuts[route[i].cut].path))
            route[i] = best_entry(route[i], start, i + 1 < route.size() ? rules.entry(route[i + 1]) : start, rules);
}

} // namespace burin
