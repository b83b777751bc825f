#pragma once

#include "common/job/artwork.h"

namespace burin {

/// Ends that are closer than this are one point.
inline constexpr double join_tolerance = 0.02;

/// Joins open paths of one pen whose ends meet, into closed paths where they form loops. A joined path takes the
/// place, and the direction, of its earliest part.
std::vector<Cut> join_paths(std::vector<Cut> cuts);
/// Joins further, across gaps up to `widest`, paths that have been joined already.
std::vector<Cut> bridge_gaps(std::vector<Cut> cuts, double widest);

} // namespace burin
