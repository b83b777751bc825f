#include "filters/plan/cutting/frames.h"

#include "common/messages/text.h"

#include <map>
#include <set>

namespace burin {
namespace {

double area_of(const Face& face) {
    return std::abs(signed_area(face.ring));
}

/// What is cut from an outermost cluster.
struct Holes {
    double area = 0;
    double least = Box::infinity;
    double most = 0;
    bool have_holes = false;

    /// A panel keeps most of its material, or is a grille of like holes. A sheet is filled with unlike parts.
    bool look_like_parts(const Face& around) const {
        return have_holes || (2 * area > area_of(around) && most > 1.1 * least);
    }
};

std::vector<size_t> find_frames(const Parts& parts) {
    std::map<size_t, Holes> holes;
    for (const Cluster& cluster : parts.clusters) {
        if (!cluster.within)
            continue;
        if (const auto outer = parts.clusters[parts.cluster_of[*cluster.within]].within) {
            if (cluster.depth == 2)
                holes[parts.cluster_of[*outer]].have_holes = true;
            continue;
        }
        Holes& of = holes[parts.cluster_of[*cluster.within]];
        const double area = area_of(parts.outline(cluster));
        of = {of.area + area, std::min(of.least, area), std::max(of.most, area), of.have_holes};
    }
    std::vector<size_t> frames;
    for (const auto& [cluster, of] : holes)
        if (const Face& face = parts.outline(parts.clusters[cluster]);
            !face.dense && area_of(face) > 0.999 * face.box.area() && of.look_like_parts(face))
            frames.push_back(parts.clusters[cluster].outline);
    return frames;
}

/// Leaves the frames out if they have pens of their own. Otherwise a kerf of the other sign has the same effect,
/// where everything is in a frame.
Cure cure_for_frames(const std::vector<size_t>& frames, const std::vector<Cut>& cuts, const Parts& parts,
                     const PlanSettings& plan) {
    std::set<size_t> lines;
    for (const size_t frame : frames)
        lines.insert(parts.faces[frame].edge.begin(), parts.faces[frame].edge.end());
    PerPen<bool> in_frames;
    PerPen<bool> in_parts;
    for (size_t cut = 0; cut < cuts.size(); ++cut)
        (lines.contains(cut) ? in_frames : in_parts)[cuts[cut].pen] = true;
    Cure cure;
    if (std::ranges::none_of(all_pens, [&](Pen pen) { return in_frames[pen] && in_parts[pen]; })) {
        for (const Pen pen : all_pens)
            if (in_frames[pen])
                cure.emplace_back(pen_option(pen, "Mode"), "Ignore");
    } else if (plan.tabs == 0 && std::ranges::count(parts.clusters, 0, &Cluster::depth) == std::ssize(frames)) {
        cure.emplace_back("Kerf", decimal(-plan.kerf, 3));
    }
    return cure;
}

} // namespace

void doubt_frames(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings,
                  Report& report) {
    const std::vector<size_t> frames = settings.plan.kerf < 0 ? std::vector<size_t>() : find_frames(parts);
    if (frames.empty())
        return;
    const Cure cure = cure_for_frames(frames, cuts, parts, settings.plan);
    const Box& box = parts.faces[frames[0]].box;
    report.doubt(
        "sheet-frame"_code, cure,
        "A rectangle of {} is taken for a part, and the shapes in it for its holes, so {}. If it only shows "
        "the sheet, {}.",
        spoken_size(box.width(), box.height()),
        settings.plan.kerf != 0 ? "Kerf makes them smaller" : "they get no Tabs of their own",
        cure.empty() ? "delete it from the drawing" : "set " + spelt(cure));
}

} // namespace burin
