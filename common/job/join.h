#pragma once

#include "common/job/artwork.h"

namespace burin {

/// Ends that are closer than this are one point.
inline constexpr double join_tolerance = 0.02;

/// Joins open paths of one pen whose ends meet, into closed paths where they form loops. A joined path takes the
/// place, and the direction, of its earliest part.
std::vector<Cut> join_paths(std::vector<Cut> cuts);

} // namespace burin
