#include "filters/plan/sheets/cargo.h"

#include "common/disjoint_sets.h"
#include "common/polygons.h"
#include "common/text.h"
#include "filters/plan/cuts.h"
#include "filters/plan/parts.h"
#include "filters/plan/placement.h"

#include <map>
#include <set>

namespace burin {
namespace {

class Loader {
public:
    Loader(const Artwork& page, const PlannerSettings& settings)
        : marks_(page.as_placed(settings).marks), whole_(whole_page(page, settings)),
          cuts_(tidied(std::move(whole_.cuts), settings.plan)), parts_(find_parts(cuts_, settings)),
          cargo_(parts_.clusters.size()), regions_(parts_.clusters.size()) {}

    std::vector<Cargo> run(Report& report) {
        take_parts();
        take_other_cuts();
        take_engraving();
        std::erase_if(cargo_, [](const Cargo& cargo) { return cargo.surface.empty(); });
        for (Cargo& cargo : cargo_)
            measure(cargo);
        if (const auto inner = std::ranges::find(parts_.clusters, 2, &Cluster::depth);
            inner != parts_.clusters.end()) {
            const Point place = parts_.areas[inner->outline].box.centre();
            report.warn("off-parts"_code,
                        "What is drawn within a hole stays there, as near {}: that hole may be a part. If "
                        "the outline around it is only a frame, set its pen to Ignore.",
                        spoken_place(place.x, place.y));
        }
        if (overhangs_ > 0)
            report.warn("off-parts"_code, "Some engraving or lines reach beyond their part, or across several. "
                                          "They are kept only where they lie on a part.");
        if (const size_t groups = take_loose(); groups > 0)
            report.warn("off-parts"_code,
                        "Some lines or engraving lie on no part. They are laid out as {} of their own.",
                        counted(groups, "piece"));
        for (Cargo& cargo : cargo_) {
            cargo.page = whole_.page;
            cargo.oriented = whole_.oriented;
        }
        return std::move(cargo_);
    }

private:
    size_t owner_of(size_t cluster) const {
        while (const auto within = parts_.clusters[cluster].within)
            cluster = parts_.cluster_of[*within];
        return cluster;
    }

    /// A hole with anything in it may well be a part, such as an inlay, so it is not offered to others.
    std::vector<bool> find_occupied() const {
        std::vector<bool> occupied(cargo_.size());
        for (const Cluster& cluster : parts_.clusters)
            if (cluster.within)
                occupied[parts_.cluster_of[*cluster.within]] = true;
        std::vector<size_t> near;
        const auto occupy = [&](const Box& box, auto lies_in) {
            parts_.index.meeting(box, near);
            for (const size_t area : near)
                if (const size_t cluster = parts_.cluster_of[area];
                    cluster < cargo_.size() && !occupied[cluster] && parts_.clusters[cluster].depth == 1)
                    occupied[cluster] = lies_in(parts_.areas[area]);
        };
        for (size_t i = 0; i < cuts_.size(); ++i)
            occupy(bounds(cuts_[i].path),
                   [&](const Area& hole) { return !hole.has_edge(i) && hole.is_entered_by(cuts_[i].path); });
        for (const auto& mark : marks_) {
            const Box box = whole_.oriented(mark.second);
            occupy(box,
                   [&](const Area& hole) { return box.contains(hole.box) || hole.is_entered_by(outline(box)); });
        }
        return occupied;
    }

    void take_parts() {
        const std::vector<bool> occupied = find_occupied();
        std::vector<Paths> holes(cargo_.size());
        for (size_t i = 0; i < cargo_.size(); ++i) {
            const Cluster& cluster = parts_.clusters[i];
            if (cluster.depth == 0 || (cluster.depth == 1 && !occupied[i]))
                std::ranges::move(filled({parts_.outline(cluster).ring}, FillRule::NonZero),
                                  std::back_inserter(cluster.depth == 0 ? cargo_[i].surface : holes[owner_of(i)]));
            for (const size_t piece : cluster.pieces)
                for (const size_t cut : parts_.areas[piece].face.edge)
                    if (!cargo_[owner_of(i)].surface.empty())
                        owners_[cut].insert(owner_of(i));
        }
        for (size_t i = 0; i < cargo_.size(); ++i)
            if (!holes[i].empty())
                cargo_[i].surface = difference(cargo_[i].surface, holes[i]);
    }

    const Region& surface_of(size_t part) {
        return regions_[part] ? *regions_[part] : regions_[part].emplace(cargo_[part].surface, FillRule::EvenOdd);
    }

    std::set<size_t> parts_near(const Box& box) const {
        std::vector<size_t> near;
        parts_.index.meeting(box, near);
        std::set<size_t> found;
        for (const size_t area : near)
            if (const size_t cluster = parts_.cluster_of[area];
                cluster < cargo_.size() && !cargo_[cluster].surface.empty())
                found.insert(cluster);
        return found;
    }

    /// The part in one of whose holes a point lies.
    std::optional<size_t> part_around(Point point) const {
        std::optional<size_t> found;
        for (const size_t part : parts_near({point, point}))
            if (parts_.areas[parts_.clusters[part].outline].holds(point))
                found = part;
        return found;
    }

