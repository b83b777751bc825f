#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"
#include "rasterizer/scene/scene.h"

namespace burin {

/// Gives every item of a page to a pen, and divides them into lines to cut and areas to engrave.
/// Whatever is visible but left out, other than on request, is reported.
Artwork separate(Scene scene, const ReaderSettings& settings, const std::shared_ptr<Budget>& budget,
                 Report& report);

} // namespace burin
