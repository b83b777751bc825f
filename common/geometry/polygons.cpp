#include "common/geometry/polygons.h"

#include "common/geometry/box_index.h"
#include "common/geometry/overlay/overlay.h"

#include <clipper.hpp>

namespace burin {
namespace {

namespace cl = ClipperLib;

cl::Paths to_clipper(const Paths& paths) {
    cl::Paths result;
    for (const Path& path : paths) {
        cl::Path& ring = result.emplace_back();
        for (const Point point : path)
            ring.emplace_back(std::llround(point.x * grid_steps_per_mm), std::llround(point.y * grid_steps_per_mm));
    }
    return result;
}

Paths from_clipper(const cl::Paths& rings) {
    Paths result;
    for (const cl::Path& ring : rings) {
        if (ring.size() < 3)
            continue;
        Path& path = result.emplace_back();
        for (const cl::IntPoint point : ring)
            path.push_back({static_cast<double>(point.X) / grid_steps_per_mm,
                            static_cast<double>(point.Y) / grid_steps_per_mm});
        path.push_back(path.front());
    }
    return result;
}

Paths combine(cl::ClipType operation, const Paths& subject, const Paths& other) {
    cl::Clipper clipper;
    clipper.AddPaths(to_clipper(subject), cl::ptSubject, true);
    clipper.AddPaths(to_clipper(other), cl::ptClip, true);
    cl::Paths result;
    clipper.Execute(operation, result, cl::pftNonZero, cl::pftNonZero);
    return from_clipper(result);
}

/// The ring with each edge moved `by` to the left. Where the edges cross, the loops wind the wrong way.
Path moved_sideways(const Path& drawn, double by) {
    constexpr double longest_mitre = 3;
    Path ring;
    const auto is_apart = [](Point a, Point b) { return distance(a, b) * grid_steps_per_mm > 0.5; };
    for (const Point point : drawn)
        if (ring.empty() || is_apart(point, ring.back()))
            ring.push_back(point);
    while (ring.size() > 1 && !is_apart(ring.front(), ring.back()))
        ring.pop_back();
    if (ring.size() == 1)
        return by > 0 ? outline(Box{ring[0], ring[0]}.grown(by)) : Path();
    Path moved;
    for (size_t i = 0; i < ring.size(); ++i) {
        const Point corner = ring[i];
        const Point last = corner - ring[(i + ring.size() - 1) % ring.size()];
        const Point next = ring[(i + 1) % ring.size()] - corner;
        const Point in = unit(last);
        const Point out = unit(next);
        const Point before = Point{in.y, -in.x} * by;
        const Point after = Point{out.y, -out.x} * by;
        const double opening = cross(in, out) * by;
        const double straightness = 1 + dot(in, out);
        if (opening < 0 && (straightness < 1 || -2 * opening > std::min(norm(last), norm(next)))) {
            moved.insert(moved.end(), {corner + before, corner, corner + after});
        } else if (straightness >= 2 / (longest_mitre * longest_mitre)) {
            moved.push_back(corner + (before + after) * (1 / straightness));
        } else {
            // Cut square, as far from the corner as the edges are.
            const double half = std::max(0.0, straightness / 2);
            const double on = std::abs(by) * std::sqrt(1 - half) / (1 + std::sqrt(half));
            moved.insert(moved.end(), {corner + before + in * on, corner + after - out * on});
        }
    }
    return moved;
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
    return combine(cl::ctIntersection, area, other);
}

Paths difference(const Paths& area, const Paths& other) {
    return combine(cl::ctDifference, area, other);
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

Paths offset(const Paths& area, double by) {
    Paths moved;
    for (const Path& ring : area)
        moved.push_back(moved_sideways(ring, by));
    return filled(std::move(moved), FillRule::Positive);
}

Paths thickened(const Paths& lines, double reach) {
    Paths there_and_back = lines;
    for (size_t i = 0; i < lines.size(); ++i)
        there_and_back[i].insert(there_and_back[i].end(), lines[i].rbegin(), lines[i].rend());
    return offset(there_and_back, reach);
}

Paths stroked(const Paths& lines, double width, int cap, int join) {
    constexpr double longest_mitre = 4;
    constexpr double arc_tolerance = 0.005 * grid_steps_per_mm;
    cl::ClipperOffset clipper(longest_mitre, arc_tolerance);
    for (const Path& line : lines)
        clipper.AddPaths(to_clipper({line}),
                         join == 0   ? cl::jtMiter
                         : join == 1 ? cl::jtRound
                                     : cl::jtSquare,
                         is_closed(line) ? cl::etClosedLine
                         : cap == 0      ? cl::etOpenButt
                         : cap == 1      ? cl::etOpenRound
                                         : cl::etOpenSquare);
    cl::Paths result;
    clipper.Execute(result, width / 2 * grid_steps_per_mm);
    return from_clipper(result);
}

} // namespace burin
