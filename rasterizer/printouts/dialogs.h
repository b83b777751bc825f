#pragma once

#include "rasterizer/formats/readers.h"
#include "rasterizer/viewer.h"

namespace burin {

/// Undoes what a print dialog has done to a page, where the file shows that plainly, and doubts the rest.
void undo_printing(Scene& scene, const Viewer& viewer, const DocumentFacts& facts, const Reading& reading);

} // namespace burin
