#include "filters/plan/order/precedence.h"

#include "common/messages/error.h"

namespace burin {
namespace {

void check_rules(uint64_t count) {
    constexpr size_t most = 50'000'000;
    if (count > most)
        throw Error("over-limit"_code,
                    "The drawing has more than the limit of {} million pairs of a cut and an outline around it. "
                    "Set the Score option of pens that only mark, or use CutOrder=Drawing.",
                    most / 1'000'000);
}

/// For each face, the cuts that are in it.
std::vector<std::vector<size_t>> find_contents(const std::vector<Cut>& cuts, const Parts& parts) {
    constexpr int most_ancestors = 6;
    constexpr double slack = 0.015;
    // The default TabWidth. A piece that hangs by less may drop all the same.
    constexpr double firm_tab = 0.5;
    std::vector<bool> frees(cuts.size());
    for (const Face& face : parts.faces)
        for (const size_t cut : face.edge)
            frees[cut] = true;
    std::vector<std::vector<size_t>> contents(parts.faces.size());
    std::vector<size_t> near;
    size_t pairs = 0;
    for (size_t cut = 0; cut < cuts.size(); ++cut) {
        const Path& path = cuts[cut].path;
        const Box box = bounds(path);
        // A score or a slit that runs out over a part's edge is still on it, and so is a line that divides it. The
        // edge of another piece must be wholly inside.
        const auto may_stick_out = [&](size_t face) {
            return !frees[cut] || (parts.faces[face].silhouette && !is_closed(path));
        };
        parts.index.meeting(box, near);
        std::erase_if(near, [&](size_t face) {
            return (!may_stick_out(face) && !parts.faces[face].box.grown(slack).contains(box)) ||
                   parts.faces[face].has_edge(cut) || length(parts.faces[face].tabs) >= firm_tab;
        });
        std::ranges::stable_sort(near, {}, [&](size_t face) { return parts.faces[face].size; });
        int ancestors = 0;
        std::optional<size_t> own_outline;
        for (size_t i = 0; i < near.size() && ancestors < most_ancestors; ++i) {
            const Face& face = parts.faces[near[i]];
            // A part that only touches others is held by its own outline, whatever becomes of them.
            if (own_outline && face.silhouette && face.has_edge(*own_outline))
                continue;
            if (!(may_stick_out(near[i]) ? face.is_entered_by(path) : face.surrounds(path)))
                continue;
            if (face.component && face.edge.size() == 1 && is_closed(cuts[face.edge[0]].path) &&
                face.surrounds(path))
                own_outline = face.edge[0];
            ancestors += face.box.grown(slack).contains(box) ? 1 : 0;
            check_rules(++pairs);
            contents[near[i]].push_back(cut);
        }
    }
    return contents;
}

} // namespace

std::vector<std::vector<size_t>> find_precedence(const std::vector<Cut>& cuts, const Parts& parts) {
    constexpr size_t most_without_dummies = 1'000'000;
    constexpr size_t few = 16;
    std::vector<std::vector<size_t>> contents = find_contents(cuts, parts);
    uint64_t pairs = 0;
    for (size_t face = 0; face < contents.size(); ++face)
        pairs += uint64_t{contents[face].size()} * parts.faces[face].edge.size();
    std::vector<std::vector<size_t>> before(cuts.size());
    uint64_t rules = 0;
    for (size_t face = 0; face < contents.size(); ++face) {
        const std::vector<size_t>& edges = parts.faces[face].edge;
        std::vector<size_t> inner = std::move(contents[face]);
        if (pairs > most_without_dummies && std::min(inner.size(), edges.size()) > few) {
            PerPen<std::vector<size_t>> by_pen;
            for (const size_t cut : std::exchange(inner, {}))
                by_pen[cuts[cut].pen].push_back(cut);
            for (std::vector<size_t>& dummy : by_pen.values) {
                if (!dummy.empty()) {
                    inner.push_back(before.size());
                    before.push_back(std::move(dummy));
                }
            }
        }
        check_rules(rules += uint64_t{inner.size()} * edges.size());
        for (const size_t edge : edges)
            before[edge].insert(before[edge].end(), inner.begin(), inner.end());
    }
    std::ranges::for_each(before, put_in_order);
    return before;
}

void put_in_order(std::vector<size_t>& cuts) {
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
}

} // namespace burin
