#include "filters/plan/cutting/parts.h"

#include <numeric>

namespace burin {
namespace {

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

/// The smallest area that is `wanted` and goes around this one.
template <typename Wanted>
std::optional<size_t> smallest_around(const Parts& parts, size_t inner, Wanted wanted) {
    const Area& area = parts.areas[inner];
    std::vector<size_t> near;
    parts.index.meeting(area.box, near);
    std::erase_if(near, [&](size_t other) {
        return other == inner || !parts.areas[other].box.grown(edge_tolerance).contains(area.box);
    });
    std::ranges::stable_sort(near, {}, [&](size_t other) { return parts.areas[other].size; });
    const auto found = std::ranges::find_if(near, [&](size_t other) { return wanted(parts.areas[other]); });
    return found != near.end() ? std::optional(*found) : std::nullopt;
}

/// A point well within a face that runs clockwise.
Point inner_point(const Path& ring) {
    size_t longest = 1;
    for (size_t i = 2; i < ring.size(); ++i)
        longest = distance(ring[i - 1], ring[i]) > distance(ring[longest - 1], ring[longest]) ? i : longest;
    const Point way = unit(ring[longest] - ring[longest - 1]);
    return between(ring[longest - 1], ring[longest], 0.5) + Point{-way.y, way.x} * (2 * edge_tolerance);
}

void gather_clusters(Parts& parts) {
    std::vector<size_t> largest_first(parts.areas.size());
    std::iota(largest_first.begin(), largest_first.end(), 0);
    std::ranges::stable_sort(largest_first, std::greater(), [&](size_t area) { return parts.areas[area].size; });
    constexpr size_t none = std::numeric_limits<size_t>::max();
    parts.cluster_of.assign(parts.areas.size(), none);
    for (const size_t piece : largest_first) {
        const Face& face = parts.areas[piece].face;
        if (face.whole_web)
            continue;
        const auto around = smallest_around(parts, piece, [&](const Area& other) {
            return !other.face.whole_web && other.size > parts.areas[piece].size && other.surrounds(face.ring);
        });
        // A hole that a slit joins to its outline is in the outline's web, but is a hole all the same.
        const bool alone = !face.web || (around && parts.areas[*around].face.web == face.web);
        const size_t outline = alone ? piece : smallest_around(parts, piece, [&](const Area& other) {
                                                   return other.face.whole_web && other.face.web == face.web &&
                                                          other.holds(inner_point(face.ring));
                                               }).value_or(piece);
        if (parts.cluster_of[outline] == none) {
            parts.cluster_of[outline] = parts.clusters.size();
            parts.clusters.push_back(
                {outline, {}, around, around ? parts.clusters[parts.cluster_of[*around]].depth + 1 : 0});
        }
        parts.cluster_of[piece] = parts.cluster_of[outline];
        parts.clusters[parts.cluster_of[piece]].pieces.push_back(piece);
    }
}

} // namespace

Area::Area(Face found)
    : face(std::move(found)), box(bounds(face.ring)), size(std::abs(signed_area(face.ring)) * 1e-6 + box.area()) {}

const Region& Area::region() const {
    return region_ ? *region_ : region_.emplace(Paths{face.ring}, FillRule::NonZero);
}

bool Area::holds(Point point) const {
    return box.contains(point) && region().locate(point, 0) != Region::Side::Outside;
}

bool Area::surrounds(const Path& other) const {
    bool inside = false;
    for (const Point sample : samples_of(other)) {
        const Region::Side side = region().locate(sample, edge_tolerance);
        if (side == Region::Side::Outside)
            return false;
        inside = inside || side == Region::Side::Inside;
    }
    return inside;
}

bool Area::is_entered_by(const Path& path) const {
    const auto has_inside = [&](const Path& some) {
        return std::ranges::any_of(samples_of(some), [&](Point sample) {
            return region().locate(sample, edge_tolerance) == Region::Side::Inside;
        });
    };
    return has_inside(path) || std::ranges::any_of(region().inside(path, 0), has_inside);
}

Parts find_parts(const std::vector<Cut>& cuts, const PlannerSettings& settings, Scrutiny scrutiny) {
    constexpr double finest_beam = 0.1;
    std::vector<Cut> through;
    through.reserve(cuts.size());
    for (const Cut& cut : cuts)
        through.push_back(cut.settings(settings).scores ? Cut{cut.pen, {cut.path[0]}} : cut);
    Parts parts;
    std::vector<Box> boxes;
    for (Face& face : find_faces(std::move(through), std::max(finest_beam, std::abs(settings.plan.kerf)), scrutiny))
        boxes.push_back(parts.areas.emplace_back(std::move(face)).box);
    parts.index = BoxIndex(boxes);
    gather_clusters(parts);
    return parts;
}

} // namespace burin
