#include "filters/plan/cutting/kerf.h"

#include "common/geometry/polygons.h"
#include "common/messages/text.h"
#include "filters/plan/cutting/overlaps.h"

#include <set>

namespace burin {
namespace {

/// Whether what the kerf fills in is only a shallow dent, or the tip of a crack that narrows to nothing, as at the
/// top of a heart. No beam can follow such a crack to its end. A slot has parallel sides, and a neck has two
/// mouths.
bool is_only_a_tip(const Paths& lost, const Segments& drawn, double kerf) {
    // A wedge fills half of the rectangle around it, and a slot all. The depths are those of cusps in lettering.
    constexpr double most_filled = 0.6;
    constexpr double shallow = 2;
    constexpr double deepest = 25;
    const Paths mouths = without_stretches(lost[0], drawn, 0.002);
    if (lost.size() > 1 || mouths.size() != 1)
        return false;
    const Point middle = between(mouths[0].front(), mouths[0].back(), 0.5);
    double depth = 0;
    for (const Point point : lost[0])
        depth = std::max(depth, distance(point, middle));
    return depth <= shallow * kerf ||
           (depth <= deepest * kerf &&
            size_of(lost) <= most_filled * depth * distance(mouths[0].front(), mouths[0].back()));
}

/// Moving the edge back restores every feature but one that was narrower than the kerf.
bool loses_detail(const Paths& before, const Paths& after, double moved) {
    const Paths restored = offset(after, -moved);
    const Paths lost = moved > 0 ? difference(restored, before) : difference(before, restored);
    return std::ranges::any_of(pieces_of(lost), [&](const Paths& piece) {
        constexpr double rounding = 0.005;
        return size_of(piece) > moved * moved && size_of(piece) > rounding * length(piece) &&
               !is_only_a_tip(piece, Segments(before), 2 * std::abs(moved));
    });
}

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

/// Puts the moved outlines in the place of the lines that they were drawn with.
class OutlineMover {
public:
    OutlineMover(const std::vector<Cut>& cuts, const Parts& parts)
        : cuts_(cuts), parts_(parts), rings_(cuts.size()) {
        for (const Cut& cut : cuts)
            rest_.push_back({Line{cut.path}});
    }

    void move(const Cluster& cluster, const Paths& moved, double by) {
        const Face& outline = parts_.outline(cluster);
        if (!outline.component) {
            rest_[outline.edge[0]].clear();
            rings_[outline.edge[0]] = moved;
            return;
        }
        // The moved outline does not enter a narrow crack between two pieces, so the lines there must stay.
        const bool divided = cluster.pieces.size() > 1 && by > 0;
        const Segments replaced(divided ? offset(moved, -by) : Paths{outline.ring});
        share_out(outline, take_lines(outline, replaced), moved, by);
        if (divided)
            lengthen_dividers(cluster, replaced, moved, by);
        else if (by > 0)
            trim_overshoots(outline, moved);
    }

    std::vector<Cut> take_cuts() {
        std::vector<Cut> result;
        for (size_t cut = 0; cut < cuts_.size(); ++cut) {
            for (Line& line : rest_[cut])
                result.push_back({cuts_[cut].pen, std::move(line.path)});
            for (Path& ring : rings_[cut])
                result.push_back({cuts_[cut].pen, std::move(ring)});
        }
        return result;
    }

private:
    /// Takes what runs along `replaced` out of the cuts of an outline.
    PerPen<Paths> take_lines(const Face& outline, const Segments& replaced) {
        const Box around = outline.box.grown(2 * touching);
        PerPen<Paths> taken;
        for (const size_t cut : outline.edge)
            change_within(rest_[cut], around, [&](const Path& path) {
                Paths rest = without_stretches(path, replaced, touching);
                const Segments left(segments_meeting(rest, around));
                for (const Path& near : segments_meeting({path}, around))
                    std::ranges::move(without_stretches(near, left, 1e-6),
                                      std::back_inserter(taken[cuts_[cut].pen]));
                return rest;
            });
        return taken;
    }

    /// Each pen cuts as much of the new outline, and as often, as it did of the old. The tabs stay uncut.
    void share_out(const Face& outline, const PerPen<Paths>& taken, Paths moved, double by) {
        const double beyond = 1.5 * std::abs(by) + touching;
        const double drawn = length(outline.ring) - length(outline.tabs);
        if (!outline.tabs.empty()) {
            const Region tabs(thickened(outline.tabs, beyond, {}, {Join::Bevel}), FillRule::NonZero);
            for (const Path& ring : std::exchange(moved, {}))
                std::ranges::move(tabs.outside(ring, 0), std::back_inserter(moved));
        }
        const bool one_pen = std::ranges::count_if(taken.values, std::not_fn(&Paths::empty)) == 1;
        for (const Pen pen : all_pens) {
            if (taken[pen].empty())
                continue;
            Paths& rings =
                rings_[*std::ranges::find(outline.edge, pen, [&](size_t cut) { return cuts_[cut].pen; })];
            if (const double times = length(taken[pen]) / drawn; one_pen || times > 0.98) {
                for (int64_t time = 0; time < std::max<int64_t>(1, std::llround(times)); ++time)
                    rings.insert(rings.end(), moved.begin(), moved.end());
            } else {
                const Region share(thickened(taken[pen], beyond), FillRule::NonZero);
                for (const Path& ring : moved)
                    std::ranges::move(share.inside(ring, 0), std::back_inserter(rings));
            }
        }
    }

