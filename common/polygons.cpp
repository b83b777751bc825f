#include "common/polygons.h"

#include "common/plain_rings.h"

#include <clipper.hpp>

#include <span>

namespace burin {
namespace {

namespace cl = ClipperLib;
constexpr double units_per_mm = 1e4;

cl::Paths to_clipper(const Paths& paths) {
    cl::Paths result;
    for (const Path& path : paths) {
        cl::Path& ring = result.emplace_back();
        for (const Point point : path)
            ring.emplace_back(std::llround(point.x * units_per_mm), std::llround(point.y * units_per_mm));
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
            path.push_back(
                {static_cast<double>(point.X) / units_per_mm, static_cast<double>(point.Y) / units_per_mm});
        path.push_back(path.front());
    }
    return result;
}

Paths combine(cl::ClipType operation, const Paths& subject, const Paths& other, cl::PolyFillType rule) {
    cl::Clipper clipper;
    clipper.AddPaths(to_clipper(subject), cl::ptSubject, true);
    clipper.AddPaths(to_clipper(other), cl::ptClip, true);
    cl::Paths result;
    clipper.Execute(operation, result, rule, rule);
    return from_clipper(result);
}

Paths inflate(const Paths& paths, cl::EndType ends, double by) {
    constexpr double longest_mitre = 3;
    cl::ClipperOffset clipper(longest_mitre);
    clipper.AddPaths(to_clipper(paths), cl::jtMiter, ends);
    cl::Paths result;
    clipper.Execute(result, by * units_per_mm);
    return from_clipper(result);
}

struct Placed {
    Point centre;
    Paths area;
};

/// All at once, the work grows with every crossing, though most of those are buried. Neighbours bury them soonest.
Paths united_by_place(std::span<Placed> areas) {
    constexpr size_t at_once = 4;
    Paths all;
    Box centres;
    for (const Placed& each : areas)
        centres.add(each.centre);
    const auto axis = centres.width() > centres.height() ? &Point::x : &Point::y;
    std::ranges::stable_sort(areas, {}, [&](const Placed& each) { return each.centre.*axis; });
    if (areas.size() <= at_once) {
        for (Placed& each : areas)
            std::ranges::move(each.area, std::back_inserter(all));
    } else {
        all = united_by_place(areas.first(areas.size() / 2));
        std::ranges::move(united_by_place(areas.subspan(areas.size() / 2)), std::back_inserter(all));
    }
    return filled(all, FillRule::NonZero);
}

} // namespace

Paths filled(const Paths& rings, FillRule rule) {
    constexpr size_t long_ring = 10'000;
    if (std::ranges::any_of(rings, [](const Path& ring) { return ring.size() > long_ring; }))
        if (std::optional<Paths> plain = filled_if_plain(rings, rule))
            return std::move(*plain);
    return combine(cl::ctUnion, rings, {}, rule == FillRule::EvenOdd ? cl::pftEvenOdd : cl::pftNonZero);
}

Paths united(std::vector<Paths> areas) {
    std::vector<Placed> placed;
    for (Paths& area : areas)
        if (!area.empty())
            placed.push_back({bounds(area).centre(), std::move(area)});
    return united_by_place(placed);
}

Paths intersection(const Paths& area, const Paths& other) {
    return combine(cl::ctIntersection, area, other, cl::pftNonZero);
}

Paths difference(const Paths& area, const Paths& other) {
    return combine(cl::ctDifference, area, other, cl::pftNonZero);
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
    return inflate(area, cl::etClosedPolygon, by);
}

Paths thickened(const Paths& lines, double reach) {
    return inflate(lines, cl::etOpenSquare, reach);
}

Paths stroked(const Paths& lines, double width, int cap, int join) {
    constexpr double longest_mitre = 4;
    constexpr double arc_tolerance = 0.005 * units_per_mm;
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
    clipper.Execute(result, width / 2 * units_per_mm);
    return from_clipper(result);
}

} // namespace burin
