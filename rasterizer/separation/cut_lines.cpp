#include "rasterizer/separation/cut_lines.h"

#include <numeric>

namespace burin {
namespace {

Paths keep_inside(const Paths& lines, const Region& region) {
    Paths kept;
    for (const Path& line : lines)
        std::ranges::move(region.inside(line, edge_slack), std::back_inserter(kept));
    return kept;
}

} // namespace

Paths dashes_of(const Path& path, const Stroke& stroke, Budget& budget) {
    if (stroke.dashes.empty() || stroke.pen.determinant() == 0)
        return {path};
    const Affine to_user = stroke.pen.inverse();
    const std::vector<double>& dashes = stroke.dashes;
    const double period = 2 * std::accumulate(dashes.begin(), dashes.end(), 0.0);
    budget.add_points(2 * length(transformed(path, to_user)) / period * static_cast<double>(dashes.size()));

    size_t dash = 0;
    double left = dashes[0] - std::fmod(std::fmod(stroke.dash_phase, period) + period, period);
    PathPieces pieces;
    for (size_t i = 1; i < path.size(); ++i) {
        const double span = norm(to_user.direction(path[i] - path[i - 1]));
        Point from = path[i - 1];
        for (double done = 0; span - done > 1e-9 * span;) {
            while (left <= 1e-9 * period)
                left += dashes[++dash % dashes.size()];
            const double step = std::min(left, span - done);
            done += step;
            left -= step;
            const Point to = span - done > 1e-9 * span ? between(path[i - 1], path[i], done / span) : path[i];
            if (dash % 2 == 0)
                pieces.keep(from, to);
            from = to;
        }
    }
    return pieces.take();
}

Paths clipped(Paths lines, const Clip& clip) {
    const Box extent = bounds(lines);
    if (!clip.box.grown(edge_slack).meets(extent))
        return {};
    if (!clip.box.grown(edge_slack).contains(extent))
        lines = keep_inside(lines, Region({outline(clip.box.common(extent.grown(1)))}, FillRule::NonZero));
    for (const ClipShape* shape = clip.shapes.get(); shape != nullptr; shape = shape->outer.get())
        lines = keep_inside(lines, shape->region);
    return lines;
}

} // namespace burin
