#include "rasterizer/separation/cut_lines.h"

#include "rasterizer/painter.h"

#include <numeric>

namespace burin {
namespace {

Paths keep_inside(const Paths& lines, const Region& region) {
    Paths kept;
    for (const Path& line : lines)
        std::ranges::move(region.inside(line, edge_slack), std::back_inserter(kept));
    return kept;
}

/// Where a mask lets anything through, as a coarse picture.
class MaskView {
public:
    MaskView(const Mask& mask, const Box& area)
        : cell_(std::max({0.05, area.width() / most_cells, area.height() / most_cells})),
          to_cells_(Affine::shift(area.grown(2 * cell_).min * -1).then(Affine::scale(1 / cell_, 1 / cell_))),
          tile_(0, 0, static_cast<int>(area.width() / cell_) + 5, static_cast<int>(area.height() / cell_) + 5) {
        Painter(to_cells_, std::nullopt).paint_mask(mask, tile_);
    }

    double cell() const { return cell_; }

    /// The neighbours count too, so that a line along the mask's own edge survives.
    bool shows(Point point) {
        const Point at = to_cells_(point);
        for (int y = static_cast<int>(at.y) - 1; y <= static_cast<int>(at.y) + 1; ++y)
            for (int x = static_cast<int>(at.x) - 1; x <= static_cast<int>(at.x) + 1; ++x)
                if (*tile_.at(x, y) != 0)
                    return true;
        return false;
    }

private:
    static constexpr double most_cells = 4000;

    double cell_;
    Affine to_cells_;
    Tile tile_;
};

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

Paths masked(const Paths& lines, const Mask& mask) {
    if (lines.empty())
        return {};
    MaskView view(mask, bounds(lines));
    Paths kept;
    for (const Path& line : lines) {
        PathPieces pieces;
        for (size_t i = 1; i < line.size(); ++i) {
            const int steps = static_cast<int>(distance(line[i - 1], line[i]) / view.cell()) + 1;
            const auto at = [&](double step) {
                return step < steps ? between(line[i - 1], line[i], step / steps) : line[i];
            };
            int shown_from = 0;
            for (int step = 0; step <= steps; ++step) {
                if (step == steps || !view.shows(at(step + 0.5))) {
                    pieces.keep(at(shown_from), at(step));
                    shown_from = step + 1;
                }
            }
        }
        std::ranges::move(pieces.take(), std::back_inserter(kept));
    }
    return kept;
}

} // namespace burin
