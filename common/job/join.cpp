#include "common/job/join.h"

#include "common/geometry/box_index.h"

namespace burin {
namespace {

/// Open paths as the edges of a graph. End 2i is the start of the i-th open path, and end 2i + 1 its finish.
class Joiner {
public:
    Joiner(std::vector<Cut>& cuts, double tolerance) : cuts_(cuts), tolerance_(tolerance) {
        for (size_t i = 0; i < cuts.size(); ++i)
            if (!is_closed(cuts[i].path))
                open_.push_back(i);
        used_.assign(open_.size(), false);
        dangling_.assign(open_.size(), false);
        find_nodes();
        find_dangling();
    }

    void run() {
        for (size_t edge = 0; edge < open_.size(); ++edge) {
            if (used_[edge])
                continue;
            used_[edge] = true;
            Path& chain = path_of(2 * edge);
            size_t head = node_[2 * edge];
            size_t tail = node_[2 * edge + 1];
            extend(chain, tail, head, dangling_[edge]);
            std::ranges::reverse(chain);
            extend(chain, head, tail, dangling_[edge]);
            std::ranges::reverse(chain);
            if (head == tail && chain.front() != chain.back() && length(chain) > 4 * tolerance_)
                chain.push_back(chain.front());
        }
        std::erase_if(cuts_, [](const Cut& cut) { return cut.path.empty(); });
    }

private:
    Path& path_of(size_t end) { return cuts_[open_[end / 2]].path; }

    void find_nodes() {
        std::vector<Point> points;
        points.reserve(2 * open_.size());
        for (size_t end = 0; end < 2 * open_.size(); ++end)
            points.push_back(end % 2 == 0 ? path_of(end).front() : path_of(end).back());
        const BoxIndex index(points);
        const size_t unassigned = points.size();
        node_.assign(points.size(), unassigned);
        std::vector<size_t> near;
        for (size_t end = 0; end < points.size(); ++end) {
            if (node_[end] != unassigned)
                continue;
            ends_at_.emplace_back();
            index.meeting(Box{points[end], points[end]}.grown(tolerance_), near);
            for (const size_t other : near) {
                if (node_[other] == unassigned && cuts_[open_[other / 2]].pen == cuts_[open_[end / 2]].pen) {
                    node_[other] = ends_at_.size() - 1;
                    ends_at_.back().push_back(other);
                }
            }
        }
    }

    /// Marks the paths that lead to a dead end. Joining one to a loop would keep the loop from closing.
    void find_dangling() {
        std::vector<size_t> degree;
        degree.reserve(ends_at_.size());
        for (const auto& ends : ends_at_)
            degree.push_back(ends.size());
        for (size_t start = 0; start < ends_at_.size(); ++start) {
            for (size_t node = start; degree[node] == 1;) {
                const size_t end =
                    *std::ranges::find_if(ends_at_[node], [&](size_t e) { return !dangling_[e / 2]; });
                dangling_[end / 2] = true;
                degree[node] = 0;
                node = node_[end ^ 1U];
                --degree[node];
            }
        }
    }

    /// The unused end at `node` that turns least from `heading`.
    std::optional<size_t> straightest(size_t node, Point heading, bool dangling) {
        constexpr size_t most_candidates = 32;
        std::vector<size_t>& ends = ends_at_[node];
        while (!ends.empty() && used_[ends.back() / 2])
            ends.pop_back();
        std::optional<size_t> best;
        double best_match = -Box::infinity;
        for (size_t i = ends.size() - std::min(ends.size(), most_candidates); i < ends.size(); ++i) {
            const size_t end = ends[i];
            if (used_[end / 2] || dangling_[end / 2] != dangling)
                continue;
            const Path& path = path_of(end);
            const Point onwards = end % 2 == 0 ? path[1] - path[0] : path[path.size() - 2] - path.back();
            if (const double match = dot(heading, unit(onwards)); match > best_match) {
                best_match = match;
                best = end;
            }
        }
        return best;
    }

    void extend(Path& chain, size_t& at, size_t goal, bool dangling) {
        while (at != goal) {
            const auto end = straightest(at, chain.back() - chain[chain.size() - 2], dangling);
            if (!end)
                return;
            Path next = std::exchange(path_of(*end), {});
            if (*end % 2 != 0)
                std::ranges::reverse(next);
            chain.insert(chain.end(), next.begin() + (next.front() == chain.back() ? 1 : 0), next.end());
            used_[*end / 2] = true;
            at = node_[*end ^ 1U];
        }
    }

    std::vector<Cut>& cuts_;
    double tolerance_;
    std::vector<size_t> open_;
    std::vector<size_t> node_;
    std::vector<std::vector<size_t>> ends_at_;
    std::vector<bool> used_;
    std::vector<bool> dangling_;
};

} // namespace

std::vector<Cut> join_paths(std::vector<Cut> cuts) {
    for (Cut& cut : cuts)
        cut.path.erase(std::unique(cut.path.begin(), cut.path.end()), cut.path.end());
    std::erase_if(cuts, [](const Cut& cut) { return cut.path.size() < 2; });
    // Exact matches first, so that a curve of very short segments is not taken for one big node.
    constexpr double exact = 1e-4;
    Joiner(cuts, exact).run();
    Joiner(cuts, join_tolerance).run();
    return cuts;
}

} // namespace burin
