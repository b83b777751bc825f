#pragma once

#include "common/geometry/box_index.h"
#include "common/geometry/region.h"
#include "filters/plan/cutting/faces.h"

// What the through-cuts of a job set free. Order, kerf, tabs, weeding and arranging all go by this.
namespace burin {

/// A face, with what is needed to ask what lies in it.
class Area {
public:
    explicit Area(Face found);

    /// Whether the whole ring lies within this one, and not only along it.
    bool surrounds(const Path& other) const;
    /// Whether any of the path lies within this ring, clear of its edge.
    bool is_entered_by(const Path& path) const;
    bool holds(Point point) const;
    bool has_edge(size_t cut) const { return std::ranges::binary_search(face.edge, cut); }

    Face face;
    Box box;
    double size = 0; ///< For telling inner from outer. It goes by the box, because a figure of eight has no area.

private:
    const Region& region() const;

    mutable std::optional<Region> region_;
};

/// Pieces that touch, within one outline. Most often it is one piece.
struct Cluster {
    size_t outline = 0; ///< This and the pieces are among the areas.
    std::vector<size_t> pieces;
    std::optional<size_t> within; ///< The piece that it is cut from.
    int depth = 0;

    /// Otherwise it drops out of a part as waste.
    bool is_part() const { return depth % 2 == 0; }
};

struct Parts {
    std::vector<Area> areas;
    BoxIndex index{std::vector<Box>()}; ///< Of the areas.
    std::vector<Cluster> clusters;      ///< Each after the one that it is cut from.
    std::vector<size_t> cluster_of;     ///< For each area.

    const Face& outline(const Cluster& cluster) const { return areas[cluster.outline].face; }
};

/// Scores free nothing, and gaps narrower than the beam hold nothing.
Parts find_parts(const std::vector<Cut>& cuts, const PlannerSettings& settings, Scrutiny scrutiny = {});

} // namespace burin
