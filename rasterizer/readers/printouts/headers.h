#pragma once

#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/viewer.h"

// The lines that an app adds around a drawing, and that its author did not draw.
namespace burin {

/// Whether these words are the stamp of a CAD program's student licence, and are to be left out. Tells the user so.
bool drops_licence_stamp(std::string_view words, const Reading& reading);

/// Finds a browser's headers and footers, or a licence stamp, and does with them what the Headers option says.
/// Returns whether the page has a browser's.
bool handle_headers(Scene& scene, const Viewer& viewer, const DocumentFacts& facts, const Reading& reading);

} // namespace burin
