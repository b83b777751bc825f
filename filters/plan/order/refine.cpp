#include "filters/plan/order/refine.h"

#include <bit>
#include <span>

namespace burin {
namespace {

constexpr double least_gain = 1e-6;

double distance_to_box(Point p, const Box& box) {
    return distance(p, box.nearest_to(p));
}

class Refiner {
public:
    Refiner(std::span<Step> steps, Point start, const Sequencing& rules)
        : steps_(steps), start_(start), rules_(rules), count_(static_cast<ptrdiff_t>(steps.size())) {}

    void run() {
        choose_all_entries();
        constexpr int most_rounds = 2;
        for (int round = 0; round < most_rounds; ++round) {
            ptrdiff_t moved = 0;
            for (ptrdiff_t i = 0; i < count_; ++i)
                moved += relocate(i) ? 1 : 0;
            if (moved * 100 <= count_)
                break;
            choose_all_entries();
        }
    }

private:
    struct Placing {
        Step step;
        double cost;
    };

    Point exit_of(ptrdiff_t i) const { return i < 0 ? start_ : rules_.exit(steps_[i]); }
    std::optional<Point> entry_of(ptrdiff_t i) const {
        return i < count_ ? std::optional(rules_.entry(steps_[i])) : std::nullopt;
    }
    static double leg(Point from, const std::optional<Point>& to) { return to ? distance(from, *to) : 0; }
    double cost(Step step, Point from, const std::optional<Point>& to) const {
        return distance(from, rules_.entry(step)) + leg(rules_.exit(step), to);
    }
    bool must_precede(ptrdiff_t first, ptrdiff_t second) const {
        return std::ranges::binary_search(rules_.before[steps_[second].cut], steps_[first].cut);
    }

    Placing best_entry(Step step, Point from, const std::optional<Point>& to) {
        Placing best{step, cost(step, from, to)};
        constexpr size_t most_tried = 32;
        rules_.entries_of(step, most_tried, scratch_);
        for (const Step entry : scratch_)
            if (const double here = cost(entry, from, to); here < best.cost)
                best = {entry, here};
        return best;
    }

    /// A way to have made some of the cuts: where it ends, and the link that leads back through its steps.
    struct Way {
        Point exit;
        double cost;
        size_t link;
    };

    struct Link {
        Step step;
        size_t previous;
    };

    /// Drops each way that costs more than going to its end from the end of the best, and links the others.
    static void prune(std::vector<Way>& ways, const std::vector<Link>& fresh, std::vector<Link>& links) {
        if (ways.empty())
            return;
        const Way best = std::ranges::min(ways, {}, &Way::cost);
        std::erase_if(ways, [&](const Way& way) {
            return way.link != best.link && way.cost >= best.cost + distance(best.exit, way.exit);
        });
        for (Way& way : ways)
            links.push_back(fresh[std::exchange(way.link, links.size())]);
    }

    void extend(const std::vector<Way>& ways, Step step, std::vector<Way>& longer, std::vector<Link>& fresh) {
        constexpr size_t most_tried = 12;
        rules_.entries_of(step, most_tried, scratch_);
        for (const Step entry : scratch_) {
            const Point point = rules_.entry(entry);
            Way best{rules_.exit(entry), Box::infinity, fresh.size()};
            size_t previous = 0;
            for (const Way& way : ways) {
                const double total = way.cost + distance(way.exit, point);
                previous = total < best.cost ? way.link : previous;
                best.cost = std::min(best.cost, total);
            }
            longer.push_back(best);
            fresh.push_back({entry, previous});
        }
    }

    /// The best entries, and the best order in which no cut overtakes more than the two before it, all at once, by
    /// dynamic programming (Balas and Simonetti's neighbourhood). Ways are grouped by which of the two cuts behind
    /// the first unmade one they have made, as two bits.
    void choose_all_entries() {
        constexpr unsigned window_size = 3;
        using Groups = std::array<std::vector<Way>, 1U << (window_size - 1)>;
        std::vector<Link> links(1);
        std::vector<Link> fresh;
        Groups groups{{{{start_, 0, 0}}}};
        Groups longer;
        for (ptrdiff_t made = 0; made < count_; ++made) {
            for (unsigned group = 0; group < groups.size(); ++group) {
                const ptrdiff_t first = made - std::popcount(group);
                const unsigned done = group << 1U;
                for (unsigned next = 0;
                     next < window_size && first + static_cast<int>(next) < count_ && !groups.at(group).empty();
                     ++next) {
                    bool allowed = (done >> next & 1U) == 0;
                    for (unsigned earlier = 0; earlier < next; ++earlier)
                        allowed = allowed &&
                                  ((done >> earlier & 1U) != 0 || !must_precede(first + earlier, first + next));
                    const unsigned after = done | 1U << next;
                    if (allowed)
                        extend(groups.at(group), steps_[first + next],
                               longer.at(after >> std::countr_one(after) >> 1U), fresh);
                }
                groups.at(group).clear();
            }
            std::swap(groups, longer);
            for (std::vector<Way>& ways : groups)
                prune(ways, fresh, links);
            fresh.clear();
        }
        size_t link = std::ranges::min(groups[0], {}, &Way::cost).link;
        for (ptrdiff_t i = count_ - 1; i >= 0; --i, link = links[link].previous)
            steps_[i] = links[link].step;
    }

