#include "filters/plan/order/ruin_recreate.h"

#include "filters/plan/order/refine.h"

#include <random>
#include <unordered_map>

namespace burin {
namespace {

/// Some consecutive steps of a route, which may be put in any order that their own rules allow.
class Reworker {
public:
    Reworker(std::span<const Step> steps, Point start, std::optional<Point> finish, const Sequencing& rules,
             Pace pace)
        : rules_(rules), pace_(pace), start_(start), finish_(finish), tasks_(steps.size()), places_(steps.size()) {
        constexpr size_t most_entries = 16;

        std::vector<Step> entries;
        for (size_t task = 0; task < steps.size(); ++task) {
            task_of_[steps[task].cut] = task;
            for (const size_t inner : rules.before[steps[task].cut]) {
                if (const auto found = task_of_.find(inner); found != task_of_.end()) {
                    tasks_[task].earlier.push_back(found->second);
                    tasks_[found->second].later.push_back(task);
                }
            }
            rules.entries_of(steps[task], most_entries, entries);
            for (const Step entry : entries) {
                tasks_[task].ways.push_back(way_for(task, entry));
                tasks_[task].box.add(rules.entry(entry));
            }
        }
    }

    double cost(const std::vector<Step>& steps) const {
        double sum = 0;
        Point head = start_;
        for (const Step step : steps)
            sum += pace_(std::exchange(head, rules_.exit(step)), rules_.entry(step));
        return sum + (finish_ ? pace_(head, *finish_) : 0);
    }

    /// Always on to the nearest cut that waits for no other.
    std::vector<Step> nearest_first() const {
        std::vector<size_t> waits;
        std::vector<std::pair<Box, size_t>> ready;
        for (size_t task = 0; task < tasks_.size(); ++task)
            if (waits.emplace_back(tasks_[task].earlier.size()) == 0)
                ready.emplace_back(tasks_[task].box, task);
        std::vector<Step> steps;
        for (Point head = start_; !ready.empty();) {
            double least = Box::infinity;
            const Way* next = &tasks_[ready[0].second].ways[0];
            size_t place = 0;
            for (size_t i = 0; i < ready.size(); ++i) {
                if (squared(head, ready[i].first.nearest_to(head)) >= least)
                    continue;
                for (const Way& way : tasks_[ready[i].second].ways)
                    if (const double away = squared(head, way.entry); away < least)
                        std::tie(least, next, place) = std::tuple(away, &way, i);
            }
            ready[place] = ready.back();
            ready.pop_back();
            steps.push_back(next->step);
            head = next->exit;
            for (const size_t task : tasks_[next->task].later)
                if (--waits[task] == 0)
                    ready.emplace_back(tasks_[task].box, task);
        }
        return steps;
    }

    /// Takes out a few cuts, puts each back where it costs least, and mostly undoes that if the route is slower.
    std::vector<Step> searched(const std::vector<Step>& steps, int64_t work) {
        route_.clear();
        for (const Step step : steps)
            route_.push_back(way_for(task_of_.at(step.cut), step));
        for (size_t place = 0; place <= route_.size(); ++place)
            measure(place);
        turn_runs();
        std::vector<Way> best = route_;
        std::vector<Way> last;
        double least = total();
        double now = least;
        const double leeway = 0.3 * least / static_cast<double>(route_.size());
        for (work_ = work; work_ > 0;) {
            last = route_;
            std::vector<size_t> out = take_out();
            const bool fits = std::ranges::all_of(out, [&](size_t task) { return put_back(task); });
            if (!fits || total() > now + leeway * static_cast<double>(work_) / static_cast<double>(work)) {
                route_.swap(last);
            } else if (now = total(); now < least - least_gain) {
                least = now;
                best = route_;
            }
        }
        route_ = best;
        turn_runs();
        std::vector<Step> result;
        std::ranges::transform(route_, std::back_inserter(result), &Way::step);
        return result;
    }

private:
    static constexpr double least_gain = 1e-6;
    static constexpr ptrdiff_t absent = -1;

    /// One way of making a cut.
    struct Way {
        Point entry, exit;
        double length = 0; ///< In a route, of the move that leads to it.
        double cost = 0;   ///< Likewise.
        size_t task = 0;
        Step step;
    };

    struct Task {
        std::vector<Way> ways;
        Box box; ///< Around its entries.
        std::vector<size_t> earlier, later;
    };

