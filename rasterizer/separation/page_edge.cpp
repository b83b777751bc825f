#include "rasterizer/separation/page_edge.h"

namespace burin {
namespace {

void release(std::vector<Item>& items, const Box& page) {
    for (Item& item : items) {
        auto* group = std::get_if<Group>(&item.content);
        // A gradient has no extent but its clip.
        if (group != nullptr && group->gradient)
            continue;
        if (group != nullptr)
            release(group->items, page);
        if (clips_to_page(item.clip, page))
            item.clip.box = Clip().box;
        measure(item);
    }
}

} // namespace

bool clips_to_page(const Clip& clip, const Box& page) {
    // Such a clip is often rounded to whole points.
    constexpr double rounding = 0.4;
    return !clip.shapes && clip.box.grown(rounding).contains(page) && page.grown(rounding).contains(clip.box);
}

void uncrop(Scene& scene) {
    release(scene.items, scene.page.box);
    const Box stated = scene.page.box;
    for (const Item& item : scene.items)
        scene.page.box.add(item.box);
    if (scene.page.box != stated && scene.page.kind == PageKind::Stated)
        scene.page.kind = PageKind::Frame;
}

} // namespace burin
