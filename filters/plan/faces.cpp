#include "filters/plan/faces.h"

#include "common/disjoint_sets.h"
#include "common/polygons.h"
#include "filters/plan/segments.h"

#include <map>

namespace burin {
namespace {

constexpr double reach = 0.011;

/// Where two segments cross or touch.
std::optional<Point> contact(const Segment& s, const Segment& t) {
    if (const auto along = crossing(s.a, s.b, t.a, t.b))
        return between(s.a, s.b, *along);
    for (const auto& [point, other] : {std::pair{s.a, &t}, {s.b, &t}, {t.a, &s}, {t.b, &s}})
        if (distance_to_segment(point, other->a, other->b) <= 2 * reach)
            return point;
    return std::nullopt;
}

/// The sets of touching cuts that hold a loop, and so may enclose something.
std::vector<std::vector<size_t>> find_webs(const std::vector<Cut>& cuts, const Segments& segments,
                                           bool shared_edges) {
    DisjointSets webs(cuts.size());
    std::vector<bool> loops(cuts.size());
    std::vector<size_t> near;
    std::map<size_t, Point> first_contact;
    size_t current = cuts.size();
    for (size_t i = 0; i < segments.all.size(); ++i) {
        const Segment& segment = segments.all[i];
        if (is_closed(cuts[segment.cut].path) && !shared_edges)
            continue;
        if (std::exchange(current, segment.cut) != segment.cut)
            first_contact.clear();
        segments.index.meeting(segment.box().grown(2 * reach), near);
        for (const size_t k : near) {
            const Segment& other = segments.all[k];
            if (other.cut == segment.cut) {
                // An open path can enclose a part by running on past its own start.
                loops[current] =
                    loops[current] || (k + 1 < i && !is_closed(cuts[current].path) &&
                                       distance(other.b, segment.a) > 4 * reach && contact(segment, other));
                continue;
            }
            const bool seen_from_there = k < i && (shared_edges || !is_closed(cuts[other.cut].path));
            const auto point = seen_from_there ? std::nullopt : contact(segment, other);
            if (!point)
                continue;
            const auto [first, is_new] = first_contact.try_emplace(other.cut, *point);
            if (is_new ? !webs.unite(current, other.cut) : distance(first->second, *point) > 4 * reach)
                loops[current] = true;
        }
    }
    std::vector<std::vector<size_t>> found = webs.sets();
    std::erase_if(
        found, [&](const auto& web) { return std::ranges::none_of(web, [&](size_t cut) { return loops[cut]; }); });
    return found;
}

std::vector<size_t> cuts_along(const Path& ring, const Segments& segments) {
    std::vector<size_t> found;
    std::vector<size_t> near;
    for (size_t i = 1; i < ring.size(); ++i) {
        const Segment edge{ring[i - 1], ring[i]};
        segments.index.meeting(edge.box().grown(2 * reach), near);
        for (const size_t k : near) {
            // A line that only ends on the edge, or runs on from it, is no part of it.
            const auto stretch = shared_stretch(edge, segments.all[k], 2 * reach);
            if (stretch && stretch->second - stretch->first > std::min(4 * reach, distance(edge.a, edge.b) / 2))
                found.push_back(segments.all[k].cut);
        }
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

/// A thicket of crossing lines has more cells than are worth finding. Its convex hull stands in for them all.
Part hull_of(const Paths& lines, const std::vector<size_t>& web) {
    Path points;
    for (const Path& line : lines)
        points.insert(points.end(), line.begin(), line.end());
    std::ranges::sort(points, {}, [](Point p) { return std::pair(p.x, p.y); });
    Path hull;
    for (int half = 0; half < 2; ++half) {
        const size_t base = hull.size();
        for (const Point point : points) {
            while (hull.size() >= base + 2 && cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        std::ranges::reverse(points);
    }
    return {hull, web, false};
}

bool is_thicket(const Paths& lines) {
    std::vector<Cut> cuts;
    for (const Path& line : lines)
        cuts.push_back({Pen::Black, line});
    const Segments segments(cuts);
    constexpr size_t most_meetings = 400'000;
    size_t meetings = 0;
    std::vector<size_t> near;
    return std::ranges::any_of(segments.all, [&](const Segment& segment) {
        segments.index.meeting(segment.box(), near);
        return (meetings += near.size()) > most_meetings;
    });
}

} // namespace

std::vector<Part> find_faces(const std::vector<Cut>& cuts, bool shared_edges) {
    if (!shared_edges && std::ranges::all_of(cuts, [](const Cut& cut) { return is_closed(cut.path); }))
        return {};
    const Segments segments(cuts);
    std::vector<Part> parts;
    for (const std::vector<size_t>& web : find_webs(cuts, segments, shared_edges)) {
        Paths lines;
        for (const size_t cut : web)
            lines.push_back(cuts[cut].path);
        if (is_thicket(lines)) {
            parts.push_back(hull_of(lines, web));
            continue;
        }
        // The holes in the thickened lines are the cells. Moving each ring back past the lines' centres swallows
        // the stubs that stick out of it or into it.
        for (Path& ring : thickened(lines, reach)) {
            const bool outside = signed_area(ring) > 0;
            if (!outside)
                std::ranges::reverse(ring);
            for (Path& face : offset({ring}, (outside ? -1.1 : 1.1) * reach))
                if (signed_area(face) > 0)
                    parts.push_back({face, cuts_along(face, segments), outside});
        }
    }
    return parts;
}

} // namespace burin
