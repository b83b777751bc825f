#pragma once

#include "filters/plan/order/sequencing.h"

// Chooses where the tool enters each cut of a route whose order is nearly settled.
namespace burin {

/// The best entries among a sample of each cut's vertices, and with them the best order in which no cut overtakes
/// more than the two before it. The method is dynamic programming over Balas and Simonetti's neighbourhood.
void choose_entries(Route& route, Point start, const Sequencing& rules);

/// One pass of coordinate descent: each closed cut in turn is entered at its best point between its neighbours.
/// That may be within an edge of a curve. A shape with corners is entered at one, which hides the mark.
void slide_entries(Route& route, Point start, const Sequencing& rules);

} // namespace burin
