#pragma once

#include "common/geometry/segments.h"
#include "common/job/artwork.h"

// Cutting shared lines once. Each segment is projected onto those beside it that are cut already, and keeps the
// intervals that none of them covers.
namespace burin {

/// Lines that are closer than this are the same line.
inline constexpr double overlap_tolerance = 0.01;

/// Removes every stretch that the same pen cuts anyway. Closed paths, and then longer ones, are the ones kept
/// whole.
std::vector<Cut> remove_overlaps(std::vector<Cut> cuts);

/// What is left of a path without the stretches that run along `lines`.
Paths without_stretches(const Path& path, const Segments& lines, double tolerance);

} // namespace burin
