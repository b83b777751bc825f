#include "rasterizer/readers/svg/render_tree.h"

#include "common/geometry/polygons.h"

#include <map>
#include <numeric>

namespace burin::svg {
namespace {

/// Where any of the items paints.
Shape united(std::vector<Item> items) {
    const auto is_whole = [](const Item& item) {
        return !item.clip.shapes && item.clip.box.contains(bounds(item.shape()->paths));
    };
    std::erase_if(items, [](const Item& item) { return item.shape() == nullptr; });
    if (items.size() == 1 && is_whole(items[0]))
        return std::get<Shape>(std::move(items[0].content));
    Paths rings;
    for (const Item& item : items) {
        Paths area = filled(item.shape()->paths, item.shape()->rule);
        if (!is_whole(item))
            area = intersection(area, {outline(item.box)});
        for (const ClipShape* clip = item.clip.shapes.get(); clip != nullptr; clip = clip->outer.get())
            area = intersection(area, filled(clip->shape.paths, clip->shape.rule));
        std::ranges::move(area, std::back_inserter(rings));
    }
    return {filled(std::move(rings), FillRule::NonZero)};
}

struct Flattener {
    const InsetReader& read;
    std::map<const RenderNode*, Clip> clips;

    Clip narrowed(const Clip& outer, RenderNode& by, size_t depth) {
        if (!clips.contains(&by))
            clips.emplace(&by, Clip().narrowed(united(alone(by, depth))));
        const Clip& own = clips.at(&by);
        if (outer.shapes && own.shapes)
            return outer.narrowed(own.shapes->shape);
        return {outer.box.common(own.box), outer.shapes ? outer.shapes : own.shapes};
    }

    std::vector<Item> alone(RenderNode& node, size_t depth) {
        std::vector<Item> items;
        add(node, {}, {}, depth, items);
        return items;
    }

    void add_content(RenderNode& node, const Clip& clip, std::optional<Pen> pen, size_t depth,
                     std::vector<Item>& items) {
        for (Item& item : node.items) {
            item.clip = clip;
            measure(item);
        }
        if (node.inset)
            node.items = read({node.inset->page, node.inset->unit, node.inset->corner, clip});
        for_each_leaf(node.items, [&](Item& item) { item.layer_pen = pen; });
        for (Item& item : std::exchange(node.items, {}))
            if (!item.box.empty())
                items.push_back(std::move(item));
        for (RenderNode& child : node.children)
            add(child, clip, pen, depth, items);
    }

    void add(RenderNode& node, Clip clip, std::optional<Pen> pen, size_t depth, std::vector<Item>& items) {
        Budget::check_nesting(depth);
        for (const auto& each : node.clips)
            clip = narrowed(clip, *each, depth + 1);
        if (clip.box.empty() || node.opacity == 0)
            return;
        pen = node.layer_pen ? node.layer_pen : pen;
        if (node.opacity == 1 && !node.multiplies && !node.mask) {
            add_content(node, clip, pen, depth, items);
            return;
        }
        // Each member carries the whole clip.
        Item group{.content = Group(),
                   .opacity = node.opacity,
                   .multiplies = node.multiplies,
                   .clip = {clip.box, nullptr}};
        if (node.mask) {
            Mask mask{alone(*node.mask, depth + 1), node.by_alpha};
            std::iota(mask.transfer.begin(), mask.transfer.end(), 0);
            group.mask = std::make_shared<const Mask>(std::move(mask));
        }
        add_content(node, clip, pen, depth + 1, std::get<Group>(group.content).items);
        measure(group);
        if (!group.box.empty())
            items.push_back(std::move(group));
    }
};

} // namespace

std::vector<Item> items_of(RenderNode root, const InsetReader& read) {
    return Flattener{read}.alone(root, 0);
}

} // namespace burin::svg
