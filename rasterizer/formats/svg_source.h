#pragma once

#include "rasterizer/formats/readers.h"

namespace burin {

/// An SVG file made ready for librsvg.
struct SvgSource {
    std::string xml;           ///< UTF-8, with entities expanded.
    double dpi = 0;            ///< The size of a px, as the author's program meant it.
    std::optional<Point> size; ///< In px. Absent if the file gives neither a size nor a viewBox.
};

/// Parses the file, settles its size, and reports what librsvg would leave out without a word.
SvgSource prepare_svg(std::string_view bytes, const Reading& reading);

} // namespace burin
