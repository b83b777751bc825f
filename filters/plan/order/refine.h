#pragma once

#include "filters/plan/order/sequencing.h"

namespace burin {

/// Shortens the travel from `start` by choosing entry points, and by moving cuts past their neighbours in the
/// order where the rules allow.
void refine(std::vector<Step>& steps, Point start, const Sequencing& rules);

/// Enters each closed cut at its best point between its neighbours. That may be within an edge of a curve; a shape
/// with corners is entered at one, which hides the mark.
void slide_entries(std::vector<Step>& steps, Point start, const Sequencing& rules,
                   const std::function<bool(size_t cut)>& may_move);

} // namespace burin
