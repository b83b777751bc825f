#pragma once

#include "common/messages/report.h"
#include "rasterizer/separation/marks.h"

// Finding the cut lines of a page whose author drew no hairlines.
namespace burin {

/// Strokes of about one width that look like the outlines of parts.
struct LineWork {
    Marks lines;
    double width = 0;   ///< Of the widest.
    Marks shading;      ///< The fills of the parts, which only show what is material.
    bool plain = false; ///< Whether it is sure enough to be cut unasked.
};

/// Looks at the thinnest of these marks' strokes. Absent if they are only a trimming on an engraving.
std::optional<LineWork> find_line_work(const Marks& marks);

/// Whether the fill is OpenSCAD's kind: pale grey, within an outline.
bool is_grey_shading(const Item& fill);

/// The widest stroke that pens in Auto mode cut on this page. Under CutWidth=Auto this may find outlines, and then
/// takes their shading off the page and out of `marks`.
double choose_cut_width(Marks& marks, const ReaderSettings& settings, Report& report);

} // namespace burin
