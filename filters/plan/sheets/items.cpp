#include "filters/plan/sheets/items.h"

#include "common/geometry/disjoint_sets.h"
#include "common/geometry/polygons.h"
#include "common/messages/text.h"
#include "filters/plan/cutting/cuts.h"
#include "filters/plan/placing/placement.h"

#include <map>
#include <set>

namespace burin {
namespace {

class ItemFinder {
public:
    ItemFinder(const Artwork& page, const PlannerSettings& settings)
        : marks_(page.as_placed(settings).marks), whole_(whole_page(page, settings)),
          cuts_(tidied(std::move(whole_.cuts), settings.plan)), parts_(parts_cut_by(cuts_, settings)),
          items_(parts_.clusters.size()), regions_(parts_.clusters.size()) {}

    std::vector<PackingItem> run(Report& report) {
        take_parts();
        take_other_cuts();
        take_engraving();
        std::erase_if(items_, [](const PackingItem& item) { return item.surface.empty(); });
        for (PackingItem& item : items_)
            measure(item);
        if (const auto inner = std::ranges::find(parts_.clusters, 2, &Cluster::depth);
            inner != parts_.clusters.end()) {
            const Point place = parts_.faces[inner->outline].box.centre();
            report.warn("off-parts"_code,
                        "What is drawn within a hole stays there, as near {}: that hole may be a part. If "
                        "the outline around it is only a frame, delete it, or give it a pen of its own at Ignore.",
                        spoken_place(place.x, place.y));
        }
        if (overhangs_ > 0)
            report.warn("off-parts"_code, "Some engraving or lines reach beyond their part, or across several. "
                                          "They are kept only where they lie on a part.");
        if (const size_t groups = take_loose(); groups > 0)
            report.warn("off-parts"_code,
                        "Some lines or engraving lie on no part. They are laid out as {} of their own.",
                        counted(groups, "piece"));
        for (PackingItem& item : items_) {
            item.page = whole_.page;
            item.oriented = whole_.oriented;
        }
        return std::move(items_);
    }

private:
    size_t owner_of(size_t cluster) const {
        while (const auto within = parts_.clusters[cluster].within)
            cluster = parts_.cluster_of[*within];
        return cluster;
    }

    /// A hole with anything in it may well be a part, such as an inlay, so it is not offered to others.
    std::vector<bool> find_occupied() const {
        std::vector<bool> occupied(items_.size());
        for (const Cluster& cluster : parts_.clusters)
            if (cluster.within)
                occupied[parts_.cluster_of[*cluster.within]] = true;
        // Nor is one whose tabs keep it in its place.
        for (size_t i = 0; i < items_.size(); ++i)
            occupied[i] = occupied[i] || !parts_.outline(parts_.clusters[i]).tabs.empty();
        std::vector<size_t> near;
        const auto occupy = [&](const Box& box, auto lies_in) {
            parts_.index.meeting(box, near);
            for (const size_t area : near)
                if (const size_t cluster = parts_.cluster_of[area];
                    cluster < items_.size() && !occupied[cluster] && parts_.clusters[cluster].depth == 1)
                    occupied[cluster] = lies_in(parts_.faces[area]);
        };
        for (size_t i = 0; i < cuts_.size(); ++i)
            occupy(bounds(cuts_[i].path),
                   [&](const Face& hole) { return !hole.has_edge(i) && hole.is_entered_by(cuts_[i].path); });
        for (const auto& mark : marks_) {
            const Box box = whole_.oriented(mark.second);
            occupy(box,
                   [&](const Face& hole) { return box.contains(hole.box) || hole.is_entered_by(outline(box)); });
        }
        return occupied;
    }

