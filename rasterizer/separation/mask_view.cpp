#include "rasterizer/separation/mask_view.h"

#include "rasterizer/scene/painter.h"

namespace burin {
namespace {

constexpr int patch_side = 256;

} // namespace

MaskView::Patch MaskView::draw(const Place& place) const {
    const auto [cell, column, row] = place;
    const Point corner = Point{static_cast<double>(column), static_cast<double>(row)} * patch_side - Point{1, 1};
    Tile tile(0, 0, patch_side + 4, patch_side + 2);
    Painter(Affine::scale(1 / cell, 1 / cell).then(Affine::shift(corner * -1)), std::nullopt)
        .paint_mask(*mask_, tile);
    if (const auto hidden = static_cast<size_t>(std::ranges::count(tile.values, 0));
        hidden % tile.values.size() == 0)
        return {hidden == 0};
    Patch patch;
    for (int y = 0; y < patch_side; ++y)
        for (int x = 0; x < patch_side; ++x) {
            const auto three = [&](const uint8_t* values) { return values[0] | values[1] | values[2]; };
            patch.push_back((three(tile.at(x, y)) | three(tile.at(x, y + 1)) | three(tile.at(x, y + 2))) != 0);
        }
    return patch;
}

bool MaskView::shows(Point point, double cell) {
    constexpr size_t most_patches = 20'000;
    const Point at = point * (1 / cell);
    const Point patch{std::floor(at.x / patch_side), std::floor(at.y / patch_side)};
    if (const Place place{cell, patch.x, patch.y}; place != latest_.first) {
        if (patches_.size() > most_patches)
            patches_.clear();
        Patch& found = patches_[place];
        if (found.empty())
            found = draw(place);
        latest_ = {place, &found};
    }
    const Patch& cells = *latest_.second;
    const auto within = [](double offset) {
        return static_cast<size_t>(std::clamp(offset, 0.0, patch_side - 1.0));
    };
    return cells[cells.size() == 1
                     ? 0
                     : within(at.y - patch.y * patch_side) * patch_side + within(at.x - patch.x * patch_side)];
}

Paths MaskView::visible(const Paths& lines) {
    constexpr double most_cells = 5000;
    const Box size = bounds(lines);
    double cell = 0.05;
    while (std::max(size.width(), size.height()) > cell * most_cells)
        cell *= 2;
    Paths kept;
    for (const Path& line : lines) {
        PathPieces pieces;
        for (size_t i = 1; i < line.size(); ++i) {
            const int steps = static_cast<int>(distance(line[i - 1], line[i]) / cell) + 1;
            const auto at = [&](double step) {
                return step < steps ? between(line[i - 1], line[i], step / steps) : line[i];
            };
            int shown_from = 0;
            for (int step = 0; step <= steps; ++step) {
                if (step == steps || !shows(at(step + 0.5), cell)) {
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
