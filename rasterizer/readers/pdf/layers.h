#pragma once

#include "rasterizer/readers/readers.h"

#include <functional>

class PDFDoc;

namespace burin::pdf {

/// Gives the items on the optional content groups that the user has named to their pens.
void assign_layers(PDFDoc& document, Scene& scene, const Reading& reading,
                   const std::function<Scene(const Reading&)>& read_again);

} // namespace burin::pdf
