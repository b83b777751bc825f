#include "filters/plan/refine.h"

namespace burin {
namespace {

constexpr double least_gain = 1e-6;

double distance_to_box(Point p, const Box& box) {
    return distance(p, {std::clamp(p.x, box.min.x, box.max.x), std::clamp(p.y, box.min.y, box.max.y)});
}

class Refiner {
public:
    Refiner(std::vector<Step>& steps, Point start, const Sequencing& rules)
        : steps_(steps), start_(start), rules_(rules), count_(static_cast<long>(steps.size())) {}

    void run() {
        choose_all_entries();
        constexpr int most_rounds = 4;
        for (int round = 0; round < most_rounds; ++round) {
            bool moved = false;
            for (long i = 0; i < count_; ++i)
                moved = relocate(i) || moved;
            for (long i = 0; i + 1 < count_; ++i)
                moved = swap_with_next(i) || moved;
            if (!moved)
                break;
            choose_all_entries();
        }
    }

private:
    struct Placing {
        Step step;
        double cost;
    };

    Point exit_of(long i) const { return i < 0 ? start_ : rules_.exit(steps_[i]); }
    std::optional<Point> entry_of(long i) const {
        return i < count_ ? std::optional(rules_.entry(steps_[i])) : std::nullopt;
    }
    static double leg(Point from, const std::optional<Point>& to) { return to ? distance(from, *to) : 0; }
    double cost(Step step, Point from, const std::optional<Point>& to) const {
        return distance(from, rules_.entry(step)) + leg(rules_.exit(step), to);
    }
    bool must_precede(long first, long second) const {
        return std::ranges::binary_search(rules_.before[steps_[second].cut], steps_[first].cut);
    }

    /// Up to `most` vertices at which a cut can be entered, spread evenly. `also` is among them.
    void entries_of(Step also, size_t most, std::vector<Step>& entries) const {
        const Path& path = rules_.cuts[also.cut].path;
        entries.clear();
        if (!is_closed(path)) {
            entries = {{also.cut, 0}, {also.cut, path.size() - 1}};
            return;
        }
        const size_t vertices = path.size() - 1;
        const size_t stride = (vertices + most - 1) / most;
        for (size_t k = 0; k < vertices; k += stride)
            entries.push_back({also.cut, (also.entry + k) % vertices});
    }

    Placing best_entry(Step step, Point from, const std::optional<Point>& to) {
        Placing best{step, cost(step, from, to)};
        constexpr size_t most_tried = 32;
        entries_of(step, most_tried, scratch_);
        for (const Step entry : scratch_)
            if (const double here = cost(entry, from, to); here < best.cost)
                best = {entry, here};
        return best;
    }

    /// The best entries for the present order, all at once, by dynamic programming.
    void choose_all_entries() {
        constexpr size_t most_tried = 12;
        struct State {
            Step step;
            Point exit;
            double cost;
            size_t from;
        };
        std::vector<State> states{{{}, start_, 0, 0}};
        size_t layer = 0;
        for (const Step step : steps_) {
            const size_t layer_end = states.size();
            entries_of(step, most_tried, scratch_);
            for (const Step entry : scratch_) {
                State best{entry, rules_.exit(entry), Box::infinity, 0};
                const Point point = rules_.entry(entry);
                for (size_t k = layer; k < layer_end; ++k) {
                    if (const double total = states[k].cost + distance(states[k].exit, point); total < best.cost) {
                        best.cost = total;
                        best.from = k;
                    }
                }
                states.push_back(best);
            }
            layer = layer_end;
        }
        const State* state =
            &*std::ranges::min_element(states.begin() + static_cast<long>(layer), states.end(), {}, &State::cost);
        for (long i = count_ - 1; i >= 0; --i, state = &states[state->from])
            steps_[i] = state->step;
    }

    /// Moves step `i` to the best place nearby, or just to its best entry.
    bool relocate(long i) {
        constexpr long window = 8;
        Placing best = best_entry(steps_[i], exit_of(i - 1), entry_of(i + 1));
        steps_[i] = best.step;
        best.cost -= leg(exit_of(i - 1), entry_of(i + 1));
        long best_place = i;
        const Box& box = rules_.boxes[steps_[i].cut];
        const auto consider = [&](long place, Point from, const std::optional<Point>& to) {
            const double direct = leg(from, to);
            if (distance_to_box(from, box) + (to ? distance_to_box(*to, box) : 0) - direct >= best.cost)
                return;
            if (const Placing placing = best_entry(steps_[i], from, to);
                placing.cost - direct < best.cost - least_gain) {
                best = {placing.step, placing.cost - direct};
                best_place = place;
            }
        };
        for (long k = i - 1; k >= std::max(0L, i - window) && !must_precede(k, i); --k)
            consider(k, exit_of(k - 1), entry_of(k));
        for (long k = i + 1; k <= std::min(count_ - 1, i + window) && !must_precede(i, k); ++k)
            consider(k, exit_of(k), entry_of(k + 1));
        steps_[i] = best.step;
        const auto at = [&](long k) { return steps_.begin() + k; };
        if (best_place < i)
            std::rotate(at(best_place), at(i), at(i + 1));
        else if (best_place > i)
            std::rotate(at(i), at(i + 1), at(best_place + 1));
        return best_place != i;
    }

    /// A swap often pays only once both cuts have new entries, which `relocate` cannot see.
    bool swap_with_next(long i) {
        if (must_precede(i, i + 1))
            return false;
        const Point from = exit_of(i - 1);
        const auto to = entry_of(i + 2);
        const double now = distance(from, rules_.entry(steps_[i])) + cost(steps_[i + 1], exit_of(i), to);
        Step first = steps_[i + 1];
        Step second = steps_[i];
        if (distance_to_box(from, rules_.boxes[first.cut]) +
                (to ? distance_to_box(*to, rules_.boxes[second.cut]) : 0) >=
            now)
            return false;
        first = best_entry(first, from, rules_.entry(second)).step;
        second = best_entry(second, rules_.exit(first), to).step;
        const Placing placed = best_entry(first, from, rules_.entry(second));
        if (placed.cost + leg(rules_.exit(second), to) >= now - least_gain)
            return false;
        steps_[i] = placed.step;
        steps_[i + 1] = second;
        return true;
    }

    std::vector<Step>& steps_;
    Point start_;
    const Sequencing& rules_;
    long count_;
    std::vector<Step> scratch_;
};

} // namespace

double Sequencing::travel(const std::vector<Step>& steps) const {
    double sum = 0;
    for (size_t i = 1; i < steps.size(); ++i)
        sum += distance(exit(steps[i - 1]), entry(steps[i]));
    return sum;
}

void refine(std::vector<Step>& steps, Point start, const Sequencing& rules) {
    Refiner(steps, start, rules).run();
}

} // namespace burin
