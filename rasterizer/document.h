#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// Reads the chosen pages of a PDF, PostScript, EPS, SVG, SVGZ, DXF, PNG or JPEG file, told apart by content.
/// A file that can only be read in part is refused.
Document read_document(std::string_view bytes, const ReaderSettings& settings, Report& report);

} // namespace burin
