#pragma once

#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/viewer.h"

namespace burin {

/// Undoes what a print dialog has done to a page, where the file shows that plainly, and doubts the rest.
void undo_printing(Scene& scene, const Viewer& viewer, const DocumentFacts& facts, const Reading& reading);

} // namespace burin
