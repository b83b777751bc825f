#pragma once

#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/svg/style.h"

namespace burin::svg {

/// How large an SVG file's drawing is.
struct Sizing {
    double dpi = 0;            ///< The size of a px, as the author's program meant it.
    std::string reason;        ///< For that: "Inkscape uses".
    std::string creator;       ///< Empty if the file does not say.
    std::optional<Point> size; ///< In px. Absent if the file gives neither a size nor a viewBox.
    Point viewport;            ///< The same in the root's own units, or room enough.
    bool page_in_px = true;
    bool drawing_in_px = true;
    bool like_illustrator = false;
    std::vector<Box> pages; ///< Inkscape's, in px; none unless there are several.
};

Sizing size_of(const Style& root, const std::vector<xmlNode*>& elements, const ReadSettings& settings);

/// Says which size of px was assumed, and doubts it where the drawing's measures suit another.
void judge_px(const Sizing& sizing, const Scene& scene, Report& report);

} // namespace burin::svg