    void take_other_cuts() {
        constexpr double rim = 0.03;
        for (size_t i = 0; i < cuts_.size(); ++i) {
            const Cut& cut = cuts_[i];
            std::set<size_t> on = owners_[i];
            if (on.empty())
                for (const size_t part : parts_near(bounds(cut.path)))
                    if (length(surface_of(part).inside(cut.path, 0)) > rim)
                        on.insert(part);
            if (const auto around = on.empty() ? part_around(cut.path[0]) : std::nullopt)
                on.insert(*around);
            if (on.empty())
                loose_.push_back({.cuts = {cut}, .area = {outline(bounds(cut.path))}});
            // A line across several parts is divided among them.
            overhangs_ += on.size() > 1 && owners_[i].empty() ? 1 : 0;
            for (const size_t part : on)
                for (Path& path : on.size() == 1 ? Paths{cut.path} : surface_of(part).inside(cut.path, rim))
                    cargo_[part].cuts.push_back({cut.pen, std::move(path)});
        }
    }

    void take_engraving() {
        constexpr double slight = 0.5;
        for (const auto& [pen, drawn] : marks_) {
            const Box box = whole_.oriented(drawn);
            size_t count = 0;
            bool on_one = false;
            for (const size_t part : parts_near(box)) {
                const Box& extent = parts_.areas[parts_.clusters[part].outline].box;
                if (box.contains(cargo_[part].surface[0][0]) ||
                    surface_of(part).locate(box.centre(), 0) != Region::Side::Outside ||
                    !surface_of(part).inside(outline(box), 0).empty()) {
                    cargo_[part].engraved[pen].add(box.common(extent));
                    ++count;
                    on_one = on_one || extent.grown(slight).contains(box);
                }
            }
            overhangs_ += count > 0 && !on_one ? 1 : 0;
            if (count == 0)
                loose_.emplace_back(Cargo{.area = {outline(box)}}).engraved[pen] = box;
        }
    }

    /// Lines that run out over the edge, or into a hole, take room as well.
    static void measure(Cargo& cargo) {
        cargo.material = size_of(cargo.surface);
        const Region surface(cargo.surface, FillRule::EvenOdd);
        Paths stubs;
        for (const Cut& cut : cargo.cuts)
            std::ranges::move(surface.outside(cut.path, 0.015), std::back_inserter(stubs));
        // A face that was found among touching lines lies a hair within them.
        const bool exact = stubs.empty() && bounds(cargo.surface).grown(1e-4).contains(bounds(cargo.cuts));
        cargo.area = exact ? cargo.surface : offset(cargo.surface, 0.003);
        if (stubs.empty())
            return;
        std::ranges::move(thickened(stubs, 0.01), std::back_inserter(cargo.area));
        cargo.area = filled(cargo.area, FillRule::NonZero);
    }

    /// An outline that is drawn with tabs is loose lines too, and takes along what lies within it.
    size_t take_loose() {
        constexpr double nearby = 2;
        std::vector<Cargo> groups = gathered(std::move(loose_), nearby);
        for (Cargo& group : groups) {
            const Box box = bounds(group.area).grown(0.01);
            group.area = group.surface = {outline(box)};
            group.material = box.area();
            std::erase_if(cargo_, [&](Cargo& part) {
                const bool within = !group.cuts.empty() && box.contains(bounds(part.area));
                if (within)
                    absorb(group, part);
                return within;
            });
        }
        cargo_.insert(cargo_.end(), groups.begin(), groups.end());
        return groups.size();
    }

    static void absorb(Cargo& into, Cargo& other) {
        std::ranges::move(other.cuts, std::back_inserter(into.cuts));
        for (const Pen pen : all_pens)
            into.engraved[pen].add(other.engraved[pen]);
    }

    /// Until no two of their boxes are near each other.
    static std::vector<Cargo> gathered(std::vector<Cargo> things, double nearby) {
        std::vector<Box> boxes;
        boxes.reserve(things.size());
        for (const Cargo& thing : things)
            boxes.push_back(bounds(thing.area));
        const BoxIndex index(boxes);
        DisjointSets sets(things.size());
        std::vector<size_t> near;
        for (size_t i = 0; i < things.size(); ++i) {
            index.meeting(boxes[i].grown(2 * nearby), near);
            for (const size_t other : near)
                sets.unite(i, other);
        }
        std::vector<Cargo> groups;
        for (const std::vector<size_t>& members : sets.sets()) {
            Cargo& group = groups.emplace_back();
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
    Cargo whole_;
    std::vector<Cut> cuts_;
    Parts parts_;
    std::vector<Cargo> cargo_; ///< For each cluster, at first. Those of holes stay empty.
    std::vector<std::optional<Region>> regions_;
    std::map<size_t, std::set<size_t>> owners_; ///< The parts whose edges a cut is on.
    std::vector<Cargo> loose_;
    size_t overhangs_ = 0;
};

} // namespace

Cargo whole_page(const Artwork& page, const PlannerSettings& settings) {
    const Artwork& placed = page.as_placed(settings);
    Cargo cargo{&page, orient(page.page, settings), placed.cuts};
    for (Cut& cut : cargo.cuts)
        cut.path = transformed(std::move(cut.path), cargo.oriented);
    Box box = bounds(cargo.cuts);
    for (const Pen pen : all_pens)
        box.add(cargo.engraved[pen] = cargo.oriented(placed.engraved[pen]));
    if (!box.empty())
        cargo.area = {outline(box)};
    cargo.material = box.area();
    return cargo;
}

std::vector<Cargo> parts_of(const Artwork& page, const PlannerSettings& settings, Report& report) {
    return Loader(page, settings).run(report);
}

} // namespace burin
