#pragma once

#include "filters/plan/order/sequencing.h"

// Improves a route by ruin-and-recreate search: a few strings of cuts are removed, each cut is put back by cheapest
// insertion, and threshold accepting decides whether the result stays. It is run from the given route, and from a
// nearest-neighbour route. Unlike a tour, it knows the precedence constraints and the entries, which matters most
// where parts share edges.
namespace burin {

void ruin_and_recreate(Route& route, Point start, const Sequencing& rules);

} // namespace burin
