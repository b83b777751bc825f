#pragma once

#include "common/artwork.h"
#include "common/report.h"

namespace burin {

/// A stamp or an inverted engraving burns the background, so it needs an edge: that of the engraving, or of the
/// stamp around it. `rim` is around the drawing's cuts.
void frame_negative(Artwork& artwork, const Box& rim, const ReaderSettings& settings, Report& report);

} // namespace burin