    /// A line that overshoots a corner would nick the part there.
    void trim_overshoots(const Face& outline, const Paths& moved) {
        const Region margin(difference(moved, filled({outline.ring}, FillRule::NonZero)), FillRule::NonZero);
        for (const size_t cut : outline.edge)
            change_within(rest_[cut], bounds(moved), [&](const Path& path) { return margin.outside(path, 0); });
    }

    /// A line that ended on the outline must reach it again.
    void lengthen_dividers(const Cluster& cluster, const Segments& before, const Paths& moved, double by) {
        const Segments after(moved);
        std::set<size_t> dividers;
        for (const size_t piece : cluster.pieces)
            dividers.insert(parts_.faces[piece].edge.begin(), parts_.faces[piece].edge.end());
        for (const size_t cut : dividers)
            change_within(rest_[cut], bounds(moved), [&](Path line) {
                for (int end = 0; end < 2; ++end, std::ranges::reverse(line))
                    if (line.size() > 1 && line.back() != line[line.size() - 2] &&
                        before.nearest(line.back(), 2 * touching))
                        lengthen(line, after, 3 * by + 2 * touching);
                return Paths{std::move(line)};
            });
    }

    /// Straight on if it can be, or else the shortest way.
    static void lengthen(Path& line, const Segments& to, double most) {
        const Point end = line.back();
        const Point far = end + unit(end - line[line.size() - 2]) * most;
        std::vector<size_t> near;
        to.index.meeting(Box::around(end, far), near);
        std::optional<Point> best;
        for (const size_t k : near)
            if (const auto along = crossing(end, best.value_or(far), to.all[k].a, to.all[k].b))
                best = between(end, best.value_or(far), *along);
        if (const auto point = best ? best : to.nearest(end, most))
            line.push_back(*point);
    }

    const std::vector<Cut>& cuts_;
    const Parts& parts_;
    std::vector<std::vector<Line>> rest_; ///< For each cut, what is still to be cut as drawn.
    std::vector<Paths> rings_;            ///< For each cut, the outlines that take the place of the rest.
};

/// A point on a line between two pieces of a cluster.
Point point_between(const Parts& parts, const Cluster& cluster) {
    const Path& ring = parts.faces[cluster.pieces.back()].ring;
    for (size_t i = 1; i < ring.size(); ++i)
        if (const Point middle = between(ring[i - 1], ring[i], 0.5);
            parts.outline(cluster).region().locate(middle, touching) == Region::Side::Inside)
            return middle;
    return ring[0];
}

/// Where kept material is on both sides of a line, or of a gap that is narrower than the beam.
std::optional<Point> find_crowding(const Parts& parts, double kerf) {
    const auto is_kept = [&](const Cluster& cluster) { return cluster.is_part() == (kerf > 0); };
    Paths outlines;
    for (const Cluster& cluster : parts.clusters) {
        if (is_kept(cluster) && cluster.pieces.size() > 1)
            return point_between(parts, cluster);
        outlines.push_back(parts.outline(cluster).ring);
    }
    const Segments sides(outlines);
    const double least = std::abs(kerf) - 0.005;
    std::vector<size_t> near;
    for (const Segment& side : sides.all) {
        sides.index.meeting(side.box().grown(least), near);
        for (const size_t k : near) {
            const Segment& other = sides.all[k];
            const Cluster& one = parts.clusters[side.path];
            const Cluster& two = parts.clusters[other.path];
            const std::optional<size_t> component = parts.outline(one).component;
            const bool touch = component && component == parts.outline(two).component;
            if (other.path != side.path && (touch || is_kept(one.depth >= two.depth ? one : two)) &&
                distance_to_segment(side.a, other.a, other.b) < least)
                return side.a;
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<Cut> allow_for_kerf(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings,
                                Report& report) {
    const double kerf = settings.plan.kerf;
    OutlineMover mover(cuts, parts);
    std::vector<bool> on_edge(cuts.size());
    std::vector<Point> losses;
    for (const Cluster& cluster : parts.clusters) {
        const Face& edge = parts.outline(cluster);
        if (edge.dense) {
            for (const size_t cut : edge.edge)
                on_edge[cut] = true;
            continue;
        }
        const Paths area = filled({edge.ring}, FillRule::NonZero);
        if (area.empty())
            continue;
        const double by = cluster.is_part() ? kerf / 2 : -kerf / 2;
        const Paths moved = offset(area, by);
        if (moved.empty() || (cluster.pieces.size() == 1 && loses_detail(area, moved, by)))
            losses.push_back(bounds(area).centre());
        mover.move(cluster, moved, by);
        for (const size_t piece : cluster.pieces)
            for (const size_t cut : parts.faces[piece].edge)
                on_edge[cut] = true;
    }
    size_t open = 0;
    for (size_t cut = 0; cut < cuts.size(); ++cut)
        open += on_edge[cut] || cuts[cut].settings(settings).scores ? 0 : 1;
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
    return mover.take_cuts();
}

} // namespace burin
