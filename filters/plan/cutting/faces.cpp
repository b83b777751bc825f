#include "filters/plan/cutting/faces.h"

#include "common/geometry/disjoint_sets.h"
#include "common/geometry/polygons.h"
#include "filters/plan/cutting/segments.h"

#include <map>
#include <set>

namespace burin {
namespace {

constexpr double reach = 0.011;
/// With more meetings of lines than this, a web is a thicket.
constexpr size_t thicket_meetings = 400'000;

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
                                           const Scrutiny& scrutiny) {
    const bool shared_edges = scrutiny.closed_may_touch;
    const auto stay_apart = [&](const Cut& a, const Cut& b) {
        return scrutiny.fills_apart && a.welded && b.welded && a.pen == b.pen && is_closed(a.path) &&
               is_closed(b.path);
    };
    DisjointSets webs(cuts.size());
    std::vector<bool> loops(cuts.size());
    std::vector<size_t> near;
    std::map<size_t, Point> first_contact;
    size_t current = cuts.size();
    size_t crowding = 0;
    for (size_t i = 0; i < segments.all.size(); ++i) {
        const Segment& segment = segments.all[i];
        if (is_closed(cuts[segment.cut].path) && !shared_edges)
            continue;
        if (std::exchange(current, segment.cut) != segment.cut)
            first_contact.clear();
        // In a thicket, a few of each line's neighbours are enough to hold it together.
        constexpr size_t few = 24;
        if (crowding > thicket_meetings && first_contact.size() > 4 * few)
            continue;
        segments.index.meeting(segment.oriented_box(2 * reach), near, crowding > thicket_meetings ? few : SIZE_MAX);
        crowding += near.size() > few || first_contact.size() > few ? near.size() : 0;
        for (const size_t k : near) {
            const Segment& other = segments.all[k];
            if (other.cut == segment.cut) {
                // An open path can enclose a part by running on past its own start.
                loops[current] =
                    loops[current] || (k + 1 < i && !is_closed(cuts[current].path) &&
                                       distance(other.b, segment.a) > 4 * reach && contact(segment, other));
                continue;
            }
            const bool seen_from_there =
                k < i && crowding <= thicket_meetings && (shared_edges || !is_closed(cuts[other.cut].path));
            const auto point = seen_from_there ? std::nullopt : contact(segment, other);
            if (!point || stay_apart(cuts[current], cuts[other.cut]))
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

/// Where a face lies along a segment.
struct Frontage {
    size_t segment = 0;
    std::pair<double, double> stretch;
    size_t face = 0;

    friend auto operator<=>(const Frontage&, const Frontage&) = default;
};

void find_joints(std::vector<Frontage> frontages, const Segments& segments, std::vector<Face>& faces) {
    std::ranges::sort(frontages);
    std::set<std::array<size_t, 3>> known;
    for (auto one = frontages.begin(); one != frontages.end(); ++one) {
        const size_t cut = segments.all[one->segment].cut;
        for (auto other = one + 1; other != frontages.end() && other->segment == one->segment &&
                                   other->stretch.first < one->stretch.second - 4 * reach;
             ++other) {
            if (one->face != other->face &&
                known.insert({std::min(one->face, other->face), std::max(one->face, other->face), cut}).second) {
                faces[one->face].joints.push_back({other->face, cut});
                faces[other->face].joints.push_back({one->face, cut});
            }
        }
    }
}

std::vector<size_t> cuts_along(const Path& ring, size_t face, const std::vector<Cut>& cuts,
                               const Segments& segments, std::vector<Frontage>& frontages) {
    std::map<size_t, double> shared;
    std::vector<size_t> near;
    for (size_t i = 1; i < ring.size(); ++i) {
        const Segment edge{ring[i - 1], ring[i]};
        segments.index.meeting(edge.oriented_box(2 * reach), near);
        for (const size_t k : near) {
            const auto stretch = shared_stretch(edge, segments.all[k], 2 * reach);
            if (stretch && stretch->second - stretch->first > std::min(4 * reach, distance(edge.a, edge.b) / 2))
                shared[segments.all[k].cut] += stretch->second - stretch->first;
            if (stretch && stretch->second - stretch->first > 4 * reach)
                if (const auto along = shared_stretch(segments.all[k], edge, 2 * reach))
                    frontages.push_back({k, *along, face});
        }
    }
    // A line that only ends on the edge, or runs on from it, is no part of it.
    std::vector<size_t> found;
    for (const auto& [cut, along] : shared)
        if (along > 8 * reach || along > std::min(length(ring) / 8, length(cuts[cut].path) / 2))
            found.push_back(cut);
    return found;
}

/// A thicket of crossing lines has more cells than are worth finding. Its convex hull stands in for them all.
Face hull_of(const Paths& lines, const std::vector<size_t>& web) {
    Path points;
    for (const Path& line : lines)
        points.insert(points.end(), line.begin(), line.end());
    return {convex_hull(std::move(points)), web, {}, false, true};
}

/// Nothing if there are more than `most`.
std::optional<size_t> meetings_of(const Paths& lines, size_t most) {
    // Each segment meets itself, and those before and after it.
    size_t least = 0;
    for (const Path& line : lines)
        least += 3 * (std::max<size_t>(line.size(), 2) - 2);
    if (least > most)
        return std::nullopt;
    const Segments segments(lines);
    size_t meetings = 0;
    std::vector<size_t> near;
    for (const Segment& segment : segments.all) {
        segments.index.meeting(segment.box().grown(2 * reach), near);
        if ((meetings += near.size()) > most)
            return std::nullopt;
    }
    return meetings;
}

/// Carries each open end on to a line that it nearly reaches.
void close_gaps(std::vector<Cut>& cuts, double gap) {
    const Segments segments(cuts);
    std::set<std::pair<double, double>> reached;
    std::vector<size_t> near;
    for (size_t cut = 0, first = 0; cut < cuts.size(); ++cut) {
        Path& path = cuts[cut].path;
        const size_t count = path.size() - 1;
        for (const bool at_start : {true, false}) {
            const Point end = at_start ? path.front() : path.back();
            if (count == 0 || is_closed(path) || reached.contains({end.x, end.y}))
                continue;
            // Its own last few segments do not count.
            size_t own = 0;
            for (double walked = 0; own < count && walked < 4 * gap; ++own) {
                const Segment& last = segments.all[at_start ? first + own : first + count - 1 - own];
                walked += distance(last.a, last.b);
            }
            const size_t from = at_start ? first : first + count - own;
            std::optional<Point> best;
            // An end among many lines is no gap to close.
            constexpr size_t crowd = 200;
            if (!segments.index.meeting(OrientedBox(end, end, gap), near, crowd))
                continue;
            for (const size_t k : near) {
                const Segment& other = segments.all[k];
                const double along = nearest_along(end, other.a, other.b);
                const Point point = along == 1 ? other.b : between(other.a, other.b, along);
                if ((k < from || k >= from + own) && distance(point, end) <= (best ? distance(*best, end) : gap))
                    best = point;
            }
            if (best && *best != end) {
                reached.emplace(best->x, best->y);
                path.insert(at_start ? path.begin() : path.end(), *best);
            }
        }
        first += count;
    }
}

void add_web_faces(const std::vector<Cut>& cuts, Scrutiny scrutiny, std::vector<Face>& faces,
                   std::vector<bool>& in_web) {
    const Segments segments(cuts);
    for (const std::vector<size_t>& web : find_webs(cuts, segments, scrutiny)) {
        Paths lines;
        for (const size_t cut : web)
            lines.push_back(cuts[cut].path);
        const std::optional<size_t> meetings =
            meetings_of(lines, std::min(thicket_meetings, scrutiny.most_meetings));
        if (!meetings) {
            faces.push_back(hull_of(lines, web));
            continue;
        }
        scrutiny.most_meetings -= *meetings;
        for (const size_t cut : web)
            in_web[cut] = true;
        // The holes in the thickened lines are the cells. Moving each ring back past the lines' centres swallows
        // the stubs that stick out of it or into it.
        std::vector<Frontage> frontages;
        for (Path& ring : thickened(lines, reach)) {
            const bool outside = signed_area(ring) > 0;
            if (!outside)
                std::ranges::reverse(ring);
            for (Path& face : offset({ring}, (outside ? -1.1 : 1.1) * reach))
                if (signed_area(face) > 0)
                    faces.push_back(
                        {face, cuts_along(face, faces.size(), cuts, segments, frontages), web[0], outside});
        }
        find_joints(std::move(frontages), segments, faces);
    }
}

} // namespace

std::vector<Face> find_faces(std::vector<Cut> cuts, double gap, Scrutiny scrutiny) {
    const auto any_open = [&] {
        return std::ranges::any_of(cuts,
                                   [](const Cut& cut) { return cut.path.size() > 1 && !is_closed(cut.path); });
    };
    std::vector<Face> faces;
    std::vector<bool> in_web(cuts.size());
    if (any_open())
        close_gaps(cuts, gap);
    if (scrutiny.closed_may_touch || any_open())
        add_web_faces(cuts, scrutiny, faces, in_web);
    for (size_t cut = 0; cut < cuts.size(); ++cut)
        if (!in_web[cut] && is_closed(cuts[cut].path))
            faces.push_back({std::move(cuts[cut].path), {cut}});
    return faces;
}

} // namespace burin
