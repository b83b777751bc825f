#pragma once

#include "filters/plan/order/refine.h"

#include <functional>
#include <map>

namespace burin {

/// Finds a short way through the cuts of one stage, with whatever a cut holds before it.
class Router {
public:
    Router(const Sequencing& rules, const std::function<bool(size_t, size_t)>& in_one_stage);

    /// `members` has each cut behind those that it holds.
    std::vector<Step> route(const std::vector<size_t>& members, Point start) const;

private:
    using Steps = std::vector<Step>;
    using Entries = std::map<size_t, Point>;

    Steps tour_of(const std::vector<size_t>& cuts, Point from, const Entries* entries = nullptr) const;
    std::optional<Steps> in_rows(const std::vector<size_t>& parts, const Steps& shortest, Point start) const;
    Steps with_contents(Steps parts, Point start, const Entries* entries = nullptr) const;
    Steps with_holders(Steps innermost, const std::vector<size_t>& members, Point start) const;
    Steps refined(Steps steps, Point start) const;

    const Sequencing& rules_;
    std::vector<std::vector<size_t>> holds_;
    std::vector<bool> held_;
};

} // namespace burin
