#pragma once

#include "common/geometry/primitives.h"

namespace burin::test {

/// A sheet as a grid of cells, which a beam removes. It shares nothing with the planner's notion of a part.
class Material {
public:
    struct Piece {
        double area = 0;
        Box box;
    };

    Material(Point size, double cell);

    void cut(const Path& path, double beam);
    /// Floods what is left. The first piece is the sheet.
    const std::vector<Piece>& pieces();
    /// Which of the pieces is there, unless it was burnt away.
    std::optional<size_t> piece_at(Point point);

private:
    static constexpr int burnt = -2;
    static constexpr int unseen = -1;

    size_t index_of(Point point) const;
    Point middle_of(size_t index) const;
    void flood_from(size_t start);

    double cell_;
    size_t columns_;
    std::vector<int> cells_;
    std::vector<Piece> pieces_;
};

} // namespace burin::test