    void take_parts() {
        const std::vector<bool> occupied = find_occupied();
        std::vector<Paths> holes(items_.size());
        for (size_t i = 0; i < items_.size(); ++i) {
            const Cluster& cluster = parts_.clusters[i];
            if (cluster.depth == 0 || (cluster.depth == 1 && !occupied[i]))
                std::ranges::move(filled({parts_.outline(cluster).ring}, FillRule::NonZero),
                                  std::back_inserter(cluster.depth == 0 ? items_[i].surface : holes[owner_of(i)]));
            for (const size_t piece : cluster.pieces)
                for (const size_t cut : parts_.faces[piece].edge)
                    if (!items_[owner_of(i)].surface.empty())
                        owners_[cut].insert(owner_of(i));
        }
        for (size_t i = 0; i < items_.size(); ++i)
            if (!holes[i].empty())
                items_[i].surface = difference(items_[i].surface, holes[i]);
    }

    const Region& surface_of(size_t part) {
        return regions_[part] ? *regions_[part] : regions_[part].emplace(items_[part].surface, FillRule::EvenOdd);
    }

    std::set<size_t> parts_near(const Box& box) const {
        std::vector<size_t> near;
        parts_.index.meeting(box, near);
        std::set<size_t> found;
        for (const size_t area : near)
            if (const size_t cluster = parts_.cluster_of[area];
                cluster < items_.size() && !items_[cluster].surface.empty())
                found.insert(cluster);
        return found;
    }

    /// The part in one of whose holes a point lies.
    std::optional<size_t> part_around(Point point) const {
        std::optional<size_t> found;
        for (const size_t part : parts_near({point, point}))
            if (parts_.faces[parts_.clusters[part].outline].holds(point))
                found = part;
        return found;
    }

    /// Whether a line along the edge of a part goes on far beyond it, and so may outline another.
    bool runs_on(const Path& line, size_t part) const {
        // More than overshot corners, or a lead-in.
        constexpr double far = 15;
        return !is_closed(line) &&
               length(parts_.outline(parts_.clusters[part]).region().outside(line, touching)) > far;
    }

    void take_other_cuts() {
        constexpr double rim = 0.03;
        for (size_t i = 0; i < cuts_.size(); ++i) {
            const Cut& cut = cuts_[i];
            std::set<size_t> on = owners_[i];
            // The edge of a part is never divided, so all that it goes around moves as one.
            if (on.size() > 1 || (!on.empty() && runs_on(cut.path, *on.begin()))) {
                Box all = bounds(cut.path);
                for (const size_t part : on)
                    all.add(bounds(items_[part].surface).grown(touching));
                loose_.push_back({.cuts = {cut}, .area = {outline(all)}});
                continue;
            }
            if (on.empty())
                for (const size_t part : parts_near(bounds(cut.path)))
                    if (length(surface_of(part).inside(cut.path, 0)) > rim)
                        on.insert(part);
            if (const auto around = on.empty() ? part_around(cut.path[0]) : std::nullopt)
                on.insert(*around);
            if (on.empty())
                loose_.push_back({.cuts = {cut}, .area = {outline(bounds(cut.path))}});
            // A line across several parts is divided among them.
            overhangs_ += on.size() > 1 ? 1 : 0;
            for (const size_t part : on)
                for (Path& path : on.size() == 1 ? Paths{cut.path} : surface_of(part).inside(cut.path, rim))
                    items_[part].cuts.push_back({cut.pen, std::move(path)});
        }
    }

    void take_engraving() {
        constexpr double slight = 0.5;
        for (const auto& [pen, drawn] : marks_) {
            const Box box = whole_.oriented(drawn);
            size_t count = 0;
            bool on_one = false;
            for (const size_t part : parts_near(box)) {
                const Box& extent = parts_.faces[parts_.clusters[part].outline].box;
                if (box.contains(items_[part].surface[0][0]) ||
                    surface_of(part).locate(box.centre(), 0) != Region::Side::Outside ||
                    !surface_of(part).inside(outline(box), 0).empty()) {
                    items_[part].engraved[pen].add(box.common(extent));
                    ++count;
                    on_one = on_one || extent.grown(slight).contains(box);
                }
            }
            overhangs_ += count > 0 && !on_one ? 1 : 0;
            if (count == 0)
                loose_.emplace_back(PackingItem{.area = {outline(box)}}).engraved[pen] = box;
        }
    }

