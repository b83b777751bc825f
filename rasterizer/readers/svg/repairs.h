#pragma once

#include "common/geometry/primitives.h"
#include "rasterizer/readers/svg/style.h"

namespace burin::svg {

/// Rewrites what browsers and Inkscape understand, and librsvg does not, into what it does. Names a value that
/// still means nothing, for librsvg would pass over it, or over its whole element, without a word.
class Repairer {
public:
    Repairer(double dpi, Report& report) : dpi_(dpi), report_(report) {}

    /// `viewport` is the size that percentages are of.
    void repair(const Style& style, Point viewport);

private:
    void repair_value(const Style& style, const Declaration& declaration);
    void repair_paint(const Style& style, const Declaration& paint);
    void repair_points(const Style& style, const std::string& points);
    void repair_origin(const Style& style, Point viewport);
    std::optional<Box> simple_box(const Style& style, Point viewport) const;
    void reject(const Style& style, const Declaration& declaration);

    double dpi_;
    Report& report_;
    std::map<std::string, bool> colours_; ///< Whether librsvg knows each.
};

} // namespace burin::svg
