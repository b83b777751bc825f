#pragma once

#include "common/geometry/parts/parts.h"

// The faces of a component, by a morphological closing. The lines are thickened until those that touch are one
// area, whose holes are the faces and whose outline is the silhouette. Each ring is then moved back onto the lines,
// which swallows the stubs that stick out of it or into it.
namespace burin {

/// Fills in the faces and the joints. The lines from `first_bridge` on are not cut: they stand for tabs.
Parts find_faces(const Paths& lines, size_t first_bridge, const PartOptions& options);

} // namespace burin
