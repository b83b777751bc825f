#include "filters/plan/sheets/packing.h"

#include <array>
#include <numeric>
#include <tuple>

// Packs bounding boxes, by keeping every largest empty rectangle. That is exact, and the best for square parts.
namespace burin {
namespace {

constexpr double box_slack = 1e-6;

void take_from(std::vector<Box>& free, const Box& used) {
    std::vector<Box> rests;
    std::erase_if(free, [&](const Box& box) {
        if (!box.meets(used.grown(-box_slack)))
            return false;
        for (const Box& rest : {Box{box.min, {used.min.x, box.max.y}}, Box{{used.max.x, box.min.y}, box.max},
                                Box{box.min, {box.max.x, used.min.y}}, Box{{box.min.x, used.max.y}, box.max}})
            if (rest.width() > box_slack && rest.height() > box_slack)
                rests.push_back(rest);
        return true;
    });
    std::ranges::stable_sort(rests, std::greater(), &Box::area);
    for (const Box& rest : rests)
        if (std::ranges::none_of(free, [&](const Box& box) { return box.contains(rest); }))
            free.push_back(rest);
}

/// `by_top` takes the highest place, and not the one where the box ends highest.
Packing pack_in_order(const PackingProblem& problem, const std::vector<std::vector<Box>>& boxes,
                      const std::vector<size_t>& order, bool by_top) {
    const Point gap{problem.gap, problem.gap};
    std::vector<std::vector<Box>> sheets;
    Packing packing;
    for (const size_t item : order) {
        const std::vector<Box>& turned = boxes[problem.items[item]];
        std::optional<std::tuple<double, double, size_t, double>> best;
        size_t sheet = 0;
        for (; !best; sheet += best ? 0 : 1) {
            if (sheet == sheets.size())
                sheets.push_back({Box{{0, 0}, problem.sheet + gap}});
            for (size_t way = 0; way < turned.size(); ++way)
                for (const Box& free : sheets[sheet])
                    if (const std::tuple place{free.min.y + (by_top ? 0 : turned[way].height()), free.min.x, way,
                                               free.min.y};
                        turned[way].width() + problem.gap <= free.width() + 2 * box_slack &&
                        turned[way].height() + problem.gap <= free.height() + 2 * box_slack &&
                        (!best || place < *best))
                        best = place;
        }
        const auto [rank, left, way, top] = *best;
        const Box& box = turned[way];
        const Point corner{left, top};
        take_from(sheets[sheet], {corner, corner + (box.max - box.min) + gap});
        packing.add(
            item,
            {sheet,
             Affine::turn(problem.shapes[problem.items[item]].ways[way]).then(Affine::shift(corner - box.min))},
            top + box.height());
    }
    return packing;
}

} // namespace

Packing pack_boxes(const PackingProblem& problem) {
    std::vector<std::vector<Box>> boxes;
    for (const Packable& shape : problem.shapes) {
        std::vector<Box>& turned = boxes.emplace_back();
        for (const Point way : shape.ways)
            turned.push_back(turned_bounds(shape.area, way));
    }
    using Measure = double (*)(const Box&);
    constexpr std::array<Measure, 4> measures{[](const Box& box) { return box.area(); },
                                              [](const Box& box) { return std::max(box.width(), box.height()); },
                                              [](const Box& box) { return std::min(box.width(), box.height()); },
                                              [](const Box& box) { return box.height(); }};
    std::optional<Packing> best;
    for (const Measure measure : measures) {
        std::vector<size_t> order(problem.items.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, std::greater(),
                                 [&](size_t item) { return measure(boxes[problem.items[item]][0]); });
        for (const bool by_top : {false, true})
            if (Packing packing = pack_in_order(problem, boxes, order, by_top); !best || packing.beats(*best))
                best = std::move(packing);
    }
    return *best;
}

} // namespace burin
