#pragma once

#include "common/messages/notice.h"
#include "rasterizer/separation/marks.h"

// Options that change what becomes of some marks of a page, and leave the others as they are.
namespace burin {

struct Division {
    const Marks& all;
    const Marks& engraved; ///< Or left out by Engrave=False.
    const ReaderSettings& settings;
};

/// A pen that nothing on the page uses, and that no option has given anything.
std::optional<Pen> spare_pen(const PerPen<bool>& used, const ReaderSettings& settings);

/// Has the engraved strokes `lines` cut.
Cure cure_to_cut(const Marks& lines, const Division& page);
/// Stops the engraving of `unwanted`. `cut` are marks that another cure takes out of the engraving. Empty if no
/// option tells them from the rest.
Cure cure_to_leave_out(const Marks& unwanted, const Division& page, const Marks& cut = {});
/// Puts just these marks in Cut mode. Empty if no option tells them from the rest.
Cure cure_to_outline(const Marks& fills, const Division& page);

/// The least CutWidth, in hundredths of a mm, that takes a stroke this wide.
std::string cut_width_for(double width);

} // namespace burin
