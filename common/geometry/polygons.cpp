#include "common/geometry/polygons.h"

#include "common/geometry/box_index.h"
#include "common/geometry/overlay/overlay.h"

namespace burin {
namespace {

/// Points that are nearer than half a step of the grid would give an edge no direction.
Path without_repeats(const Path& drawn) {
    const auto is_apart = [](Point a, Point b) { return distance(a, b) * grid_steps_per_mm > 0.5; };
    Path ring;
    for (const Point point : drawn)
        if (ring.empty() || is_apart(point, ring.back()))
            ring.push_back(point);
    while (ring.size() > 1 && !is_apart(ring.front(), ring.back()))
        ring.pop_back();
    return ring;
}

Point left_of(Point way) {
    return {way.y, -way.x};
}

/// Goes on around `centre`, on the left of a line that turns from one direction to another.
void add_arc(Path& path, Point centre, Point in, Point out, double radius) {
    // As fine as the planner keeps a curve.
    constexpr double tolerance = 0.005;
    if (std::abs(radius) * (1 - norm(in + out) / 2) <= tolerance) {
        path.push_back(centre + left_of(out) * radius);
        return;
    }
    const Point halfway = norm(in + out) > 1e-6 ? unit(in + out) : left_of(in) * (radius > 0 ? -1 : 1);
    add_arc(path, centre, in, halfway, radius);
    add_arc(path, centre, halfway, out, radius);
}

/// Adds the corner between two edges that have each been moved `by` to the left.
void add_corner(Path& moved, Point corner, Point last, Point next, double by, Join join) {
    const Point in = unit(last);
    const Point out = unit(next);
    const Point before = left_of(in) * by;
    const Point after = left_of(out) * by;
    const double straightness = 1 + dot(in, out);
    const double opening = straightness > 1e-12 ? cross(in, out) * by : 0;
    if (opening < 0 && (straightness < 1 || -2 * opening > std::min(norm(last), norm(next)))) {
        moved.insert(moved.end(), {corner + before, corner, corner + after});
    } else if (opening < 0 || straightness * join.mitre_limit * join.mitre_limit >= 2) {
        moved.push_back(corner + (before + after) * (1 / straightness));
    } else if (join.shape == Join::Round) {
        moved.push_back(corner + before);
        add_arc(moved, corner, in, out, by);
    } else {
        const double half = std::max(0.0, straightness / 2);
        const double on =
            join.shape == Join::Square ? std::abs(by) * std::sqrt(1 - half) / (1 + std::sqrt(half)) : 0;
        moved.insert(moved.end(), {corner + before + in * on, corner + after - out * on});
    }
}

/// The ring with each edge moved `by` to the left. Where the edges cross, the loops wind the wrong way. A ring that
/// goes along a line and back has a `cap` at each end.
Path moved_sideways(const Path& drawn, double by, Join join, std::optional<Join> cap = {}) {
    const Path ring = without_repeats(drawn);
    Path moved;
    if (ring.size() == 1 && by > 0)
        for (const Point way : {Point{1, 0}, {-1, 0}})
            add_corner(moved, ring[0], way, way * -1, by, cap.value_or(join));
    for (size_t i = 0; i < ring.size() && ring.size() > 1; ++i)
        add_corner(moved, ring[i], ring[i] - ring[(i + ring.size() - 1) % ring.size()],
                   ring[(i + 1) % ring.size()] - ring[i], by,
                   cap && (i == 0 || 2 * i == ring.size()) ? *cap : join);
    return moved;
}

Paths with_reversed(Paths area, const Paths& other) {
    for (const Path& ring : other)
        area.emplace_back(ring.rbegin(), ring.rend());
    return area;
}

} // namespace

Paths filled(Paths rings, FillRule rule) {
    std::vector<Subject> one(1);
    one[0] = {std::move(rings), rule};
    Paths area;
    for (Border& border : overlay(std::move(one)))
        area.push_back(std::move(border.ring));
    return area;
}

Paths intersection(const Paths& area, const Paths& other) {
    // The frame takes one from every winding number, and so leaves only what both areas cover.
    Paths both = area;
    both.insert(both.end(), other.begin(), other.end());
    const Box frame = bounds(both).grown(1);
    return frame.empty() ? Paths() : difference(both, {outline(frame)});
}

Paths difference(const Paths& area, const Paths& other) {
    return filled(with_reversed(area, other), FillRule::Positive);
}

std::vector<Paths> pieces_of(Paths area) {
    std::vector<Paths> pieces;
    std::vector<Box> boxes;
    Paths holes;
    for (Path& ring : area) {
        if (signed_area(ring) < 0) {
            holes.push_back(std::move(ring));
        } else {
            boxes.push_back(bounds(ring));
            pieces.push_back({std::move(ring)});
        }
    }
    const BoxIndex index(boxes);
    std::vector<std::optional<Region>> regions(pieces.size());
    std::vector<size_t> near;
    for (Path& hole : holes) {
        const Box box = bounds(hole);
        index.meeting({hole[0], hole[0]}, near);
        std::erase_if(near, [&](size_t i) { return !boxes[i].contains(box); });
        std::ranges::stable_sort(near, {}, [&](size_t i) { return boxes[i].width() * boxes[i].height(); });
        for (const size_t i : near) {
            if (i != near.back() && !regions[i])
                regions[i].emplace(Paths{pieces[i][0]}, FillRule::NonZero);
            if (i == near.back() ||
                regions[i]->locate(between(hole[0], hole[1], 0.5), 0) != Region::Side::Outside) {
                pieces[i].push_back(std::move(hole));
                break;
            }
        }
    }
    return pieces;
}

double size_of(const Paths& area) {
    double sum = 0;
    for (const Path& ring : area)
        sum += signed_area(ring);
    return sum;
}

Paths offset(const Paths& area, double by, Join join) {
    Paths moved;
    for (const Path& ring : area)
        moved.push_back(moved_sideways(ring, by, join));
    return filled(std::move(moved), FillRule::Positive);
}

Paths thickened(const Paths& lines, double reach, Join join, Join cap) {
    Paths moved;
    for (const Path& line : lines) {
        Path back(line.rbegin(), line.rend());
        if (is_closed(line)) {
            moved.push_back(moved_sideways(line, reach, join));
            moved.push_back(moved_sideways(back, reach, join));
        } else {
            back.insert(back.begin(), line.begin(), line.end());
            moved.push_back(moved_sideways(back, reach, join, cap));
        }
    }
    return filled(std::move(moved), FillRule::Positive);
}

} // namespace burin
