#pragma once

#include "common/job/artwork.h"
#include "rasterizer/scene/scene.h"

namespace burin {

/// Renders and halftones a separated scene, in bands and only where a pen has something to engrave.
/// `areas` is Artwork::engraved.
std::vector<Raster> rasterize(const Scene& scene, const PerPen<Box>& areas, const Affine& page_to_bed,
                              const ReaderSettings& settings, Budget& budget);

} // namespace burin
