#include "rasterizer/separation/outlines.h"

#include "common/disjoint_sets.h"
#include "common/polygons.h"
#include "rasterizer/separation/colours.h"
#include "rasterizer/separation/cut_lines.h"

namespace burin {

namespace {

Paths within_clip(Paths area, const Item& item) {
    if (item.box.empty())
        return {};
    if (!item.box.grown(1e-3).contains(bounds(area)))
        area = intersection(area, {outline(item.box)});
    for (const ClipShape* clip = item.clip.shapes.get(); clip != nullptr && !area.empty();
         clip = clip->outer.get()) {
        if (clip->region.may_divide(bounds(area)))
            area = intersection(area, filled(clip->rings_around(bounds(area).grown(1e-3)), clip->shape.rule));
        else if (clip->region.locate(area[0][0], 0) == Region::Side::Outside)
            area.clear();
    }
    return area;
}

} // namespace

Paths visible_area(const Item& item) {
    if (item.box.empty())
        return {};
    const Shape* shape = item.shape();
    return within_clip(shape != nullptr ? filled(shape->paths, shape->rule) : Paths{outline(item.box)}, item);
}

Paths stroked_area(const Item& item, Budget& budget) {
    const Stroke& stroke = *item.shape()->stroke;
    const double size = std::sqrt(std::abs(stroke.pen.determinant()));
    if (!(size * stroke.width > 0))
        return {};
    // In this space the pen is round, and lengths are still about mm.
    const Affine from_round = Affine::scale(1 / size, 1 / size).then(stroke.pen);
    Paths lines;
    for (const Path& path : item.shape()->paths)
        for (Path& dash : dashes_of(path, stroke, budget))
            lines.push_back(transformed(std::move(dash), from_round.inverse()));
    Paths area = stroked(lines, size * stroke.width, stroke.cap, stroke.join);
    for (Path& ring : area)
        ring = transformed(std::move(ring), from_round);
    return within_clip(filled(area, FillRule::NonZero), item);
}

void Welder::add(Paths area, Rgb colour) {
    auto shade = std::ranges::find_if(shades_, [&](Rgb known) { return alike(known, colour); });
    if (shade == shades_.end())
        shade = shades_.insert(shade, colour);
    const Box box = bounds(area);
    layers_.push_back({std::move(area), shade - shades_.begin(), box});
}

void Welder::erase(const Paths& area) {
    if (!layers_.empty())
        layers_.push_back({area, std::nullopt, bounds(area)});
}

Paths Welder::weld(const std::vector<size_t>& members, size_t shade) const {
    Paths result;
    Box painted;
    for (size_t i = 0; i < members.size();) {
        const bool adds = layers_[members[i]].shade == shade;
        std::vector<Paths> batch;
        for (; i < members.size() && (layers_[members[i]].shade == shade) == adds; ++i) {
            const Layer& layer = layers_[members[i]];
            if (adds)
                painted.add(layer.box);
            if (adds || layer.box.meets(painted))
                batch.push_back(layer.area);
        }
        if (adds)
            batch.push_back(std::exchange(result, {}));
        if (!batch.empty())
            result = adds ? united(std::move(batch))
                          : difference(result, batch.size() == 1 ? batch[0] : united(std::move(batch)));
    }
    return result;
}

/// Each change of shade costs as much as all that is painted so far. So where there are many, the halves of the
/// area are welded apart. They overlap, which leaves no seam.
Paths Welder::weld_in_halves(const std::vector<size_t>& members, size_t shade, const Box& within) const {
    constexpr size_t few_changes = 8;
    constexpr double overlap = 0.01;
    size_t changes = 0;
    Box painted;
    for (size_t i = 0; i < members.size(); ++i) {
        const bool adds = layers_[members[i]].shade == shade;
        changes += i > 0 && adds != (layers_[members[i - 1]].shade == shade) ? 1 : 0;
        if (adds)
            painted.add(layers_[members[i]].box);
    }
    const Box area = painted.grown(overlap).common(within);
    if (area.empty())
        return {};
    const auto axis = area.width() > area.height() ? &Point::x : &Point::y;
    std::array halves{area, area};
    halves[0].max.*axis = area.centre().*axis + overlap;
    halves[1].min.*axis = area.centre().*axis - overlap;
    std::array<std::vector<size_t>, 2> shares;
    for (const size_t side : {0, 1})
        std::ranges::copy_if(members, std::back_inserter(shares.at(side)),
                             [&](size_t member) { return layers_[member].box.meets(halves.at(side)); });
    if (changes <= few_changes || 5 * (shares[0].size() + shares[1].size()) > 8 * members.size() ||
        std::max(area.width(), area.height()) < 100 * overlap) {
        Paths whole = weld(members, shade);
        return within.contains(painted) ? whole : intersection(whole, {outline(area)});
    }
    return united({weld_in_halves(shares[0], shade, halves[0]), weld_in_halves(shares[1], shade, halves[1])});
}

Paths Welder::outlines() const {
    // Welding takes more than linear time, so each cluster of one shade is welded apart, with what covers it.
    std::vector<Box> boxes;
    boxes.reserve(layers_.size());
    for (const Layer& layer : layers_)
        boxes.push_back(layer.box.grown(1e-3));
    const BoxIndex index(boxes);
    DisjointSets clusters(layers_.size());
    std::vector<size_t> near;
    for (size_t i = 0; i < boxes.size(); ++i) {
        if (!layers_[i].shade)
            continue;
        index.meeting(boxes[i], near);
        for (const size_t other : near)
            if (layers_[other].shade == layers_[i].shade)
                clusters.unite(i, other);
    }
    Paths result;
    std::vector<size_t> last_met(layers_.size(), layers_.size());
    for (std::vector<size_t>& members : clusters.sets()) {
        const size_t first = members[0];
        const std::optional<size_t> shade = layers_[first].shade;
        for (size_t i = 0, own = shade ? members.size() : 0; i < own; ++i) {
            index.meeting(boxes[members[i]], near);
            for (const size_t other : near)
                if (other > members[i] && layers_[other].shade != shade &&
                    std::exchange(last_met[other], first) != first)
                    members.push_back(other);
        }
        std::ranges::sort(members);
        if (shade)
            std::ranges::move(weld_in_halves(members, *shade, Clip().box), std::back_inserter(result));
    }
    return result;
}

} // namespace burin
