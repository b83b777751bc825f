#pragma once

#include "filters/plan/order/sequencing.h"

// Builds a first route as for a clustered travelling-salesman problem, from the top down: a tour of the outermost
// cuts, and before each of them a tour of its children, at every depth. Parts that lie in rows are
// taken row by row instead, as a boustrophedon. The entries are chosen last.
namespace burin {

/// Both `members` and the route have each cut after those of its predecessors that are members.
Route construct_route(const std::vector<size_t>& members, Point start, const Sequencing& rules);

} // namespace burin
