#pragma once

#include "rasterizer/readers/readers.h"

namespace burin {

/// Okular prints through poppler, which centres each page on the paper, and may turn and shrink it to fit. Its
/// PostScript says exactly how. This finds the author's page again.
void undo_fitting(std::string_view program, Scene& scene, const Reading& reading);

} // namespace burin
