#pragma once

#include "common/artwork.h"

namespace burin {

/// One cut in the running order, and where the tool enters it.
struct Step {
    size_t cut = 0;
    size_t entry = 0; ///< A vertex.
    double along = 0; ///< On a closed path, a share of the edge that follows that vertex.
};

/// The cuts to put in order, and the rules for it.
struct Sequencing {
    const std::vector<Cut>& cuts;
    std::vector<std::vector<size_t>> before; ///< For each cut, in ascending order, those that must come earlier.
    std::vector<bool> comes_back;            ///< Closed, or cut back and forth an even number of times.
    std::vector<Box> boxes;

    Point entry(Step step) const {
        const Path& path = cuts[step.cut].path;
        return step.along > 0 ? between(path[step.entry], path[step.entry + 1], step.along) : path[step.entry];
    }

    Point exit(Step step) const {
        const Path& path = cuts[step.cut].path;
        return comes_back[step.cut] ? entry(step) : path[path.size() - 1 - step.entry];
    }

    /// The distance with the tool off, from the first step to the last.
    double travel(const std::vector<Step>& steps) const;
};

/// Shortens the travel from `start` by choosing entry points, and by moving cuts past their neighbours in the
/// order where the rules allow.
void refine(std::vector<Step>& steps, Point start, const Sequencing& rules);

/// Enters each closed cut at its best point between its neighbours. That may be within an edge of a curve; a shape
/// with corners is entered at one, which hides the mark.
void slide_entries(std::vector<Step>& steps, Point start, const Sequencing& rules,
                   const std::function<bool(size_t cut)>& may_move);

} // namespace burin
