#include "filters/plan/order/route.h"

#include "filters/plan/order/tour.h"

#include <unordered_map>
#include <unordered_set>

namespace burin {
namespace {

template <typename Keep>
std::vector<size_t> those(std::vector<size_t> cuts, Keep keep) {
    std::erase_if(cuts, std::not_fn(keep));
    return cuts;
}

struct Rows {
    std::vector<Step> steps;
    size_t rows = 0;
};

/// Back and forth along rows of parts. A new row begins where the next centre is clear of the part before it.
Rows serpentine(std::vector<size_t> parts, const std::vector<Box>& boxes, const Affine& rows_across, Point start) {
    const auto centre = [&](size_t cut) { return rows_across(boxes[cut].centre()); };
    start = rows_across(start);
    std::ranges::stable_sort(parts, {}, [&](size_t cut) { return centre(cut).y; });
    Rows sweep;
    for (auto first = parts.begin(); first != parts.end(); ++sweep.rows) {
        auto last = std::adjacent_find(
            first, parts.end(), [&](size_t a, size_t b) { return centre(b).y > rows_across(boxes[a]).max.y; });
        last += last != parts.end() ? 1 : 0;
        std::ranges::stable_sort(first, last, {}, [&](size_t cut) { return centre(cut).x; });
        if (distance(start, centre(*(last - 1))) < distance(start, centre(*first)))
            std::reverse(first, last);
        for (; first != last; ++first)
            sweep.steps.push_back({*first, 0});
        start = centre(sweep.steps.back().cut);
    }
    return sweep;
}

} // namespace

Router::Router(const Sequencing& rules, const std::function<bool(size_t, size_t)>& in_one_stage)
    : rules_(rules), holds_(rules.cuts.size()), held_(rules.cuts.size()) {
    // Only the innermost holder leads to a cut, so that deep nests are not searched again at every level.
    std::vector<size_t> deeper(rules.before.size(), holds_.size());
    for (size_t cut = 0; cut < holds_.size(); ++cut) {
        const std::vector<size_t> inside = those(
            rules.before[cut], [&](size_t inner) { return !rules.is_gate(inner) && in_one_stage(inner, cut); });
        for (const size_t inner : inside)
            for (const size_t innermost : rules.before[inner])
                deeper[innermost] = cut;
        holds_[cut] = those(inside, [&](size_t inner) { return deeper[inner] != cut; });
        for (const size_t inner : holds_[cut])
            held_[inner] = true;
    }
}

std::vector<Step> Router::route(const std::vector<size_t>& members, Point start) const {
    constexpr size_t most_for_every_way = 1000;
    const bool few = members.size() <= most_for_every_way;
    const std::vector<size_t> parts = those(members, [&](size_t cut) { return !held_[cut]; });
    const std::vector<size_t> innermost = those(members, [&](size_t cut) { return holds_[cut].empty(); });
    Steps best;
    const auto consider = [&](Steps steps) {
        const auto total = [&](const Steps& route) {
            return distance(start, rules_.entry(route[0])) + rules_.travel(route);
        };
        if (best.empty() || total(steps) < total(best))
            best = std::move(steps);
    };
    const Steps shortest = innermost.size() < members.size() ? tour_of(parts, start) : Steps();
    if (const std::optional<Steps> rows = in_rows(parts, shortest, start)) {
        Steps steps = with_contents(*rows, start);
        std::erase_if(steps, [&](Step step) { return !holds_[step.cut].empty(); });
        consider(with_holders(std::move(steps), members, start));
    }
    // Where little is inside anything, a tour of the innermost cuts would be nearly the tour of the parts again.
    const bool hardly_nested = !shortest.empty() && 4 * parts.size() > 3 * members.size();
    if (few || (best.empty() && !hardly_nested))
        consider(with_holders(tour_of(innermost, start), members, start));
    const bool shared_edges =
        std::ranges::any_of(members, [&](size_t cut) { return !holds_[cut].empty() && !rules_.comes_back[cut]; });
    if (!shortest.empty() && (few || shared_edges || hardly_nested))
        consider(refined(with_contents(shortest, start), start));
    if (few && members.size() > 2) {
        // The centre of a large shape says little about where to enter it, so try again from the entries found.
        Entries entries;
        for (const Step step : best)
            entries[step.cut] = rules_.entry(step);
        consider(refined(with_contents(tour_of(parts, start, &entries), start, &entries), start));
    }
    return best;
}

Router::Steps Router::tour_of(const std::vector<size_t>& cuts, Point from, const Entries* entries) const {
    std::vector<Stop> stops;
    for (const size_t cut : cuts) {
        const Path& path = rules_.cuts[cut].path;
        const Point place = entries != nullptr ? entries->at(cut) : rules_.boxes[cut].centre();
        stops.push_back(rules_.comes_back[cut] || !holds_[cut].empty() ? Stop{place, place}
                                                                       : Stop{path.front(), path.back()});
    }
    Steps steps;
    for (const Visit visit : shortest_tour(stops, from)) {
        const Path& path = rules_.cuts[cuts[visit.stop]].path;
        steps.push_back({cuts[visit.stop], visit.reversed && !is_closed(path) ? path.size() - 1 : 0});
    }
    return steps;
}

/// Parts are often laid out in rows or columns. A straight run through them needs smaller detours to their holes
/// than a winding one, so it wins even if it is a little longer from centre to centre.
std::optional<Router::Steps> Router::in_rows(const std::vector<size_t>& parts, const Steps& shortest,
                                             Point start) const {
    constexpr double allowance = 1.05;
    const auto centre_to_centre = [&](const Steps& steps) {
        Path path{start};
        std::ranges::transform(steps, std::back_inserter(path),
                               [&](Step step) { return rules_.boxes[step.cut].centre(); });
        return length(path);
    };
    if (shortest.size() < 4)
        return std::nullopt;
    std::optional<Rows> best;
    for (const Affine& turn : {Affine(), Affine::transpose()})
        if (Rows sweep = serpentine(parts, rules_.boxes, turn, start);
            centre_to_centre(sweep.steps) <= allowance * centre_to_centre(shortest) &&
            (!best || sweep.rows < best->rows))
            best = std::move(sweep);
    return best ? std::optional(best->steps) : std::nullopt;
}

/// Puts a tour of what each part holds before it.
Router::Steps Router::with_contents(Steps parts, Point start, const Entries* entries) const {
    std::unordered_set<size_t> done;
    Steps steps;
    std::ranges::reverse(parts);
    while (!parts.empty()) {
        const Step step = parts.back();
        if (const std::vector<size_t> waiting =
                those(holds_[step.cut], [&](size_t cut) { return !done.contains(cut); });
            !waiting.empty()) {
            const Steps inner = tour_of(waiting, steps.empty() ? start : rules_.exit(steps.back()), entries);
            parts.insert(parts.end(), inner.rbegin(), inner.rend());
            continue;
        }
        parts.pop_back();
        if (done.insert(step.cut).second)
            steps.push_back(step);
    }
    return steps;
}

/// The way out of a part crosses its outline, so cutting that right after the last thing inside it costs next to
/// no travel. The cuts that hold nothing are therefore routed first, by themselves.
Router::Steps Router::with_holders(Steps innermost, const std::vector<size_t>& members, Point start) const {
    Steps steps = refined(std::move(innermost), start);
    const double without_holders = rules_.travel(steps);
    std::unordered_map<size_t, size_t> turns;
    for (size_t i = 0; i < steps.size(); ++i)
        turns[steps[i].cut] = i;
    for (const size_t cut : members) {
        for (const size_t inner : holds_[cut])
            turns[cut] = std::max(turns[cut], turns.at(inner));
        if (!holds_[cut].empty())
            steps.push_back({cut, 0});
    }
    std::ranges::stable_sort(steps, {}, [&](Step step) { return turns.at(step.cut); });
    slide_entries(steps, start, rules_, [&](size_t cut) { return !holds_[cut].empty(); });
    constexpr double negligible = 1.005;
    return rules_.travel(steps) > negligible * without_holders ? refined(std::move(steps), start) : steps;
}

Router::Steps Router::refined(Steps steps, Point start) const {
    // A tour of plain lines is already as good as this would make it.
    if (std::ranges::any_of(steps, [&](Step step) { return rules_.comes_back[step.cut] || held_[step.cut]; }))
        refine(steps, start, rules_);
    slide_entries(steps, start, rules_, [](size_t) { return true; });
    return steps;
}

} // namespace burin