    static double squared(Point a, Point b) { return dot(a - b, a - b); }
    Way way_for(size_t task, Step step) const { return {rules_.entry(step), rules_.exit(step), 0, 0, task, step}; }
    Point head_before(size_t place) const { return place == 0 ? start_ : route_[place - 1].exit; }

    /// From a point to what comes at `place`.
    double onwards(Point from, size_t place) const {
        return place < route_.size() ? pace_(from, route_[place].entry) : finish_ ? pace_(from, *finish_) : 0;
    }

    void measure(size_t place) {
        if (place < route_.size()) {
            route_[place].length = distance(head_before(place), route_[place].entry);
            route_[place].cost = pace_.of(route_[place].length);
        }
    }

    double total() const {
        double sum = onwards(route_.back().exit, route_.size());
        for (const Way& way : route_)
            sum += way.cost;
        return sum;
    }

    void number_places() {
        std::ranges::fill(places_, absent);
        for (size_t place = 0; place < route_.size(); ++place)
            places_[route_[place].task] = static_cast<ptrdiff_t>(place);
    }

    /// Runs through a row of steps backwards wherever that is quicker and none of them waits for another.
    void turn_runs() {
        constexpr int most_rounds = 4;
        number_places();
        for (int round = 0, turned = 1; round < most_rounds && std::exchange(turned, 0) > 0; ++round) {
            for (size_t first = 0; first < route_.size(); ++first) {
                const auto within = [&](size_t task) { return places_[task] >= static_cast<ptrdiff_t>(first); };
                for (size_t last = first;
                     last < route_.size() && std::ranges::none_of(tasks_[route_[last].task].earlier, within);
                     ++last) {
                    const bool at_end = last + 1 == route_.size();
                    if (!at_end && squared(head_before(first), route_[last].exit) >
                                       std::pow(route_[first].length + route_[last + 1].length, 2))
                        continue;
                    if (pace_(head_before(first), route_[last].exit) + onwards(route_[first].entry, last + 1) <
                        route_[first].cost + onwards(route_[last].exit, last + 1) - least_gain) {
                        turn(first, last + 1);
                        ++turned;
                    }
                }
            }
        }
    }

    void turn(size_t first, size_t end) {
        std::reverse(route_.begin() + static_cast<ptrdiff_t>(first), route_.begin() + static_cast<ptrdiff_t>(end));
        for (size_t place = first; place < end; ++place) {
            route_[place] = way_for(route_[place].task, rules_.reversed(route_[place].step));
            places_[route_[place].task] = static_cast<ptrdiff_t>(place);
            measure(place);
        }
        measure(end);
    }

    /// A few steps around a place in the route, and a few around another that passes nearby. They come in any
    /// order.
    std::vector<size_t> take_out() {
        constexpr size_t longest_string = 5;
        const size_t count = route_.size();
        const size_t one = random_() % count;
        const size_t other = random_() % count;
        const size_t seed = route_[one].cost > route_[other].cost ? one : other;
        const Point centre = random_() % 2 == 0 ? route_[seed].entry : head_before(seed);
        std::vector<bool> taken(count);
        size_t around = seed;
        for (size_t strings = 1 + random_() % 3; strings > 0; --strings) {
            const size_t size = 1 + random_() % longest_string;
            const size_t first = around - std::min<size_t>(around, random_() % (size + 1));
            std::fill_n(taken.begin() + static_cast<ptrdiff_t>(first), std::min(size, count - first), true);
            double least = Box::infinity;
            for (size_t place = 0; place < count && strings > 1; ++place)
                if (const double away = squared(centre, tasks_[route_[place].task].box.nearest_to(centre));
                    away < least && !taken[place])
                    std::tie(least, around) = std::tuple(away, place);
        }
        std::vector<size_t> out;
        size_t kept = 0;
        for (size_t place = 0; place < count; ++place) {
            if (taken[place]) {
                out.push_back(route_[place].task);
                std::swap(out.back(), out[random_() % out.size()]);
                continue;
            }
            route_[kept++] = route_[place];
            if (place > 0 && taken[place - 1])
                measure(kept - 1);
        }
        route_.resize(kept);
        number_places();
        work_ -= static_cast<int64_t>(3 * count);
        return out;
    }

