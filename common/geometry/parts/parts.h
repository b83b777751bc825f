#pragma once

#include "common/geometry/box_index.h"
#include "common/geometry/region.h"

#include <array>
#include <functional>

// What a set of cuts sets free. The doubts, the choice of cut lines, order, kerf, tabs, weeding and arranging all
// go by this.
//
// The lines divide the sheet into faces, as in a planar arrangement. Faces that touch make a cluster, and clusters
// lie within each other as a tree: parts at even depths, and their holes at odd ones. It works in four steps:
// gaps.h, components.h, faces.h, and the tree.
namespace burin {

/// Lines touch when they are no further apart than this. It is the width of the finest beam, and covers two shapes
/// that a person has each misplaced by 0.05 mm.
inline constexpr double touching = 0.11;

/// An area that lines enclose.
struct Face {
    Path ring;
    std::vector<size_t> edge;        ///< The lines along it, in ascending order.
    std::optional<size_t> component; ///< Its set of touching lines. A closed path by itself has none.
    bool silhouette = false;         ///< It goes around faces of that component, and is not one of them.
    bool dense = false;              ///< Its ring is only a hull around lines with too many crossings.
    Paths tabs;                      ///< The gaps that are drawn in its edge, to hold it.
    Box box = bounds(ring);
    /// For telling inner from outer. It goes by the box, because a figure of eight has no area.
    double size = std::abs(signed_area(ring)) * 1e-6 + box.area();
    mutable std::optional<Region> known_region;

    /// Whether the whole ring lies within this one, and not only along it.
    bool surrounds(const Path& other) const;
    /// Whether any of the path lies within this ring, clear of its edge.
    bool is_entered_by(const Path& path) const;
    /// Whether the point is within the ring, or within `slack` of it.
    bool holds(Point point, double slack = 0) const;
    bool has_edge(size_t line) const { return std::ranges::binary_search(edge, line); }
    const Region& region() const;
};

/// Where two faces are one piece of material, until any of some lines is cut. A silhouette stands for the sheet.
/// A line that ends within a face has that face on both sides.
struct Joint {
    std::array<size_t, 2> faces{};
    std::vector<size_t> lines; ///< None at a tab.
    double length = 0;
};

/// Pieces that touch, within one outline. Most often it is one piece.
struct Cluster {
    size_t outline = 0; ///< This and the pieces are among the faces.
    std::vector<size_t> pieces;
    std::optional<size_t> within; ///< The piece that it is cut from.
    int depth = 0;

    /// Otherwise it drops out of a part as waste.
    bool is_part() const { return depth % 2 == 0; }
};

struct Parts {
    std::vector<Face> faces;
    std::vector<Joint> joints;
    BoxIndex index{std::vector<Box>()}; ///< Of the faces.
    std::vector<Cluster> clusters;      ///< Each after the one that it is cut from.
    std::vector<size_t> cluster_of;     ///< For each face.

    const Face& outline(const Cluster& cluster) const { return faces[cluster.outline]; }
    /// Whether something lies within a face, give or take `slack`. It is known by its box and one of its points.
    bool hold(const Box& box, Point point, double slack) const;
};

struct PartOptions {
    /// Enough for any drawing of parts, and some ten seconds' work where every meeting is a crossing.
    static constexpr size_t thorough = 400'000;
    /// For callers that do well enough with a hull.
    static constexpr size_t quick = 40'000;

    double gap = touching;                     ///< An open end that is this near a line meets it.
    bool closed_may_touch = true;              ///< It is much quicker without.
    std::function<bool(size_t, size_t)> apart; ///< Says that two closed paths are each a face, though they touch.
    size_t most_meetings = SIZE_MAX; ///< Components count as dense once their lines have met so often in all.
};

/// Lines are known by their place in the list. One of a single point frees nothing.
Parts find_parts(Paths lines, const PartOptions& options = {});

} // namespace burin
