#include "filters/plan/order.h"

#include "filters/plan/tour.h"

#include <map>
#include <numeric>
#include <tuple>

namespace burin {
namespace {

/// Cuts run stage by stage. A round is one pass through the pens; an outline waits for the next round if a
/// later pen cuts inside it.
struct Stage {
    int round = 0;
    Pen pen = Pen::Black;
    long band = 0;

    friend auto operator<=>(const Stage&, const Stage&) = default;
};

/// The drawing order, with each cut moved behind those that must precede it. Rules that form a circle are dropped.
std::vector<size_t> inner_first(std::vector<std::vector<size_t>>& before) {
    enum class Mark : uint8_t { New, Open, Done };
    std::vector<Mark> marks(before.size(), Mark::New);
    std::vector<size_t> order;
    std::vector<std::pair<size_t, size_t>> stack;
    for (size_t root = 0; root < before.size(); ++root) {
        if (marks[root] == Mark::New)
            stack.emplace_back(root, 0);
        while (!stack.empty()) {
            const auto [cut, next] = stack.back();
            marks[cut] = Mark::Open;
            if (next == before[cut].size()) {
                marks[cut] = Mark::Done;
                order.push_back(cut);
                stack.pop_back();
            } else if (const size_t inner = before[cut][next]; marks[inner] == Mark::Open) {
                before[cut].erase(before[cut].begin() + static_cast<long>(next));
            } else {
                ++stack.back().second;
                if (marks[inner] == Mark::New)
                    stack.emplace_back(inner, 0);
            }
        }
    }
    return order;
}

/// Orders one stage: a tour of the outermost cuts, and within each a tour of what it holds.
class StageRouter {
public:
    StageRouter(const Sequencing& rules, const std::vector<Stage>& stages)
        : rules_(rules), done_(stages.size()), holds_(stages.size()), held_(stages.size()) {
        // Only the innermost holder leads to a cut, so that deep nests are not searched again at every level.
        std::vector<size_t> deeper(stages.size(), stages.size());
        for (size_t cut = 0; cut < stages.size(); ++cut) {
            for (const size_t inner : rules.before[cut])
                for (const size_t innermost : rules.before[inner])
                    if (stages[inner] == stages[cut])
                        deeper[innermost] = cut;
            for (const size_t inner : rules.before[cut]) {
                if (stages[inner] == stages[cut] && deeper[inner] != cut) {
                    holds_[cut].push_back(inner);
                    held_[inner] = true;
                }
            }
        }
    }

    std::vector<Step> route(const std::vector<size_t>& members, Point start) {
        std::vector<Step> best = attempt(members, start, nullptr);
        // The centre of a large shape says little about where to enter it, so try again from the entries found.
        constexpr size_t most_for_second_attempt = 1000;
        if (members.size() > 2 && members.size() <= most_for_second_attempt) {
            std::map<size_t, Point> entries;
            for (const Step step : best)
                entries[step.cut] = rules_.entry(step);
            const auto total = [&](const auto& steps) {
                return distance(start, rules_.entry(steps[0])) + rules_.travel(steps);
            };
            if (std::vector<Step> again = attempt(members, start, &entries); total(again) < total(best))
                best = std::move(again);
        }
        return best;
    }

private:
    std::vector<Step> tour_of(const std::vector<size_t>& cuts, Point from,
                              const std::map<size_t, Point>* entries) const {
        std::vector<Stop> stops;
        for (const size_t cut : cuts) {
            const Path& path = rules_.cuts[cut].path;
            const Point place = entries != nullptr ? entries->at(cut) : rules_.boxes[cut].centre();
            stops.push_back(rules_.comes_back[cut] || !holds_[cut].empty() ? Stop{place, place}
                                                                           : Stop{path.front(), path.back()});
        }
        std::vector<Step> steps;
        for (const Visit visit : shortest_tour(stops, from)) {
            const Path& path = rules_.cuts[cuts[visit.stop]].path;
            steps.push_back({cuts[visit.stop], visit.reversed && !is_closed(path) ? path.size() - 1 : 0});
        }
        return steps;
    }

    std::vector<Step> attempt(const std::vector<size_t>& members, Point start,
                              const std::map<size_t, Point>* entries) {
        std::vector<size_t> outermost;
        for (const size_t cut : members) {
            done_[cut] = false;
            if (!held_[cut])
                outermost.push_back(cut);
        }
        std::vector<Step> steps;
        std::vector<Step> stack = tour_of(outermost, start, entries);
        std::ranges::reverse(stack);
        while (!stack.empty()) {
            const Step step = stack.back();
            std::vector<size_t> waiting = holds_[step.cut];
            std::erase_if(waiting, [&](size_t cut) { return done_[cut]; });
            if (!waiting.empty()) {
                const std::vector<Step> inner =
                    tour_of(waiting, steps.empty() ? start : rules_.exit(steps.back()), entries);
                stack.insert(stack.end(), inner.rbegin(), inner.rend());
                continue;
            }
            stack.pop_back();
            if (!done_[step.cut])
                steps.push_back(step);
            done_[step.cut] = true;
        }
        refine(steps, start, rules_);
        return steps;
    }

    const Sequencing& rules_;
    std::vector<bool> done_;
    std::vector<std::vector<size_t>> holds_;
    std::vector<bool> held_;
};

} // namespace

std::vector<Step> order_cuts(const std::vector<Cut>& cuts, const Nesting& nesting, const Settings& settings,
                             Point start) {
    std::vector<Step> plain;
    if (settings.plan.order == CutOrder::Drawing) {
        for (size_t cut = 0; cut < cuts.size(); ++cut)
            plain.push_back({cut, 0});
        return plain;
    }

    Sequencing rules{cuts, nesting.inside};
    for (size_t cut = 0; cut < cuts.size(); ++cut) {
        if (settings.plan.order == CutOrder::Pens)
            std::erase_if(rules.before[cut], [&](size_t inner) { return cuts[inner].pen != cuts[cut].pen; });
        rules.comes_back.push_back(is_closed(cuts[cut].path) || cuts[cut].settings(settings).passes % 2 == 0);
        rules.boxes.push_back(bounds(cuts[cut].path));
    }
    std::vector<Stage> stages(cuts.size());
    std::map<Stage, std::vector<size_t>> members;
    for (const size_t cut : inner_first(rules.before)) {
        Stage& stage = stages[cut];
        stage.pen = cuts[cut].pen;
        if (is_knife(settings.machine.family))
            stage.band = std::lround(std::floor(rules.boxes[cut].max.y / roll_band));
        for (const size_t inner : rules.before[cut]) {
            stage.round = std::max(stage.round, stages[inner].round + (stages[inner].pen > stage.pen ? 1 : 0));
            stage.band = std::max(stage.band, stages[inner].band);
        }
        members[stage].push_back(cut);
    }

    StageRouter router(rules, stages);
    std::vector<Step> routed;
    for (const auto& [stage, list] : members) {
        for (const size_t cut : list)
            plain.push_back({cut, 0});
        const std::vector<Step> steps = router.route(list, routed.empty() ? start : rules.exit(routed.back()));
        routed.insert(routed.end(), steps.begin(), steps.end());
    }
    // Local search promises nothing, and a drawing may have been ordered with care.
    return rules.travel(routed) <= rules.travel(plain) ? routed : plain;
}

} // namespace burin
