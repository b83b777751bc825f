#pragma once

#include "common/geometry/primitives.h"
#include "rasterizer/readers/svg/style.h"

namespace burin::svg {

/// A user coordinate system.
struct Space {
    Affine to_page;
    Point viewport; ///< The size that percentages are of.
};

/// An element at one of the places where it is drawn.
struct Element : Style {
    const Element* caller = nullptr;  ///< What it is drawn for: its parent, or the element that links to it.
    const Element* context = nullptr; ///< The `use`, or the shape with markers, that `context-fill` means.
    size_t depth = 0;
    Affine transform; ///< From its own space to the one that it stands in.
    Space space;
    double dpi = 0;
    double font_size = 12; ///< librsvg's, until something sets it.

    std::string_view name() const { return svg_name(element); }
    bool is_shape() const;
    bool is_visible() const;
    /// Whether a property is there, and other than `none`.
    bool has(std::string_view property) const { return !own(property).empty() && own(property) != "none"; }
    /// Its `fill` or `stroke`, with a context's paint in the place of `context-fill` and `context-stroke`.
    const std::string& paint(std::string_view property) const;

    /// In user units. A percentage is of `whole`, or else of the viewport's diagonal over √2.
    std::optional<double> length(std::string_view text, std::optional<double> whole = {}) const;
    Point point(std::string_view x, std::string_view y, Point otherwise = {}) const;
    /// From x, y, width and height.
    Box rectangle(Point otherwise = {}) const;
    /// From the space within, by its viewBox and preserveAspectRatio, to the one that `port` is in.
    Space fitted_to(const Box& port) const;
    /// Its transform about its transform-origin, which is placed within `box`. Absent if either is unusable.
    std::optional<Affine> transform_within(const Box& box) const;
};

} // namespace burin::svg
