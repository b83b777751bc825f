#include "filters/plan/cutting/kerf.h"

#include "common/geometry/polygons.h"
#include "common/messages/text.h"
#include "filters/plan/cutting/overlaps.h"

#include <set>

namespace burin {
namespace {

/// Moving the edge back restores every feature but one that was narrower than the kerf.
bool loses_detail(const Paths& before, const Paths& after, double moved) {
    const Paths restored = offset(after, -moved);
    const Paths lost = moved > 0 ? difference(restored, before) : difference(before, restored);
    return std::ranges::any_of(pieces_of(lost), [&](const Paths& piece) {
        constexpr double rounding = 0.005;
        return size_of(piece) > moved * moved && size_of(piece) > rounding * length(piece);
    });
}

constexpr double on_the_line = 0.03;

struct Line {
    Path path;
    Box box = bounds(path);
};

/// Puts what `change` makes of each line that meets `area` in its place. One long cut may pass thousands of holes.
template <typename Change>
void change_within(std::vector<Line>& lines, const Box& area, Change change) {
    for (Line& line : std::exchange(lines, {})) {
        if (!line.box.meets(area))
            lines.push_back(std::move(line));
        else
            for (Path& path : change(std::move(line.path)))
                lines.push_back({std::move(path)});
    }
}

Paths segments_meeting(const Paths& paths, const Box& area) {
    PathPieces pieces;
    for (const Path& path : paths)
        for (size_t i = 1; i < path.size(); ++i)
            if (Box::around(path[i - 1], path[i]).meets(area))
                pieces.keep(path[i - 1], path[i]);
    return pieces.take();
}

/// What is still to be cut as drawn, and the rings that take the place of the rest, for each cut.
struct Rework {
    std::vector<std::vector<Line>> rest;
    std::vector<Paths> rings;
};

/// A line that ended on the outline must reach it again.
void reach_out(Path& line, const Segments& before, const Segments& after, double by) {
    const auto nearest = [](const Segments& lines, Point end, double margin) {
        std::vector<size_t> near;
        lines.index.meeting(Box{end, end}.grown(margin), near);
        std::optional<Point> best;
        for (const size_t k : near) {
            const Segment& side = lines.all[k];
            if (const Point point = between(side.a, side.b, nearest_along(end, side.a, side.b));
                distance(point, end) <= (best ? distance(*best, end) : margin))
                best = point;
        }
        return best;
    };
    const auto straight_on = [&](Point from, Point end) {
        const Point far = end + unit(end - from) * (3 * by);
        std::vector<size_t> near;
        after.index.meeting(Box::around(end, far), near);
        std::optional<Point> best;
        for (const size_t k : near)
            if (const auto along = crossing(end, best.value_or(far), after.all[k].a, after.all[k].b))
                best = between(end, best.value_or(far), *along);
        return best ? best : nearest(after, end, 3 * by);
    };
    for (int end = 0; end < 2; ++end, std::ranges::reverse(line))
        if (line.size() > 1 && line.back() != line[line.size() - 2] && nearest(before, line.back(), on_the_line))
            if (const auto point = straight_on(line[line.size() - 2], line.back()))
                line.push_back(*point);
}

void move_outline(const Cluster& cluster, const Parts& parts, const std::vector<Cut>& cuts, const Paths& moved,
                  double by, Rework& work) {
    const Face& outline = parts.outline(cluster);
    if (!outline.web) {
        work.rest[outline.edge[0]].clear();
        work.rings[outline.edge[0]] = moved;
        return;
    }
    const Segments along(Paths{outline.ring});
    const Box around = bounds(outline.ring).grown(2 * on_the_line);
    PerPen<Paths> taken;
    PerPen<size_t> first;
    for (const size_t cut : outline.edge) {
        const Pen pen = cuts[cut].pen;
        first[pen] = taken[pen].empty() ? cut : first[pen];
        change_within(work.rest[cut], around, [&](const Path& path) {
            Paths rest = without_stretches(path, along, on_the_line);
            const Segments left(segments_meeting(rest, around));
            for (const Path& near : segments_meeting({path}, around))
                std::ranges::move(without_stretches(near, left, 1e-6), std::back_inserter(taken[pen]));
            return rest;
        });
    }
    // Each pen cuts as much of the new outline, and as often, as it did of the old.
    const bool one_pen = std::ranges::count_if(taken.values, std::not_fn(&Paths::empty)) == 1;
    for (const Pen pen : all_pens) {
        const double times = length(taken[pen]) / length(outline.ring);
        Paths& rings = work.rings[first[pen]];
        if (times > 0 && (one_pen || times > 0.98)) {
            for (int64_t time = 0; time < std::max<int64_t>(1, std::llround(times)); ++time)
                rings.insert(rings.end(), moved.begin(), moved.end());
        } else if (times > 0) {
            const Region share(thickened(taken[pen], 1.5 * std::abs(by)), FillRule::NonZero);
            for (const Path& ring : moved)
                std::ranges::move(share.inside(ring, 0), std::back_inserter(rings));
        }
    }
    if (by <= 0)
        return;
    if (cluster.pieces.size() == 1) {
        // A line that overshoots a corner would nick the part there.
        const Region margin(difference(moved, filled({outline.ring}, FillRule::NonZero)), FillRule::NonZero);
        for (const size_t cut : outline.edge)
            change_within(work.rest[cut], bounds(moved), [&](const Path& path) { return margin.outside(path, 0); });
        return;
    }
    const Segments after(moved);
    std::set<size_t> dividers;
    for (const size_t piece : cluster.pieces)
        dividers.insert(parts.areas[piece].face.edge.begin(), parts.areas[piece].face.edge.end());
    for (const size_t cut : dividers)
        change_within(work.rest[cut], around, [&](Path line) {
            reach_out(line, along, after, by);
            return Paths{std::move(line)};
        });
}

/// Where kept material is on both sides of a line, or of a gap that is narrower than the beam.
std::optional<Point> find_crowding(const Parts& parts, double kerf) {
    const auto is_kept = [&](const Cluster& cluster) { return cluster.is_part() == (kerf > 0); };
    Paths outlines;
    for (const Cluster& cluster : parts.clusters) {
        if (is_kept(cluster) && cluster.pieces.size() > 1)
            return parts.areas[cluster.outline].box.centre();
        outlines.push_back(parts.outline(cluster).ring);
    }
    const Segments sides(outlines);
    const double least = std::abs(kerf) - 0.005;
    std::vector<size_t> near;
    for (const Segment& side : sides.all) {
        sides.index.meeting(side.box().grown(least), near);
        for (const size_t k : near) {
            const Segment& other = sides.all[k];
            const Cluster& deeper =
                parts.clusters[parts.clusters[side.cut].depth >= parts.clusters[other.cut].depth ? side.cut
                                                                                                 : other.cut];
            if (other.cut != side.cut && is_kept(deeper) && distance_to_segment(side.a, other.a, other.b) < least)
                return side.a;
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<Cut> allow_for_kerf(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings,
                                Report& report) {
    const double kerf = settings.plan.kerf;
    Rework work{{}, std::vector<Paths>(cuts.size())};
    for (const Cut& cut : cuts)
        work.rest.push_back({Line{cut.path}});
    std::vector<bool> on_edge(cuts.size());
    std::vector<Point> losses;
    for (const Cluster& cluster : parts.clusters) {
        const Face& edge = parts.outline(cluster);
        if (edge.rough) {
            for (const size_t cut : edge.edge)
                on_edge[cut] = true;
            continue;
        }
        const Paths area = filled({edge.ring}, FillRule::NonZero);
        if (area.empty())
            continue;
        const double by = cluster.is_part() ? kerf / 2 : -kerf / 2;
        const Paths moved = offset(area, by);
        if (moved.empty() || loses_detail(area, moved, by))
            losses.push_back(bounds(area).centre());
        move_outline(cluster, parts, cuts, moved, by, work);
        for (const size_t piece : cluster.pieces)
            for (const size_t cut : parts.areas[piece].face.edge)
                on_edge[cut] = true;
    }
    std::vector<Cut> result;
    size_t open = 0;
    for (size_t cut = 0; cut < cuts.size(); ++cut) {
        open += on_edge[cut] || cuts[cut].settings(settings).scores ? 0 : 1;
        for (Line& line : work.rest[cut])
            result.push_back({cuts[cut].pen, std::move(line.path)});
        for (Path& ring : work.rings[cut])
            result.push_back({cuts[cut].pen, std::move(ring)});
    }
    if (!losses.empty())
        report.doubt("kerf-loses-detail"_code,
                     "With Kerf={}, a hole or slot narrower than the kerf vanishes from {}, the first near {}. "
                     "Widen it, or draw it as a single line.",
                     decimal(kerf, 3), counted(losses.size(), "shape"), spoken_place(losses[0].x, losses[0].y));
    if (open > 0)
        report.warn("kerf-open-lines"_code, "Kerf does not move {}: only a closed path has an inside.",
                    counted(open, "open line"));
    if (const auto place = find_crowding(parts, kerf))
        report.doubt("kerf-shared-edge"_code,
                     "Some parts share an edge, or nearly, so with Kerf each cuts into the other; the first are "
                     "near {}. Leave at least {} mm between them.",
                     spoken_place(place->x, place->y), decimal(std::abs(kerf), 3));
    return result;
}

} // namespace burin
