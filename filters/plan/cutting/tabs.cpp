#include "filters/plan/cutting/tabs.h"

#include "common/messages/text.h"

#include <map>

namespace burin {
namespace {

/// A place on a piece's edge where a tab could go.
struct Site {
    double along = 0;
    Point at;
    double room = 0;              ///< To the nearest corner.
    std::optional<size_t> beyond; ///< The piece on the other side, if that is in the same cluster.
};

class ClusterTabs {
public:
    ClusterTabs(const Parts& parts, const Cluster& cluster, int count, double gap)
        : parts_(parts), cluster_(cluster), count_(count), gap_(gap), corners_(find_corners()),
          corner_index_(corners_) {}

    /// Returns how many pieces had no room.
    size_t run(Paths& tabs) {
        std::vector<size_t> waiting = cluster_.pieces;
        std::map<size_t, std::vector<Site>> sites;
        for (const size_t piece : waiting) {
            sites[piece] = sites_of(piece);
            for (const Path& drawn : parts_.faces[piece].tabs)
                holding_[piece].push_back(between(drawn.front(), drawn.back(), 0.5));
        }
        while (std::erase_if(waiting, [&](size_t piece) { return hold(piece, sites[piece], tabs); }) > 0) {
        }
        return std::ranges::count_if(waiting, [&](size_t piece) { return !holding_.contains(piece); });
    }

private:
    Path find_corners() const {
        constexpr double cosine_of_least_corner = 0.87;
        Path corners;
        for (const size_t piece : cluster_.pieces) {
            // Where lines meet, a corner of the face has a tiny bevel.
            constexpr double bevel = 0.05;
            const Path ring = simplified(parts_.faces[piece].ring, bevel);
            for (size_t i = 1; i < ring.size(); ++i)
                if (dot(unit(ring[i] - ring[i - 1]), unit(ring[i + 1 < ring.size() ? i + 1 : 1] - ring[i])) <
                    cosine_of_least_corner)
                    corners.push_back(ring[i]);
        }
        return corners;
    }

    /// Nothing where the edge is that of a hole, which would hold nothing.
    std::optional<Site> site_at(size_t piece, double along, Point at, Point way) const {
        Site site{along, at, Box::infinity};
        std::vector<size_t> near;
        corner_index_.nearest(at, 1, near);
        if (!near.empty())
            site.room = distance(at, corners_[near[0]]);
        if (!parts_.faces[piece].component)
            return site;
        const Point outside = at + Point{way.y, -way.x} * (1.5 * touching);
        parts_.index.meeting({outside, outside}, near);
        for (const size_t other : near) {
            const Face& face = parts_.faces[other];
            if (other == piece || face.silhouette || face.component != parts_.faces[piece].component ||
                !face.holds(outside))
                continue;
            if (parts_.clusters[parts_.cluster_of[other]].within == piece)
                return std::nullopt;
            if (parts_.cluster_of[other] == parts_.cluster_of[piece])
                site.beyond = other;
        }
        return site;
    }

    /// The middle of each side, and places in between on long ones.
    std::vector<Site> sites_of(size_t piece) const {
        const Path& ring = parts_.faces[piece].ring;
        const double around = length(ring);
        std::vector<Site> sites;
        if (around <= 2 * count_ * gap_)
            return sites;
        const double spacing = around / (24 * count_);
        double along = 0;
        for (size_t i = 1; i < ring.size(); along += distance(ring[i - 1], ring[i]), ++i) {
            const double side = distance(ring[i - 1], ring[i]);
            const int places = side > 0 ? static_cast<int>(side / spacing / 2) * 2 + 1 : 0;
            for (int place = 0; place < places; ++place) {
                const double share = (place + 0.5) / places;
                if (const auto site = site_at(piece, along + share * side, between(ring[i - 1], ring[i], share),
                                              unit(ring[i] - ring[i - 1])))
                    sites.push_back(*site);
            }
        }
        return sites;
    }

    /// False while nothing beside the piece is held.
    bool hold(size_t piece, const std::vector<Site>& sites, Paths& tabs) {
        if (sites.empty())
            return false;
        const double around = length(parts_.faces[piece].ring);
        const auto apart = [&](double a, double b) { return std::abs(std::remainder(a - b, around)); };
        std::vector<double> placed;
        for (const Point point : holding_.contains(piece) ? holding_[piece] : Path())
            placed.push_back(
                std::ranges::min(sites, {}, [&](const Site& site) { return distance(site.at, point); }).along);
        if (placed.empty()) {
            const Site* best = nullptr;
            for (const Site& site : sites)
                if ((!site.beyond || holding_.contains(*site.beyond)) &&
                    (best == nullptr || site.room > best->room + 1e-3))
                    best = &site;
            if (best == nullptr)
                return false;
            placed.push_back(add(piece, *best, tabs));
        }
        const double pitch = around / count_;
        for (int tab = 1; tab < count_ && std::ssize(placed) < count_; ++tab) {
            const double wanted = placed[0] + tab * pitch;
            if (std::ranges::any_of(placed, [&](double other) { return apart(other, wanted) < pitch / 2; }))
                continue;
            // A tab on a corner tears the part when it is broken out.
            const auto cost = [&](const Site& site) {
                const double off = apart(site.along, wanted);
                return off + (off > pitch / 4 ? 1e6 : 0) + 1e3 * std::max(0.0, gap_ / 2 + 2 - site.room);
            };
            placed.push_back(add(piece, std::ranges::min(sites, {}, cost), tabs));
        }
        return true;
    }

    double add(size_t piece, const Site& site, Paths& tabs) {
        Path twice = parts_.faces[piece].ring;
        const double around = length(twice);
        twice.insert(twice.end(), parts_.faces[piece].ring.begin() + 1, parts_.faces[piece].ring.end());
        const double from = site.along - gap_ / 2 + (site.along < gap_ / 2 ? around : 0);
        tabs.push_back(stretch(twice, from, from + gap_));
        holding_[piece].push_back(site.at);
        if (site.beyond)
            holding_[*site.beyond].push_back(site.at);
        return site.along;
    }

    const Parts& parts_;
    const Cluster& cluster_;
    int count_;
    double gap_;
    Path corners_;
    BoxIndex corner_index_;
    std::map<size_t, Path> holding_; ///< The tabs of each piece that is joined to what lies around the cluster.
};

} // namespace

Paths place_tabs(const Parts& parts, const PlanSettings& plan, Report& report) {
    std::vector<bool> bears_a_part(parts.clusters.size());
    for (const Cluster& cluster : parts.clusters)
        if (cluster.within && cluster.is_part())
            bears_a_part[parts.cluster_of[*cluster.within]] = true;
    Paths tabs;
    size_t without = 0;
    for (size_t i = 0; i < parts.clusters.size(); ++i) {
        // The beam takes half its width from each end of a tab.
        if (const Cluster& cluster = parts.clusters[i]; parts.outline(cluster).dense)
            ++without;
        else if (cluster.is_part() || bears_a_part[i])
            without += ClusterTabs(parts, cluster, plan.tabs, plan.tab_width + std::abs(plan.kerf)).run(tabs);
    }
    if (without > 0)
        report.warn("no-room-for-tabs"_code, "No room for tabs on {}. Use fewer Tabs or a smaller TabWidth.",
                    counted(without, "outline"));
    return tabs;
}

} // namespace burin
