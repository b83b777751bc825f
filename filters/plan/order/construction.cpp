#include "filters/plan/order/construction.h"

#include "filters/plan/order/entries.h"
#include "filters/plan/order/tour.h"

#include <unordered_map>
#include <unordered_set>

namespace burin {
namespace {

/// For each cut, its predecessors in the stage, except those that come before one of the others anyway.
using Children = std::unordered_map<size_t, std::vector<size_t>>;

Children children_among(const std::vector<size_t>& members, const Sequencing& rules) {
    Children children;
    std::unordered_map<size_t, size_t> index_of;
    std::vector<std::vector<size_t>> earlier(members.size());
    std::vector<size_t> latest_grandparent(members.size(), members.size());
    for (size_t i = 0; i < members.size(); ++i) {
        index_of[members[i]] = i;
        for (const size_t cut : rules.before[members[i]])
            if (const auto found = index_of.find(cut); found != index_of.end())
                earlier[i].push_back(found->second);
        for (const size_t child : earlier[i])
            for (const size_t grandchild : earlier[child])
                latest_grandparent[grandchild] = i;
        std::vector<size_t>& own = children[members[i]];
        for (const size_t child : earlier[i])
            if (latest_grandparent[child] != i)
                own.push_back(members[child]);
    }
    return children;
}

struct Rows {
    Route route;
    size_t count = 0;
};

/// Back and forth along rows. A new row begins where the next centre is clear of the cut before it.
Rows boustrophedon(Route route, const std::vector<Box>& boxes, const Affine& rows_across, Point start) {
    const auto centre = [&](Visit visit) { return rows_across(boxes[visit.cut].centre()); };
    start = rows_across(start);
    std::ranges::stable_sort(route, {}, [&](Visit visit) { return centre(visit).y; });
    size_t count = 0;
    for (auto first = route.begin(), last = first; first != route.end(); first = last, ++count) {
        last = std::adjacent_find(first, route.end(),
                                  [&](Visit a, Visit b) { return centre(b).y > rows_across(boxes[a.cut]).max.y; });
        last += last != route.end() ? 1 : 0;
        std::ranges::stable_sort(first, last, {}, [&](Visit visit) { return centre(visit).x; });
        if (distance(start, centre(*(last - 1))) < distance(start, centre(*first)))
            std::reverse(first, last);
        start = centre(*(last - 1));
    }
    return {std::move(route), count};
}

/// Parts are often laid out in rows or columns. A straight run through them needs smaller detours to their holes
/// than a winding tour, so it wins even if it costs a little more from centre to centre.
Route straightened(const Route& tour, Point start, const Sequencing& rules) {
    // On the benchmark's sheet of parts, rows cost 1 to 2 % more than the tour, and end with 2 % less travel.
    constexpr double allowance = 1.05;
    const auto centre_to_centre = [&](const Route& route) {
        double sum = 0;
        Point head = start;
        for (const Visit visit : route) {
            const Point centre = rules.boxes[visit.cut].centre();
            sum += rules.cost(std::exchange(head, centre), centre);
        }
        return sum;
    };
    Rows best{tour, tour.size()};
    for (const Affine& turn : {Affine(), Affine::transpose()})
        if (Rows rows = boustrophedon(tour, rules.boxes, turn, start);
            rows.count < best.count && centre_to_centre(rows.route) <= allowance * centre_to_centre(tour))
            best = std::move(rows);
    return best.route;
}

/// A cut that ends where it began stands at its centre.
Route tour_of(const std::vector<size_t>& cuts, Point start, const Sequencing& rules) {
    std::vector<City> cities;
    for (const size_t cut : cuts) {
        const Path& path = rules.cuts[cut].path;
        const Point centre = rules.boxes[cut].centre();
        cities.push_back(rules.comes_back[cut] ? City{centre, centre} : City{path.front(), path.back()});
    }
    Route route;
    for (const auto [city, reversed] : find_tour(cities, start, rules.cost)) {
        const Path& path = rules.cuts[cuts[city]].path;
        route.push_back({cuts[city], reversed && !is_closed(path) ? path.size() - 1 : 0});
    }
    return route;
}

/// Puts a tour of each cut's children before it.
Route with_descendants(const Route& roots, Point start, const Children& children, const Sequencing& rules) {
    std::unordered_set<size_t> done;
    Route route;
    for (Route stack(roots.rbegin(), roots.rend()); !stack.empty();) {
        const Visit visit = stack.back();
        std::vector<size_t> waiting = children.at(visit.cut);
        std::erase_if(waiting, [&](size_t child) { return done.contains(child); });
        if (waiting.empty()) {
            stack.pop_back();
            if (done.insert(visit.cut).second)
                route.push_back(visit);
        } else {
            const Route tour = tour_of(waiting, route.empty() ? start : rules.exit(route.back()), rules);
            stack.insert(stack.end(), tour.rbegin(), tour.rend());
        }
    }
    return route;
}

} // namespace

Route construct_route(const std::vector<size_t>& members, Point start, const Sequencing& rules) {
    const Children children = children_among(members, rules);
    std::unordered_set<size_t> inner;
    for (const size_t cut : members)
        inner.insert(children.at(cut).begin(), children.at(cut).end());
    std::vector<size_t> roots = members;
    std::erase_if(roots, [&](size_t cut) { return inner.contains(cut); });
    Route route = tour_of(roots, start, rules);
    const auto comes_back = [&](size_t cut) { return rules.comes_back[cut]; };
    // A tour of plain lines has settled their entries too.
    if (inner.empty() && std::ranges::none_of(roots, comes_back))
        return route;
    if (!inner.empty() && std::ranges::all_of(roots, comes_back))
        route = straightened(route, start, rules);
    route = with_descendants(route, start, children, rules);
    choose_entries(route, start, rules);
    slide_entries(route, start, rules);
    return route;
}

} // namespace burin
