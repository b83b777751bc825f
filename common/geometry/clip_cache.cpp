#include "common/geometry/clip_cache.h"

namespace burin {
namespace {

/// Leaves out where a ring goes beyond a line, and follows the line instead.
Path on_one_side(const Path& ring, double Point::* axis, double line, double sign) {
    Path kept;
    for (size_t i = 0; i < ring.size(); ++i) {
        const Point from = ring[i];
        const Point to = ring[i + 1 < ring.size() ? i + 1 : 0];
        const bool in = (from.*axis - line) * sign >= 0;
        if (in)
            kept.push_back(from);
        if (in != ((to.*axis - line) * sign >= 0))
            kept.emplace_back(between(from, to, (line - from.*axis) / (to.*axis - from.*axis))).*axis = line;
    }
    return kept;
}

} // namespace

Box ClipCache::Cell::box() const {
    const auto at = [&](double more) {
        return Point{std::ldexp(place[0] + more, level[0]), std::ldexp(place[1] + more, level[1])};
    };
    return {at(0), at(2)};
}

const Paths& ClipCache::of(const Paths& rings, const Box& area) {
    constexpr size_t worth_it = 200;
    constexpr size_t most_kept = 4'000'000;
    if (points_ == 0) {
        whole_ = bounds(rings);
        for (const Path& ring : rings)
            points_ += ring.size();
    }
    if (points_ < worth_it || area.empty() || !std::isfinite(area.area()))
        return rings; // NOLINT(bugprone-return-const-ref-from-parameter): callers keep the rings.
    if (points_kept_ > most_kept + 4 * points_) {
        cells_.clear();
        points_kept_ = 0;
    }
    const auto level_for = [](double size) { return std::ilogb(std::max(size, 0.5)) + 1; };
    const std::array level{level_for(area.width()), level_for(area.height())};
    return within(
        rings,
        {level, {std::floor(std::ldexp(area.min.x, -level[0])), std::floor(std::ldexp(area.min.y, -level[1]))}});
}

const Paths& ClipCache::within(const Paths& rings, const Cell& cell) {
    if (const auto known = cells_.find(cell); known != cells_.end())
        return known->second;
    const Box box = cell.box();
    if (box.width() >= whole_.width() && box.height() >= whole_.height())
        return rings; // NOLINT(bugprone-return-const-ref-from-parameter): callers keep the rings.
    // The narrower side grows, so that cells of all shapes soon share their wider ones.
    const size_t axis =
        box.height() >= whole_.height() || (box.width() < whole_.width() && cell.level[0] < cell.level[1]) ? 0 : 1;
    Cell wider = cell;
    ++wider.level.at(axis);
    wider.place.at(axis) = std::floor(cell.place.at(axis) / 2);
    const auto along = axis == 0 ? &Point::x : &Point::y;
    Paths kept;
    for (const Path& ring : within(rings, wider)) {
        if (Path part = on_one_side(on_one_side(ring, along, box.min.*along, 1), along, box.max.*along, -1);
            part.size() > 2) {
            points_kept_ += part.size();
            kept.push_back(std::move(part));
        }
    }
    points_kept_ += sizeof(Cell);
    return cells_[cell] = std::move(kept);
}

} // namespace burin
