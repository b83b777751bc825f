#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace burin {

/// Union-find over the numbers below a count. A set is named by its smallest member.
class DisjointSets {
public:
    explicit DisjointSets(size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

    size_t find(size_t member) {
        while (parents_[member] != member)
            member = parents_[member] = parents_[parents_[member]];
        return member;
    }

    /// False if they were in one set already.
    bool unite(size_t a, size_t b) {
        a = find(a);
        b = find(b);
        parents_[std::max(a, b)] = std::min(a, b);
        return a != b;
    }

    /// The sets and their members, both in ascending order.
    std::vector<std::vector<size_t>> sets() {
        std::vector<std::vector<size_t>> all(parents_.size());
        for (size_t member = 0; member < parents_.size(); ++member)
            all[find(member)].push_back(member);
        std::erase_if(all, [](const std::vector<size_t>& set) { return set.empty(); });
        return all;
    }

private:
    std::vector<size_t> parents_;
};

} // namespace burin
