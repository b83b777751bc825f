#pragma once

#include "common/job/artwork.h"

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

    /// For each cut, in ascending order, those that must come earlier. Entries past the cuts are gates. Each
    /// stands for many cuts of one pen, so that many edges can wait for them all.
    std::vector<std::vector<size_t>> before;
    std::vector<bool> comes_back; ///< Closed, or cut back and forth an even number of times.
    std::vector<Box> boxes;

    bool is_gate(size_t index) const { return index >= cuts.size(); }

    Point entry(Step step) const {
        const Path& path = cuts[step.cut].path;
        return step.along > 0 ? between(path[step.entry], path[step.entry + 1], step.along) : path[step.entry];
    }

    Point exit(Step step) const {
        const Path& path = cuts[step.cut].path;
        return comes_back[step.cut] ? entry(step) : path[path.size() - 1 - step.entry];
    }

    /// The same cut, entered where `step` leaves it.
    Step reversed(Step step) const {
        return comes_back[step.cut] ? step : Step{step.cut, cuts[step.cut].path.size() - 1 - step.entry};
    }

    /// Up to `most` vertices at which a cut can be entered, spread evenly. That of `also` is among them.
    void entries_of(Step also, size_t most, std::vector<Step>& entries) const;
    /// The distance with the tool off, from the first step to the last.
    double travel(const std::vector<Step>& steps) const;
};

} // namespace burin