    /// False if the cuts that were put back before it leave it no place.
    bool put_back(size_t index) {
        const Task& task = tasks_[index];
        ptrdiff_t first = 0;
        auto last = static_cast<ptrdiff_t>(route_.size());
        for (const size_t earlier : task.earlier)
            first = std::max(first, places_[earlier] + 1);
        for (const size_t later : task.later)
            last = places_[later] == absent ? last : std::min(last, places_[later]);
        work_ -= static_cast<int64_t>(task.earlier.size() + task.later.size() + route_.size());
        if (first > last)
            return false;
        double least = Box::infinity;
        const Way* best = &task.ways[0];
        auto where = static_cast<size_t>(last);
        const auto consider = [&](size_t place) {
            const Point from = head_before(place);
            const double saved = place < route_.size() ? route_[place].cost : onwards(from, place);
            const double at_least =
                place < route_.size() ? onwards(task.box.nearest_to(route_[place].entry), place) : 0;
            work_ -= 8;
            if (pace_(from, task.box.nearest_to(from)) + at_least - saved >= least)
                return;
            work_ -= static_cast<int64_t>(8 * task.ways.size());
            for (const Way& way : task.ways)
                if (const double added = pace_(from, way.entry) + onwards(way.exit, place) - saved; added < least)
                    std::tie(least, best, where) = std::tuple(added, &way, place);
        };
        // The nearest place gives a bound that rules out most others at a glance.
        const auto away = [&](ptrdiff_t place) {
            const Point from = head_before(static_cast<size_t>(place));
            return squared(from, task.box.nearest_to(from));
        };
        ptrdiff_t nearest = last;
        double closest = away(last);
        for (ptrdiff_t place = first; place < last; ++place)
            if (const double here = away(place); here < closest)
                std::tie(closest, nearest) = std::tuple(here, place);
        consider(static_cast<size_t>(nearest));
        for (ptrdiff_t place = first; place <= last; ++place)
            if (place != nearest && (place == last || away(place) < std::pow(route_[place].length + least, 2)))
                consider(static_cast<size_t>(place));
        route_.insert(route_.begin() + static_cast<ptrdiff_t>(where), *best);
        measure(where);
        measure(where + 1);
        for (size_t place = where; place < route_.size(); ++place)
            places_[route_[place].task] = static_cast<ptrdiff_t>(place);
        return true;
    }

    const Sequencing& rules_;
    Pace pace_;
    Point start_;
    std::optional<Point> finish_;
    std::vector<Task> tasks_;
    std::unordered_map<size_t, size_t> task_of_;
    std::vector<Way> route_;
    std::vector<ptrdiff_t> places_; ///< Of each task in the route.
    int64_t work_ = 0;
    std::minstd_rand random_;
};

} // namespace

void rework(std::vector<Step>& steps, Point start, const Sequencing& rules, Pace pace) {
    constexpr size_t longest = 1000;
    // A unit of work is a look at one step of the route.
    const double work_per_cut = std::clamp(8e6 / static_cast<double>(rules.cuts.size()), 2e3, 4e4);
    const size_t count = (steps.size() + longest - 1) / longest;
    for (size_t i = 0, stride = 1; i < count; i += stride) {
        const size_t first = static_cast<size_t>(uint64_t{steps.size()} * i / count);
        const size_t end = static_cast<size_t>(uint64_t{steps.size()} * (i + 1) / count);
        const Point head = first == 0 ? start : rules.exit(steps[first - 1]);
        std::vector<Step> best(steps.begin() + static_cast<ptrdiff_t>(first),
                               steps.begin() + static_cast<ptrdiff_t>(end));
        Reworker reworker(best, head, end < steps.size() ? std::optional(rules.entry(steps[end])) : std::nullopt,
                          rules, pace);
        const auto consider = [&](std::vector<Step> other) {
            std::vector<Step> refined = other;
            refine(refined, head, rules);
            for (std::vector<Step>* route : {&other, &refined}) {
                slide_entries(*route, head, rules, [](size_t) { return true; });
                if (reworker.cost(*route) < reworker.cost(best))
                    best = *route;
            }
        };
        const std::vector<Step> greedy = reworker.nearest_first();
        // A tour that is ahead of that has little to gain. A large job cannot afford to try for it, and is only
        // sampled from there on.
        const bool is_large = count > 4;
        if (count > 1 && reworker.cost(greedy) > (is_large ? 0.97 : 1.05) * reworker.cost(best)) {
            stride = is_large ? std::min<size_t>(2 * stride, 8) : 1;
            continue;
        }
        stride = 1;
        const auto work = static_cast<int64_t>(work_per_cut * static_cast<double>(best.size()));
        consider(reworker.searched(best, work / 2));
        consider(reworker.searched(greedy, work / 2));
        std::ranges::copy(best, steps.begin() + static_cast<ptrdiff_t>(first));
    }
}

} // namespace burin
