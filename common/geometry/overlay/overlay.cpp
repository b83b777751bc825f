#include "common/geometry/overlay/overlay.h"

#include "common/geometry/overlay/linking.h"
#include "common/geometry/overlay/slivers.h"
#include "common/geometry/overlay/walk.h"

#include <tuple>

namespace burin {
namespace {

Path on_grid(Path ring) {
    const auto whole = [](double mm) {
        return std::isnan(mm) ? 0
                              : std::floor(std::clamp(mm * grid_steps_per_mm, -exact::reach, exact::reach) + 0.5);
    };
    for (Point& point : ring)
        point = {whole(point.x), whole(point.y)};
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    if (ring.size() > 1 && ring.front() == ring.back())
        ring.pop_back();
    return ring;
}

/// Without the points of a run that is finer than `fine`, whose rounding would pass for slivers. One short edge
/// stays.
Path thinned(Path ring, double fine) {
    size_t kept = 0;
    for (size_t i = 0; i < ring.size(); ++i)
        if (i == 0 || i + 1 == ring.size() || distance(ring[i], ring[kept - 1]) >= fine ||
            distance(ring[i], ring[i + 1]) >= fine)
            ring[kept++] = ring[i];
    ring.resize(kept);
    return ring;
}

/// Adds borders as one subject for each label.
void paint(std::vector<Border> borders, GridSubjects& grid) {
    std::ranges::stable_sort(borders, {}, &Border::label);
    for (Border& border : borders) {
        if (&border == borders.data() || border.label != grid.subjects.back().label)
            grid.subjects.push_back({FillRule::NonZero, border.label});
        grid.rings.push_back({std::move(border.ring), grid.subjects.size() - 1, border.subject});
    }
}

std::vector<Border> borders_of(std::span<const WholeRing> rings, std::span<const GridSubjects::Fill> subjects,
                               double sliver);

/// In a deep pile, most crossings are buried. Doing each slice of the pile first gets rid of them unseen.
GridSubjects flattened_in_slices(std::span<const WholeRing> rings, std::span<const GridSubjects::Fill> subjects,
                                 double sliver) {
    constexpr size_t slices = 8;
    const size_t thickness = (rings.back().subject - rings.front().subject) / slices + 1;
    GridSubjects flattened;
    while (!rings.empty()) {
        const auto count = static_cast<size_t>(
            std::ranges::lower_bound(rings, rings.front().subject + thickness, {}, &WholeRing::subject) -
            rings.begin());
        paint(borders_of(rings.first(count), subjects, sliver), flattened);
        rings = rings.subspan(count);
    }
    return flattened;
}

std::vector<Border> borders_of(std::span<const WholeRing> rings, std::span<const GridSubjects::Fill> subjects,
                               double sliver) {
    std::optional<std::vector<Border>> found =
        pieces_of_borders(rings, subjects, rings.front().subject != rings.back().subject);
    if (!found) {
        const GridSubjects flattened = flattened_in_slices(rings, subjects, sliver);
        found = pieces_of_borders(flattened.rings, flattened.subjects, false);
    }
    std::vector<Border> pieces = std::move(found).value_or(std::vector<Border>());
    return linked(sliver > 0 ? with_slivers_pinched(std::move(pieces), subjects, sliver) : std::move(pieces));
}

} // namespace

std::vector<Border> overlay(std::vector<Subject> subjects, double sliver) {
    GridSubjects grid;
    for (Subject& subject : subjects) {
        for (Path& ring : subject.rings)
            if (Path points = on_grid(thinned(std::move(ring), 2 * sliver)); points.size() > 2)
                grid.rings.push_back({std::move(points), grid.subjects.size(), grid.subjects.size()});
        grid.subjects.push_back({subject.rule, subject.label});
    }
    if (grid.rings.empty())
        return {};
    std::vector<Border> borders = borders_of(grid.rings, grid.subjects, sliver * grid_steps_per_mm);
    for (Border& border : borders) {
        // A ring starts at its top left, wherever the walk began.
        Path& ring = border.ring;
        std::rotate(ring.begin(), std::ranges::min_element(ring, {}, [](Point p) { return std::pair(p.y, p.x); }),
                    ring.end());
        ring.push_back(ring.front());
        for (Point& point : ring)
            point = {point.x / grid_steps_per_mm, point.y / grid_steps_per_mm};
    }
    // What rounding and pinching leave behind: specks, slits, and crumbs at the tip of a cusp.
    std::erase_if(borders, [&](const Border& border) {
        const double area = signed_area(border.ring);
        const double around = length(border.ring);
        const double width = 2 * std::abs(area) / around;
        return around < 8 * sliver || (area <= 0 && width < std::max(sliver, 2 / grid_steps_per_mm)) ||
               (width < sliver && around < 400 * sliver);
    });
    std::ranges::stable_sort(borders, {}, [](const Border& border) {
        return std::tuple(border.subject, border.label, border.ring[0].y, border.ring[0].x);
    });
    return borders;
}

} // namespace burin
