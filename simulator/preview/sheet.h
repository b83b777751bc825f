#pragma once

#include "simulator/preview/canvas.h"
#include "simulator/preview/preview.h"

namespace burin {

Point sheet_size(const PreviewJob& job);

/// The work with rulers on the left; the whole bed, the legend and the warnings on the right.
void draw_sheet(Canvas& canvas, const PreviewJob& job, size_t file);

} // namespace burin
