#pragma once

#include "filters/plan/cutting/segments.h"

namespace burin {

/// Lines that are closer than this are the same line.
inline constexpr double overlap_tolerance = 0.01;

struct Overlaps {
    std::vector<Cut> cuts; ///< What is left to cut.
    size_t trimmed = 0;    ///< Paths that shared a part of their length.
    size_t removed = 0;    ///< Paths that lay wholly on others.
};

/// Removes every stretch that the same pen cuts anyway. Closed paths, and then longer ones, are the ones kept
/// whole.
Overlaps remove_overlaps(std::vector<Cut> cuts);

/// What is left of a path without the stretches that run along `lines`.
Paths without_stretches(const Path& path, const Segments& lines, double tolerance);

} // namespace burin
