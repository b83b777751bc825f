#include "rasterizer/separation/covers.h"

#include "common/geometry/box_index.h"

namespace burin {
namespace {

bool hides(const Item& item, std::optional<Region>& region, const Path& path) {
    // A fill that merely reaches its own outline leaves half of that line showing.
    constexpr double clearance = 0.11;
    if (!region) {
        const auto* picture = std::get_if<Picture>(&item.content);
        region.emplace(picture != nullptr ? Paths{transformed(outline({{0, 0}, {1, 1}}), picture->to_page)}
                                          : std::get<Shape>(item.content).paths,
                       picture != nullptr ? FillRule::NonZero : std::get<Shape>(item.content).rule);
    }
    for (const ClipShape* clip = item.clip.shapes.get(); clip != nullptr; clip = clip->outer.get())
        if (!clip->region.surrounds(path, clearance))
            return false;
    return item.box.contains(bounds(path).grown(clearance)) && region->surrounds(path, clearance);
}

} // namespace

size_t drop_covered_lines(std::vector<Cut>& cuts, const std::vector<Cover>& covers) {
    if (covers.empty())
        return 0;
    std::vector<Box> boxes;
    boxes.reserve(covers.size());
    for (const Cover& cover : covers)
        boxes.push_back(cover.item->box);
    const BoxIndex index(boxes);
    std::vector<std::optional<Region>> regions(covers.size());
    std::vector<size_t> near;
    for (size_t i = 0; i < cuts.size(); ++i) {
        Path& path = cuts[i].path;
        index.meeting({path[0], path[0]}, near);
        if (std::ranges::any_of(near, [&](size_t k) {
                return covers[k].cuts_before > i && hides(*covers[k].item, regions[k], path);
            }))
            path.clear();
    }
    return std::erase_if(cuts, [](const Cut& cut) { return cut.path.empty(); });
}

} // namespace burin
