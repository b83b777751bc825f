#pragma once

#include "common/geometry/overlay/overlay.h"
#include "rasterizer/scene/scene.h"

namespace burin {

/// Gathers the fills that are to be cut, in drawing order, and gives the outline of what each colour paints.
class Welder {
public:
    /// It covers the fills of its own pen, and if `opaque`, those of the others too.
    void add(Subject subject, Pen pen, Rgb colour, bool opaque);
    /// White paint: it makes a hole in what came before.
    void erase(Subject subject);
    bool empty() const { return subjects_.empty(); }
    /// For each pen, outlines that are each followed by their holes. This uses up the fills.
    PerPen<std::vector<Paths>> take_pieces();

private:
    /// One for all the colours of a pen that look alike.
    struct Shade {
        Pen pen = Pen::Black;
        Rgb colour;
    };

    std::vector<Subject> seen_by(Pen pen) const;
    void add_pieces(std::vector<Border> borders, PerPen<std::vector<Paths>>& pieces) const;

    std::vector<Subject> subjects_;
    std::vector<bool> opaque_;
    std::vector<Shade> shades_;
};

} // namespace burin
