#include "tests/support/material.h"

namespace burin::test {
namespace {

/// Uncut material lies all round the sheet, so that it stays one piece.
constexpr double sheet_rim = 2;

} // namespace

Material::Material(Point size, double cell)
    : cell_(cell), columns_(static_cast<size_t>((size.x + 2 * sheet_rim) / cell)),
      cells_(columns_ * static_cast<size_t>((size.y + 2 * sheet_rim) / cell), unseen) {}

size_t Material::index_of(Point point) const {
    return static_cast<size_t>((point.y + sheet_rim) / cell_) * columns_ +
           static_cast<size_t>((point.x + sheet_rim) / cell_);
}

Point Material::middle_of(size_t index) const {
    const size_t row = index / columns_;
    return {(static_cast<double>(index % columns_) + 0.5) * cell_ - sheet_rim,
            (static_cast<double>(row) + 0.5) * cell_ - sheet_rim};
}

void Material::cut(const Path& path, double beam) {
    pieces_.clear();
    for (size_t i = 1; i < path.size(); ++i) {
        const Box reach = Box::around(path[i - 1], path[i]).grown(beam / 2);
        const size_t across = index_of({reach.max.x, reach.min.y}) - index_of(reach.min);
        for (size_t row = index_of(reach.min); row <= index_of(reach.max); row += columns_)
            for (size_t index = row; index <= row + across; ++index)
                if (distance_to_segment(middle_of(index), path[i - 1], path[i]) <= beam / 2)
                    cells_.at(index) = burnt;
    }
}

void Material::flood_from(size_t start) {
    const auto label = static_cast<int>(pieces_.size());
    Piece& piece = pieces_.emplace_back();
    const auto is_unseen = [&](size_t index) { return index < cells_.size() && cells_[index] == unseen; };
    for (std::vector<size_t> waiting{start}; !waiting.empty();) {
        size_t first = waiting.back();
        waiting.pop_back();
        if (!is_unseen(first))
            continue;
        while (is_unseen(first - 1))
            --first;
        size_t end = first;
        for (; is_unseen(end); ++end) {
            cells_[end] = label;
            for (const size_t beside : {end - columns_, end + columns_})
                if (is_unseen(beside) && (end == first || !is_unseen(beside - 1)))
                    waiting.push_back(beside);
        }
        piece.area += static_cast<double>(end - first) * cell_ * cell_;
        piece.box.add(Box::around(middle_of(first), middle_of(end - 1)).grown(cell_ / 2));
    }
}

const std::vector<Material::Piece>& Material::pieces() {
    if (pieces_.empty()) {
        for (int& cell : cells_)
            cell = cell == burnt ? burnt : unseen;
        for (size_t index = 0; index < cells_.size(); ++index)
            if (cells_[index] == unseen)
                flood_from(index);
    }
    return pieces_;
}

std::optional<size_t> Material::piece_at(Point point) {
    pieces();
    const int label = cells_.at(index_of(point));
    return label == burnt ? std::nullopt : std::optional(static_cast<size_t>(label));
}

} // namespace burin::test
