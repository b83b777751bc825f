#pragma once

#include "rasterizer/scene.h"

namespace burin {

/// The area that a filled shape or a gradient shows, within its clip.
Paths visible_area(const Item& item);

/// The area that a stroke shows, within its clip.
Paths stroked_area(const Item& item, Budget& budget);

/// Gathers the fills of one pen, in drawing order, and gives the outline of what each colour paints.
class Welder {
public:
    void add(Paths area, Rgb colour);
    /// White paint: it makes a hole in what came before.
    void erase(const Paths& area);
    bool empty() const { return layers_.empty(); }
    Paths outlines() const;

private:
    struct Layer {
        Paths area;
        std::optional<size_t> shade; ///< Absent for white.
        Box box;
    };

    Paths weld(const std::vector<size_t>& members, size_t shade) const;
    Paths weld_in_halves(const std::vector<size_t>& members, size_t shade, const Box& within) const;

    std::vector<Layer> layers_;
    std::vector<Rgb> shades_; ///< One for all the colours that look alike.
};

} // namespace burin
