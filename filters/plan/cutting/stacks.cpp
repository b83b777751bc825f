#include "filters/plan/cutting/stacks.h"

#include "filters/plan/cutting/overlaps.h"

#include <map>
#include <set>

namespace burin {
namespace {

void erase_cleared(std::vector<Cut>& cuts) {
    std::erase_if(cuts, [](const Cut& cut) { return cut.path.empty(); });
}

Point way_of(const Path& line) {
    const Point way = unit(line[1] - line[0]);
    return (std::abs(way.x) > std::abs(way.y) ? way.x : way.y) < 0 ? way * -1 : way;
}

/// Lengthens each line by those that overlap its end. All of them lie within a small part of the tolerance of one
/// line.
void merge_along(const std::vector<Path*>& lines) {
    const Point way = way_of(*lines[0]);
    const Point origin = lines[0]->front();
    std::vector<Path*> sorted;
    for (Path* line : lines) {
        if (std::ranges::any_of(
                *line, [&](Point end) { return std::abs(cross(way, end - origin)) > overlap_tolerance / 4; }))
            continue;
        if (dot(way, line->back() - line->front()) < 0)
            std::ranges::reverse(*line);
        sorted.push_back(line);
    }
    std::ranges::stable_sort(sorted, {}, [&](const Path* line) { return dot(way, line->front()); });
    Path* kept = nullptr;
    for (Path* line : sorted) {
        if (kept == nullptr || dot(way, line->front() - kept->back()) >= 0) {
            kept = line;
            continue;
        }
        if (dot(way, line->back() - kept->back()) > 0)
            kept->back() = line->back();
        line->clear();
    }
}

} // namespace

void remove_copies(std::vector<Cut>& cuts) {
    const auto point_before = [](Point a, Point b) { return std::pair(a.x, a.y) < std::pair(b.x, b.y); };
    const auto before = [&](const Cut* a, const Cut* b) {
        return a->pen != b->pen ? a->pen < b->pen
                                : std::ranges::lexicographical_compare(a->path, b->path, point_before);
    };
    std::set<const Cut*, decltype(before)> seen(before);
    for (Cut& cut : cuts)
        if (!seen.insert(&cut).second)
            cut.path.clear();
    erase_cleared(cuts);
}

void merge_piles(std::vector<Cut>& cuts) {
    constexpr size_t least_pile = 16;
    std::map<std::tuple<Pen, int64_t, int64_t, int64_t>, std::vector<Path*>> piles;
    for (Cut& cut : cuts)
        if (cut.path.size() == 2 && cut.path[0] != cut.path[1] && !cut.border) {
            const Point way = way_of(cut.path);
            piles[{cut.pen, std::llround(way.x * 1e4), std::llround(way.y * 1e4),
                   std::llround(cross(way, cut.path[0]) / overlap_tolerance)}]
                .push_back(&cut.path);
        }
    for (const auto& [key, lines] : piles)
        if (lines.size() >= least_pile)
            merge_along(lines);
    erase_cleared(cuts);
}

} // namespace burin
