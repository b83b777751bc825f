#include "common/geometry/parts/parts.h"

#include "common/geometry/parts/faces.h"
#include "common/geometry/parts/gaps.h"

#include <map>
#include <numeric>

namespace burin {
namespace {

/// Three times what simplifying may move a line.
constexpr double edge_tolerance = 0.015;

/// Points that stand for a path: enough vertices and midpoints to tell inside from outside.
Path samples_of(const Path& path) {
    constexpr size_t most_segments = 16;
    const size_t stride = (path.size() - 2) / most_segments + 1;
    Path samples{path.back()};
    for (size_t i = 0; i + 1 < path.size(); i += stride) {
        samples.push_back(path[i]);
        if (path.size() <= 8)
            samples.push_back(between(path[i], path[i + 1], 0.5));
    }
    return samples;
}

/// The smallest face that is `wanted` and goes around this one.
template <typename Wanted>
std::optional<size_t> smallest_around(const Parts& parts, size_t inner, double slack, Wanted wanted) {
    const Box& box = parts.faces[inner].box;
    std::vector<size_t> near;
    parts.index.meeting(box, near);
    std::erase_if(
        near, [&](size_t other) { return other == inner || !parts.faces[other].box.grown(slack).contains(box); });
    std::ranges::stable_sort(near, {}, [&](size_t other) { return parts.faces[other].size; });
    const auto found = std::ranges::find_if(near, [&](size_t other) { return wanted(parts.faces[other]); });
    return found != near.end() ? std::optional(*found) : std::nullopt;
}

/// A point well within a face that runs clockwise.
Point inner_point(const Path& ring) {
    size_t longest = 1;
    for (size_t i = 2; i < ring.size(); ++i)
        longest = distance(ring[i - 1], ring[i]) > distance(ring[longest - 1], ring[longest]) ? i : longest;
    const Point way = unit(ring[longest] - ring[longest - 1]);
    return between(ring[longest - 1], ring[longest], 0.5) + Point{-way.y, way.x} * (touching / 2);
}

/// The faces that a larger one all but surrounds, and that one: holes that touch their part's edge, or each other.
/// A hole lies within the part's closed outline. Another part that is fitted into a slot does not.
std::map<size_t, size_t> find_touching_holes(const Parts& parts, const Paths& lines) {
    // A circle that touches another from within loses about a tenth of its edge. A square tile loses a quarter.
    constexpr double least_share = 0.85;
    std::map<std::array<size_t, 2>, double> shared;
    for (const Joint& joint : parts.joints)
        shared[joint.faces] += joint.length;
    std::map<size_t, size_t> holes;
    for (const auto& [pair, along] : shared) {
        const auto [inner, outer] =
            std::ranges::minmax(pair, {}, [&](size_t face) { return parts.faces[face].size; });
        if (!parts.faces[inner].silhouette && !parts.faces[outer].silhouette &&
            parts.faces[inner].size < parts.faces[outer].size &&
            along > least_share * length(parts.faces[inner].ring))
            for (const size_t line : parts.faces[outer].edge)
                if (is_closed(lines[line]) &&
                    bounds(lines[line]).grown(touching).contains(parts.faces[outer].box) &&
                    Face{lines[line]}.holds(inner_point(parts.faces[inner].ring)))
                    holes[inner] = outer;
    }
    return holes;
}

void gather_clusters(Parts& parts, const Paths& lines) {
    std::vector<Box> boxes;
    std::ranges::transform(parts.faces, std::back_inserter(boxes), &Face::box);
    parts.index = BoxIndex(boxes);
    std::vector<size_t> largest_first(parts.faces.size());
    std::iota(largest_first.begin(), largest_first.end(), 0);
    std::ranges::stable_sort(largest_first, std::greater(), [&](size_t face) { return parts.faces[face].size; });
    const std::map<size_t, size_t> holes = find_touching_holes(parts, lines);
    parts.cluster_of.assign(parts.faces.size(), SIZE_MAX);
    for (const size_t piece : largest_first) {
        const Face& face = parts.faces[piece];
        if (face.silhouette)
            continue;
        const auto surrounds = [&](const Face& other) {
            return !other.silhouette && other.size > face.size && other.surrounds(face.ring);
        };
        const auto is_its_silhouette = [&](const Face& other) {
            return other.silhouette && other.component == face.component && other.holds(inner_point(face.ring));
        };
        const auto around =
            holes.contains(piece) ? holes.at(piece) : smallest_around(parts, piece, edge_tolerance, surrounds);
        // A hole that a slit joins to its outline is in the outline's component, but is a hole all the same.
        const bool alone = !face.component || (around && parts.faces[*around].component == face.component);
        const size_t outline =
            alone ? piece : smallest_around(parts, piece, 10 * touching, is_its_silhouette).value_or(piece);
        if (parts.cluster_of[outline] == SIZE_MAX) {
            parts.cluster_of[outline] = parts.clusters.size();
            parts.clusters.push_back(
                {outline, {}, around, around ? parts.clusters[parts.cluster_of[*around]].depth + 1 : 0});
        }
        parts.cluster_of[piece] = parts.cluster_of[outline];
        parts.clusters[parts.cluster_of[piece]].pieces.push_back(piece);
    }
}

Parts with_tabs(Paths lines, const Paths& tabs, const PartOptions& options) {
    const size_t first_bridge = lines.size();
    lines.insert(lines.end(), tabs.begin(), tabs.end());
    Parts parts = find_faces(lines, first_bridge, options);
    gather_clusters(parts, lines);
    return parts;
}

} // namespace

const Region& Face::region() const {
    return known_region ? *known_region : known_region.emplace(Paths{ring}, FillRule::NonZero);
}

bool Face::holds(Point point, double slack) const {
    return box.grown(slack).contains(point) && region().locate(point, slack) != Region::Side::Outside;
}

bool Face::surrounds(const Path& other) const {
    bool inside = false;
    for (const Point sample : samples_of(other)) {
        const Region::Side side = region().locate(sample, edge_tolerance);
        if (side == Region::Side::Outside)
            return false;
        inside = inside || side == Region::Side::Inside;
    }
    return inside;
}

bool Face::is_entered_by(const Path& path) const {
    const auto has_inside = [&](const Path& some) {
        return std::ranges::any_of(samples_of(some), [&](Point sample) {
            return region().locate(sample, edge_tolerance) == Region::Side::Inside;
        });
    };
    return has_inside(path) || std::ranges::any_of(region().inside(path, 0), has_inside);
}

bool Parts::hold(const Box& box, Point point, double slack) const {
    std::vector<size_t> near;
    index.meeting(Box{point, point}.grown(slack), near);
    return std::ranges::any_of(
        near, [&](size_t i) { return faces[i].box.grown(slack).contains(box) && faces[i].holds(point, slack); });
}

Parts find_parts(Paths lines, const PartOptions& options) {
    if (std::ranges::all_of(lines, [](const Path& line) { return line.size() < 2 || is_closed(line); }))
        return with_tabs(std::move(lines), {}, options);
    if (options.gap > touching)
        close_gaps(lines, options.gap);
    const Paths bridges = find_bridges(lines);
    Parts parts = with_tabs(lines, bridges, options);
    // Only a gap in an outline is a tab. The others are those of a living hinge, say, or of a fold.
    Paths tabs;
    for (const Cluster& cluster : parts.clusters)
        std::ranges::copy(parts.outline(cluster).tabs, std::back_inserter(tabs));
    return tabs.size() == bridges.size() ? parts : with_tabs(std::move(lines), tabs, options);
}

} // namespace burin
