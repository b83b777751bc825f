#pragma once

#include "rasterizer/formats/readers.h"

#include <functional>

class PDFDoc;

namespace burin::pdf {

/// Gives the items on the layers that the user has named to their pens. Poppler does not tell a device which
/// layer it is drawing, so `read_again` draws the page with each one hidden, and what is missing was on it.
void assign_layers(PDFDoc& document, Scene& scene, const Reading& reading,
                   const std::function<Scene()>& read_again);

} // namespace burin::pdf
