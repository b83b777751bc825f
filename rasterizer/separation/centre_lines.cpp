#include "rasterizer/separation/centre_lines.h"

#include "common/geometry/polygons.h"
#include "common/geometry/region.h"
#include "rasterizer/separation/marks.h"

namespace burin {
namespace {

/// Anything smaller may be a stem of fine print.
constexpr double least_extent = 8;

double extent_of(const Paths& rings) {
    const Box box = bounds(rings);
    return distance(box.min, box.max);
}

/// A ring whose points can be found by their distance from its start.
class Walk {
public:
    explicit Walk(const Path& ring) : ring_(ring) {
        for (size_t i = 1; i < ring.size(); ++i)
            along.push_back(along.back() + distance(ring[i - 1], ring[i]));
    }

    double wrapped(double way) const { return std::fmod(way + 2 * along.back(), along.back()); }

    Point at(double way) const {
        way = wrapped(way);
        const auto next =
            static_cast<size_t>(std::upper_bound(along.begin(), along.end() - 1, way) - along.begin());
        return between(ring_[next - 1], ring_[next], (way - along[next - 1]) / (along[next] - along[next - 1]));
    }

    std::vector<double> along{0};

private:
    const Path& ring_;
};

/// Moves a side of a clockwise ring inwards.
Path moved_in(const Path& side, double by) {
    const auto inwards = [&](size_t i) {
        const Point way = unit(side[i + 1] - side[i]);
        return Point{-way.y, way.x};
    };
    Path line;
    for (size_t i = 0; i < side.size(); ++i) {
        const Point before = inwards(i == 0 ? 0 : i - 1);
        const Point after = inwards(std::min(i, side.size() - 2));
        constexpr double sharpest = 0.1;
        line.push_back(side[i] + (before + after) * (by / std::max(sharpest, 1 + dot(before, after))));
    }
    return line;
}

/// The outline of an open stroke runs out along one side and back along the other. At each end it turns about, so
/// points at equal distances before and after an end lie opposite each other.
Paths open_line(const Path& ring, double width) {
    const Walk walk(ring);
    const double around = walk.along.back();
    const auto find_end = [&](auto allowed) {
        std::pair best{Box::infinity, 0.0};
        for (size_t i = 1; i < ring.size(); ++i)
            for (const double way : {walk.along[i], (walk.along[i - 1] + walk.along[i]) / 2})
                if (allowed(way))
                    best = std::min(best, {distance(walk.at(way - width / 2), walk.at(way + width / 2)) * 1e-3 +
                                               distance(walk.at(way - 3 * width), walk.at(way + 3 * width)),
                                           way});
        return best.second;
    };
    const double one = find_end([](double) { return true; });
    const double other =
        find_end([&](double way) { return std::abs(walk.wrapped(way - one) - around / 2) < around / 4; });
    // The caps are left out, and the line is drawn on to their tips.
    const Path side =
        simplified(stretch(ring, std::min(one, other) + width, std::max(one, other) - width), width / 50);
    if (side.size() < 2 || length(side) < width)
        return {};
    Path line = moved_in(side, width / 2);
    line.front() = walk.at(std::min(one, other));
    line.back() = walk.at(std::max(one, other));
    return {line};
}

/// A quick look at some places along the edge: nearly everywhere, the other edge must be `width` away.
bool is_evenly_wide(const Paths& piece, double width) {
    constexpr int samples = 50;
    const Region region(piece, FillRule::NonZero);
    const auto inside = [&](Point point) { return region.locate(point, 0) == Region::Side::Inside; };
    const double spacing = length(piece) / samples;
    double until_next = spacing / 2;
    int uneven = 0;
    for (const Path& ring : piece) {
        for (size_t i = 1; i < ring.size(); ++i) {
            const double side = distance(ring[i - 1], ring[i]);
            while (until_next < side) {
                const Point at = between(ring[i - 1], ring[i], until_next / side);
                const Point along = (ring[i] - ring[i - 1]) * (width / side);
                const auto crosses = [&](Point way) { return inside(at + way * 0.7) && !inside(at + way * 1.3); };
                uneven += crosses({along.y, -along.x}) || crosses({-along.y, along.x}) ? 0 : 1;
                until_next += spacing;
            }
            until_next -= side;
        }
    }
    return uneven <= samples / 4;
}

} // namespace

bool may_be_outlined_stroke(const Paths& rings) {
    if (extent_of(rings) < least_extent)
        return false;
    // Whichever way the holes run, the largest ring less the others is no more than the area painted.
    double largest = 0;
    double all = 0;
    for (const Path& ring : rings) {
        largest = std::max(largest, std::abs(signed_area(ring)));
        all += std::abs(signed_area(ring));
    }
    return 2 * largest - all < default_line * length(rings);
}

std::optional<Paths> centre_lines(const Paths& piece) {
    if (extent_of(piece) < least_extent)
        return std::nullopt;
    const double area = size_of(piece);
    const double half_way = length(piece) / 2;
    // An open stroke is a rectangle, whose ends count towards its perimeter.
    const double width = piece.size() > 1
                             ? area / half_way
                             : (half_way - std::sqrt(std::max(0.0, half_way * half_way - 4 * area))) / 2;
    if (!(width > 0) || !within_width(width, default_line) || !is_evenly_wide(piece, width))
        return std::nullopt;
    Paths lines = piece.size() == 1 ? open_line(piece[0], width) : Paths();
    for (size_t hole = 1; hole < piece.size(); ++hole)
        std::ranges::move(offset(filled({piece[hole]}, FillRule::NonZero), width / 2), std::back_inserter(lines));
    // Drawn at that width, the lines must give the fill again.
    constexpr double leeway = 0.65;
    constexpr double share_missed = 0.002;
    if (lines.empty() || size_of(difference(piece, thickened(lines, leeway * width))) > share_missed * area)
        return std::nullopt;
    return lines;
}

} // namespace burin