    /// Lines that run out over the edge, or into a hole, take room as well.
    static void measure(PackingItem& item) {
        item.material = size_of(item.surface);
        const Region surface(item.surface, FillRule::EvenOdd);
        Paths stubs;
        for (const Cut& cut : item.cuts)
            std::ranges::move(surface.outside(cut.path, 0.015), std::back_inserter(stubs));
        // A face that was found among touching lines lies a hair within them.
        const bool exact = stubs.empty() && bounds(item.surface).grown(1e-4).contains(bounds(item.cuts));
        item.area = exact ? item.surface : offset(item.surface, 0.003);
        if (stubs.empty())
            return;
        std::ranges::move(thickened(stubs, 0.01), std::back_inserter(item.area));
        item.area = filled(item.area, FillRule::NonZero);
    }

    /// An outline with a wide gap is loose lines too, and takes along what lies within it.
    size_t take_loose() {
        constexpr double nearby = 2;
        std::vector<PackingItem> groups = gathered(std::move(loose_), nearby);
        for (PackingItem& group : groups) {
            const Box box = bounds(group.area).grown(0.01);
            group.area = group.surface = {outline(box)};
            group.material = box.area();
            std::erase_if(items_, [&](PackingItem& part) {
                const bool within = !group.cuts.empty() && box.contains(bounds(part.area));
                if (within)
                    absorb(group, part);
                return within;
            });
        }
        items_.insert(items_.end(), groups.begin(), groups.end());
        return groups.size();
    }

    static void absorb(PackingItem& into, PackingItem& other) {
        std::ranges::move(other.cuts, std::back_inserter(into.cuts));
        for (const Pen pen : all_pens)
            into.engraved[pen].add(other.engraved[pen]);
    }

    /// Until no two of their boxes are near each other.
    static std::vector<PackingItem> gathered(std::vector<PackingItem> things, double nearby) {
        std::vector<Box> boxes;
        boxes.reserve(things.size());
        for (const PackingItem& thing : things)
            boxes.push_back(bounds(thing.area));
        const BoxIndex index(boxes);
        DisjointSets sets(things.size());
        std::vector<size_t> near;
        for (size_t i = 0; i < things.size(); ++i) {
            index.meeting(boxes[i].grown(2 * nearby), near);
            for (const size_t other : near)
                sets.unite(i, other);
        }
        std::vector<PackingItem> groups;
        for (const std::vector<size_t>& members : sets.sets()) {
            PackingItem& group = groups.emplace_back();
            Box box;
            for (const size_t member : members) {
                absorb(group, things[member]);
                box.add(boxes[member]);
            }
            group.area = {outline(box)};
        }
        return groups.size() < things.size() ? gathered(std::move(groups), nearby) : groups;
    }

    const std::vector<std::pair<Pen, Box>>& marks_;
    PackingItem whole_;
    std::vector<Cut> cuts_;
    Parts parts_;
    std::vector<PackingItem> items_; ///< For each cluster, at first. Those of holes stay empty.
    std::vector<std::optional<Region>> regions_;
    std::map<size_t, std::set<size_t>> owners_; ///< The parts whose edges a cut is on.
    std::vector<PackingItem> loose_;
    size_t overhangs_ = 0;
};

} // namespace

PackingItem whole_page(const Artwork& page, const PlannerSettings& settings) {
    const Artwork& placed = page.as_placed(settings);
    PackingItem item{&page, orient(page.page, settings), placed.cuts};
    for (Cut& cut : item.cuts)
        cut.path = transformed(std::move(cut.path), item.oriented);
    Box box = bounds(item.cuts);
    for (const Pen pen : all_pens)
        box.add(item.engraved[pen] = item.oriented(placed.engraved[pen]));
    if (!box.empty())
        item.area = {outline(box)};
    item.material = box.area();
    return item;
}

std::vector<PackingItem> parts_of(const Artwork& page, const PlannerSettings& settings, Report& report) {
    return ItemFinder(page, settings).run(report);
}

} // namespace burin
