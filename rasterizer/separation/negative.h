#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// A stamp or an inverted engraving burns the background, so it needs an edge: that of the engraving, or of the
/// stamp around it. A pass burns none that the whole drawing would not.
void frame_negative(Artwork& artwork, const ReaderSettings& settings, Report& report);

} // namespace burin
