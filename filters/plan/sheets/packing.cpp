#include "filters/plan/sheets/packing.h"

namespace burin {

void Packing::add(size_t item, Place place, double bottom) {
    places.resize(std::max(places.size(), item + 1));
    places[item] = place;
    if (place.sheet >= sheets) {
        sheets = place.sheet + 1;
        length = 0;
    }
    if (place.sheet + 1 == sheets)
        length = std::max(length, bottom);
}

Box turned_bounds(const Paths& area, Point way) {
    const Affine turn = Affine::turn(way);
    Box box;
    for (const Path& ring : area)
        for (const Point point : ring)
            box.add(turn(point));
    return box;
}

std::vector<Point> ways_to_lie(const Paths& area, Point sheet, bool keep_grain) {
    Path points;
    for (const Path& ring : area)
        points.insert(points.end(), ring.begin(), ring.end());
    const Paths hull{convex_hull(std::move(points))};
    std::vector<Point> ways;
    const auto offer = [&](Point way) {
        for (const Point each : {way, way * -1, Point{-way.y, way.x}, Point{way.y, -way.x}}) {
            const Box box = turned_bounds(hull, each);
            if (box.width() <= sheet.x + 1e-6 && box.height() <= sheet.y + 1e-6 && (!keep_grain || each.y == 0))
                ways.push_back(each);
        }
    };
    offer({1, 0});
    if (keep_grain)
        return ways;
    // The smallest box around a shape has a side along its hull.
    constexpr double worthwhile = 0.98;
    constexpr size_t most_sides = 200;
    std::optional<Point> best;
    double least = worthwhile * bounds(hull).area();
    for (size_t i = 1; i < hull[0].size(); i += hull[0].size() / most_sides + 1) {
        const Point side = unit(hull[0][i] - hull[0][i - 1]);
        if (const double size = turned_bounds(hull, {side.x, -side.y}).area(); size < least) {
            least = size;
            best = {side.x, -side.y};
        }
    }
    if (best)
        offer(*best);
    // A long part may fit only across the sheet's corners.
    for (int degrees = 1; degrees < 90 && ways.empty(); ++degrees)
        offer(heading(degrees));
    return ways;
}

} // namespace burin
