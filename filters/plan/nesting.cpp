#include "filters/plan/nesting.h"

#include "common/region.h"

namespace burin {
namespace {

constexpr double edge_tolerance = 0.015;

/// Points that stand for a path: enough vertices and midpoints to tell inside from outside.
Path samples_of(const Path& path) {
    constexpr size_t most_segments = 16;
    const size_t stride = (path.size() - 2) / most_segments + 1;
    Path samples{path.back()};
    for (size_t i = 0; i + 1 < path.size(); i += stride) {
        samples.push_back(path[i]);
        if (path.size() <= 8)
            samples.push_back(between(path[i], path[i + 1], 0.5));
    }
    return samples;
}

class Nester {
public:
    Nester(const std::vector<Cut>& cuts, std::vector<Part> faces)
        : cuts_(cuts), parts_(std::move(faces)), face_count_(parts_.size()), in_web_(cuts.size()) {
        nesting_ = {std::vector<std::vector<size_t>>(cuts.size()), std::vector<int>(cuts.size()),
                    std::vector<bool>(cuts.size())};
        for (const Part& face : parts_)
            for (const size_t cut : face.edge_cuts)
                in_web_[cut] = true;
        for (size_t i = 0; i < cuts.size(); ++i)
            if (is_closed(cuts[i].path))
                parts_.push_back({{}, {i}});
        regions_.resize(parts_.size());
        for (size_t part = 0; part < parts_.size(); ++part) {
            boxes_.push_back(bounds(ring(part)).grown(edge_tolerance));
            // By box, not by area: a figure of eight has none.
            sizes_.push_back(std::abs(signed_area(ring(part))) * 1e-6 +
                             boxes_.back().width() * boxes_.back().height());
            for (const size_t cut : parts_[part].edge_cuts)
                nesting_.frees_part[cut] = true;
        }
    }

    Nesting run() {
        const BoxIndex index(boxes_);
        std::vector<size_t> near;
        std::vector<std::optional<size_t>> parents(cuts_.size());
        for (size_t cut = 0; cut < cuts_.size(); ++cut) {
            const Box box = bounds(cuts_[cut].path);
            // A slit that runs out over a part's edge is still inside it. Anything else must be wholly inside.
            const bool may_stick_out = !nesting_.frees_part[cut];
            index.meeting(box, near);
            std::erase_if(near, [&](size_t part) {
                return (!may_stick_out && !boxes_[part].contains(box)) ||
                       std::ranges::binary_search(parts_[part].edge_cuts, cut);
            });
            std::ranges::stable_sort(near, {}, [&](size_t part) { return sizes_[part]; });
            const Path samples = near.empty() ? Path() : samples_of(cuts_[cut].path);
            constexpr int most_ancestors = 6;
            int ancestors = 0;
            for (size_t i = 0; i < near.size() && ancestors < most_ancestors; ++i) {
                const Part& part = parts_[near[i]];
                if (!holds(near[i], samples, may_stick_out))
                    continue;
                ++ancestors;
                for (const size_t edge : part.edge_cuts)
                    nesting_.inside[edge].push_back(cut);
                if (!parents[cut] && !part.edge_cuts.empty() && !(part.whole_web && in_web_[cut]))
                    parents[cut] = part.edge_cuts.front();
            }
        }
        for (std::vector<size_t>& inner : nesting_.inside)
            inner.erase(std::unique(inner.begin(), inner.end()), inner.end());
        count_depths(parents);
        return std::move(nesting_);
    }

private:
    const Path& ring(size_t part) const {
        return part < face_count_ ? parts_[part].ring : cuts_[parts_[part].edge_cuts[0]].path;
    }

    bool holds(size_t part, const Path& samples, bool may_stick_out) {
        if (!regions_[part])
            regions_[part].emplace(Paths{ring(part)}, FillRule::NonZero);
        bool inside = false;
        for (const Point sample : samples) {
            const Region::Side side = regions_[part]->locate(sample, edge_tolerance);
            inside = inside || side == Region::Side::Inside;
            if (may_stick_out ? inside : side == Region::Side::Outside)
                return may_stick_out;
        }
        return inside;
    }

    void count_depths(const std::vector<std::optional<size_t>>& parents) {
        std::vector<bool> known(cuts_.size());
        for (size_t start = 0; start < cuts_.size(); ++start) {
            std::vector<size_t> chain;
            for (size_t cut = start; !known[cut] && parents[cut]; cut = *parents[cut]) {
                known[cut] = true;
                chain.push_back(cut);
            }
            for (auto cut = chain.rbegin(); cut != chain.rend(); ++cut)
                nesting_.depth[*cut] = nesting_.depth[*parents[*cut]] + 1;
        }
    }

    const std::vector<Cut>& cuts_;
    std::vector<Part> parts_;
    size_t face_count_;
    std::vector<bool> in_web_;
    std::vector<Box> boxes_;
    std::vector<double> sizes_;
    std::vector<std::optional<Region>> regions_;
    Nesting nesting_;
};

} // namespace

Nesting find_nesting(const std::vector<Cut>& cuts, std::vector<Part> faces) {
    return Nester(cuts, std::move(faces)).run();
}

} // namespace burin
