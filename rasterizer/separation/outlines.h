#pragma once

#include "rasterizer/scene.h"

namespace burin {

/// The area that a filled shape or a gradient shows, within its clip.
Paths visible_area(const Item& item);

/// Gathers the fills of one pen, in drawing order, and gives the outline of what they paint together.
class Welder {
public:
    void add(Paths area) { layers_.push_back({std::move(area), true}); }
    /// White paint: it makes a hole in what came before.
    void erase(const Paths& area);
    bool empty() const { return layers_.empty(); }
    Paths outlines() const;

private:
    struct Layer {
        Paths area;
        bool adds;
    };

    Paths weld(const std::vector<size_t>& members) const;

    std::vector<Layer> layers_;
};

} // namespace burin