    /// Moves step `i` to the best place nearby, or just to its best entry.
    bool relocate(ptrdiff_t i) {
        constexpr ptrdiff_t window = 8;
        Placing best = best_entry(steps_[i], exit_of(i - 1), entry_of(i + 1));
        steps_[i] = best.step;
        best.cost -= leg(exit_of(i - 1), entry_of(i + 1));
        ptrdiff_t best_place = i;
        const Box& box = rules_.boxes[steps_[i].cut];
        const auto consider = [&](ptrdiff_t place, Point from, const std::optional<Point>& to) {
            const double direct = leg(from, to);
            if (distance_to_box(from, box) + (to ? distance_to_box(*to, box) : 0) - direct >= best.cost)
                return;
            if (const Placing placing = best_entry(steps_[i], from, to);
                placing.cost - direct < best.cost - least_gain) {
                best = {placing.step, placing.cost - direct};
                best_place = place;
            }
        };
        for (ptrdiff_t k = i - 1; k >= std::max<ptrdiff_t>(0, i - window) && !must_precede(k, i); --k)
            consider(k, exit_of(k - 1), entry_of(k));
        for (ptrdiff_t k = i + 1; k <= std::min(count_ - 1, i + window) && !must_precede(i, k); ++k)
            consider(k, exit_of(k), entry_of(k + 1));
        steps_[i] = best.step;
        const auto at = [&](ptrdiff_t k) { return steps_.begin() + k; };
        if (best_place < i)
            std::rotate(at(best_place), at(i), at(i + 1));
        else if (best_place > i)
            std::rotate(at(i), at(i + 1), at(best_place + 1));
        return best_place != i;
    }

    std::span<Step> steps_;
    Point start_;
    const Sequencing& rules_;
    ptrdiff_t count_;
    std::vector<Step> scratch_;
};

bool is_smooth_at(const Path& ring, size_t vertex) {
    constexpr double cosine_of_sharpest_bend = 0.8;
    const size_t count = ring.size() - 1;
    const Point in = ring[vertex] - ring[(vertex + count - 1) % count];
    const Point out = ring[(vertex + 1) % count] - ring[vertex];
    return dot(in, out) > cosine_of_sharpest_bend * norm(in) * norm(out);
}

/// Where on a..b a way from one point to another is shortest: where a ray of light would touch it.
double touching_share(Point a, Point b, Point from, Point to) {
    const double from_off = std::abs(cross(b - a, from - a));
    const double to_off = std::abs(cross(b - a, to - a));
    const Point image = between(from, to, from_off + to_off > 0 ? from_off / (from_off + to_off) : 0);
    return nearest_along(image, a, b);
}

} // namespace

void slide_entries(std::vector<Step>& steps, Point start, const Sequencing& rules,
                   const std::function<bool(size_t cut)>& may_move) {
    constexpr double worth_a_point = 1e-3;
    for (size_t i = 0; i < steps.size(); start = rules.exit(steps[i++])) {
        const Path& ring = rules.cuts[steps[i].cut].path;
        if (!is_closed(ring) || !may_move(steps[i].cut))
            continue;
        const Point next = i + 1 < steps.size() ? rules.entry(steps[i + 1]) : start;
        const auto cost = [&](Step step) {
            return distance(start, rules.entry(step)) + distance(rules.entry(step), next);
        };
        double least = cost(steps[i]);
        const auto consider = [&](Step step, double margin) {
            if (const double here = cost(step); here < least - margin) {
                least = here;
                steps[i] = step;
            }
        };
        for (size_t vertex = 0; vertex + 1 < ring.size(); ++vertex)
            consider({steps[i].cut, vertex}, least_gain);
        for (size_t vertex = 0; vertex + 1 < ring.size(); ++vertex)
            if (const double share = touching_share(ring[vertex], ring[vertex + 1], start, next);
                share > 0 && share < 1 && is_smooth_at(ring, vertex) && is_smooth_at(ring, vertex + 1))
                consider({steps[i].cut, vertex, share}, worth_a_point);
    }
}

void refine(std::vector<Step>& steps, Point start, const Sequencing& rules) {
    // It needs 2 kB for each step.
    constexpr size_t most_at_once = 20'000;
    for (size_t first = 0; first < steps.size(); first += most_at_once)
        Refiner(std::span(steps).subspan(first, std::min(most_at_once, steps.size() - first)),
                first == 0 ? start : rules.exit(steps[first - 1]), rules)
            .run();
}

} // namespace burin
