#include "common/geometry/parts/faces.h"

#include "common/geometry/parts/components.h"
#include "common/geometry/polygons.h"
#include "common/geometry/segments.h"

#include <map>
#include <set>
#include <span>

namespace burin {
namespace {

/// Things that run together for less than this only meet at a corner.
constexpr double least_shared = 2 * touching;

/// Nothing if there are more than `most`.
std::optional<size_t> meetings_of(const Segments& segments, size_t most) {
    size_t meetings = 0;
    std::vector<size_t> near;
    for (const Segment& segment : segments.all) {
        segments.index.meeting(segment.box().grown(touching), near);
        if ((meetings += near.size()) > most)
            return std::nullopt;
    }
    return meetings;
}

/// A path that runs beside a side of a face, between two distances along that side.
struct Beside {
    size_t path = 0;
    double from = 0;
    double to = 0;
};

std::vector<Beside> beside(const Segment& side, const Segments& others) {
    std::vector<size_t> near;
    others.index.meeting(side.oriented_box(touching), near);
    std::vector<Beside> found;
    for (const size_t k : near)
        if (const auto stretch = shared_stretch(side, others.all[k], 1.1 * touching))
            found.push_back({others.all[k].path, stretch->first, stretch->second});
    return found;
}

std::vector<size_t> paths_at(const std::vector<Beside>& all, double along) {
    std::vector<size_t> paths;
    for (const Beside& one : all)
        if (one.from <= along && along <= one.to && (paths.empty() || paths.back() != one.path))
            paths.push_back(one.path);
    return paths;
}

/// Adds the faces and joints of one component. Within it, lines and faces are numbered from 0.
class Component {
public:
    Component(const Paths& all, const std::vector<size_t>& members, size_t first_bridge)
        : members_(members), first_bridge_(first_bridge) {
        for (const size_t line : members)
            lines_.push_back(all[line]);
    }

    /// False if it has more meetings than are left. Then its hull stands in for its faces.
    bool add_to(Parts& parts, size_t& meetings_left) {
        const Segments segments(lines_);
        const auto meetings = meetings_of(segments, std::min(PartOptions::thorough, meetings_left));
        if (!meetings) {
            parts.faces.push_back(hull());
            return false;
        }
        meetings_left -= *meetings;
        trace_faces();
        const Segments sides(faces_, &Face::ring);
        for (const Segment& side : sides.all)
            measure(side, beside(side, segments), beside(side, sides));
        name_edges();
        find_stubs(segments, sides);
        for (auto& [key, length] : joints_)
            if (length > least_shared)
                parts.joints.push_back({{parts.faces.size() + key.first[0], parts.faces.size() + key.first[1]},
                                        cut_among(key.second),
                                        length});
        std::ranges::move(faces_, std::back_inserter(parts.faces));
        return true;
    }

private:
    Face hull() const {
        Path points;
        for (const Path& line : lines_)
            points.insert(points.end(), line.begin(), line.end());
        return {.ring = convex_hull(std::move(points)),
                .edge = {members_.begin(), std::ranges::lower_bound(members_, first_bridge_)},
                .dense = true};
    }

    void trace_faces() {
        // A hair more than half, so that the two sides of a stub overlap.
        constexpr double back = touching / 2 + 0.001;
        // Corners down to 6° get their points back.
        constexpr Join sharp{Join::Square, 20};
        for (Path& ring : thickened(lines_, touching / 2)) {
            const bool silhouette = signed_area(ring) > 0;
            if (!silhouette)
                std::ranges::reverse(ring);
            for (Path& face : offset({ring}, silhouette ? -back : back, sharp))
                if (signed_area(face) > 0)
                    faces_.push_back({.ring = std::move(face), .component = members_[0], .silhouette = silhouette});
        }
    }

    void measure(const Segment& side, const std::vector<Beside>& lines, std::vector<Beside> faces) {
        for (const Beside& line : lines)
            shared_[{side.path, line.path}] += line.to - line.from;
        std::erase_if(faces, [&](const Beside& face) { return face.path <= side.path; });
        std::set<double> breaks;
        for (const auto& some : {std::span(lines), std::span<const Beside>(faces)})
            for (const Beside& one : some)
                breaks.insert({one.from, one.to});
        for (double from = 0; const double to : breaks) {
            if (const std::vector<size_t> parting = paths_at(lines, (from + to) / 2); !parting.empty())
                for (const size_t face : paths_at(faces, (from + to) / 2))
                    joints_[{{side.path, face}, parting}] += to - from;
            from = to;
        }
    }

    void name_edges() {
        std::vector<double> least;
        least.reserve(faces_.size());
        for (const Face& face : faces_)
            least.push_back(std::min(least_shared, length(face.ring) / 8));
        for (const auto& [pair, along] : shared_) {
            const auto [face, line] = pair;
            if (along <= least[face] && along <= length(lines_[line]) / 2)
                continue;
            if (members_[line] < first_bridge_)
                faces_[face].edge.push_back(members_[line]);
            else
                faces_[face].tabs.push_back(lines_[line]);
        }
    }

    /// What runs along no side lies within a face, and is a joint of that face with itself.
    void find_stubs(const Segments& lines, const Segments& sides) {
        std::vector<Box> boxes;
        std::ranges::transform(faces_, std::back_inserter(boxes), &Face::box);
        const BoxIndex index(boxes);
        std::vector<size_t> near;
        for (const Segment& segment : lines.all) {
            const double size = distance(segment.a, segment.b);
            std::vector<Beside> along = beside(segment, sides);
            std::ranges::sort(along, {}, &Beside::from);
            along.push_back({0, size, size});
            for (double reached = 0; const Beside& side : along) {
                const double from = std::exchange(reached, std::max(reached, side.to));
                if (side.from - from < std::min(least_shared, size / 2) || size == 0)
                    continue;
                const Point middle = between(segment.a, segment.b, (from + side.from) / 2 / size);
                index.meeting({middle, middle}, near);
                std::erase_if(near, [&](size_t face) {
                    return faces_[face].silhouette ||
                           faces_[face].region().locate(middle, touching) != Region::Side::Inside;
                });
                if (!near.empty()) {
                    const size_t face = std::ranges::min(near, {}, [&](size_t each) { return faces_[each].size; });
                    joints_[{{face, face}, {segment.path}}] += side.from - from;
                }
            }
        }
    }

    std::vector<size_t> cut_among(const std::vector<size_t>& lines) const {
        std::vector<size_t> cut;
        for (const size_t line : lines)
            if (members_[line] < first_bridge_)
                cut.push_back(members_[line]);
        return cut;
    }

    const std::vector<size_t>& members_;
    size_t first_bridge_;
    Paths lines_;
    std::vector<Face> faces_;
    std::map<std::pair<size_t, size_t>, double> shared_; ///< How far each face runs along each line.
    std::map<std::pair<std::array<size_t, 2>, std::vector<size_t>>, double> joints_;
};

} // namespace

Parts find_faces(const Paths& lines, size_t first_bridge, const PartOptions& options) {
    Parts parts;
    std::vector<bool> traced(lines.size());
    size_t meetings_left = options.most_meetings;
    for (const std::vector<size_t>& members : find_components(lines, options))
        if (Component(lines, members, first_bridge).add_to(parts, meetings_left))
            for (const size_t line : members)
                traced[line] = true;
    for (size_t line = 0; line < first_bridge; ++line)
        if (!traced[line] && is_closed(lines[line]))
            parts.faces.push_back({lines[line], {line}});
    return parts;
}

} // namespace burin
