#include "filters/plan/cutting/cuts.h"

#include "common/job/join.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/plan/cutting/frames.h"
#include "filters/plan/cutting/kerf.h"
#include "filters/plan/cutting/overlaps.h"
#include "filters/plan/cutting/stacks.h"
#include "filters/plan/cutting/tabs.h"
#include "filters/plan/order/order.h"

namespace burin {
namespace {

Path entered_at(Path path, Visit visit) {
    size_t entry = visit.entry;
    if (visit.along > 0) {
        const Point start = between(path[entry], path[entry + 1], visit.along);
        path.insert(path.begin() + static_cast<ptrdiff_t>(++entry), start);
    }
    if (entry != 0 && is_closed(path)) {
        path.pop_back();
        std::rotate(path.begin(), path.begin() + static_cast<ptrdiff_t>(entry), path.end());
        path.push_back(path.front());
    } else if (entry != 0) {
        std::ranges::reverse(path);
    }
    return path;
}

/// A pen that is far weaker than another is most likely not meant to go through.
bool doubt_weak_pens(const std::vector<Cut>& cuts, const PlannerSettings& settings, Report& report) {
    constexpr double far_weaker = 3;
    PerPen<std::optional<double>> strength;
    double strongest = 0;
    for (const Cut& cut : cuts) {
        const PenSettings& pen = cut.settings(settings);
        if (pen.scores || (settings.machine.family->knife && !pen.force))
            continue;
        strength[cut.pen] =
            settings.machine.family->knife ? *pen.force : pen.power * pen.passes / pen.speed.value_or(1);
        strongest = std::max(strongest, *strength[cut.pen]);
    }
    Cure cure;
    std::vector<std::string> names;
    for (const Pen pen : all_pens) {
        if (strength[pen] && *strength[pen] * far_weaker < strongest &&
            !settings.chosen.contains(pen_option(pen, "Score"))) {
            cure.emplace_back(pen_option(pen, "Score"), "True");
            names.emplace_back(pen_names[pen]);
        }
    }
    if (!cure.empty())
        report.doubt("weak-pen"_code, cure,
                     "The lines in {} are set far weaker than other cuts, but are taken to go through, and so to "
                     "be the edges of parts. Set {} if they only mark.",
                     lower_case(listed(names)), spelt(cure));
    return !cure.empty();
}

void warn_of_dense_lines(const Parts& parts, Report& report) {
    size_t lines = 0;
    for (const Face& face : parts.faces)
        lines += face.dense ? face.edge.size() : 0;
    if (lines > 0)
        report.warn(
            "thicket"_code,
            "Burin cannot tell which pieces are set free by {} with so many crossings. They get no kerf or tabs, "
            "and a piece may drop before it is finished. If the lines only mark, set their pen's Score option.",
            counted(lines, "line"));
}

/// An open path is cut back and forth, which needs no travel.
void add_passes(Pen pen, Paths pieces, bool closed, int passes, std::vector<Cut>& out) {
    for (int pass = 0; pass < passes; ++pass) {
        for (Path& piece : pieces) {
            out.push_back({pen, piece});
            if (!closed)
                std::ranges::reverse(piece);
        }
        if (!closed)
            std::ranges::reverse(pieces);
    }
}

void check_size(const std::vector<Cut>& cuts, const PlannerSettings& settings) {
    constexpr size_t most_points = 30'000'000;
    uint64_t points = 0;
    for (const Cut& cut : cuts)
        points += cut.path.size() * static_cast<uint64_t>(settings.pens[cut.pen].passes);
    if (points > most_points)
        throw Error("over-limit"_code,
                    "With its passes the job has more than the limit of {} million points. Use fewer passes.",
                    most_points / 1'000'000);
}

} // namespace

std::vector<Cut> tidied(std::vector<Cut> cuts, const PlanSettings& plan) {
    if (!plan.cut_once)
        return join_paths(std::move(cuts));
    merge_piles(cuts);
    return join_paths(remove_overlaps(join_paths(std::move(cuts))));
}

Parts parts_cut_by(const std::vector<Cut>& cuts, const PlannerSettings& settings, PartOptions options) {
    Paths through;
    through.reserve(cuts.size());
    for (const Cut& cut : cuts)
        through.push_back(cut.settings(settings).scores ? Path{cut.path[0]} : cut.path);
    options.gap = std::abs(settings.plan.kerf);
    return find_parts(std::move(through), options);
}

std::vector<Cut> plan_cuts(std::vector<Cut> cuts, const PlannerSettings& settings, Point start, Report& report) {
    const PlanSettings& plan = settings.plan;
    cuts = tidied(std::move(cuts), plan);
    const bool goes_by_parts = plan.goes_by_parts();
    // A score that is taken for a cut looks like a part in a frame, and one cause is one doubt.
    const bool doubted = (goes_by_parts || settings.sheets.arrange) && doubt_weak_pens(cuts, settings, report);
    if (plan.kerf != 0) {
        // Areas of one pen that still touch after welding do so only at points.
        const Parts drawn = parts_cut_by(cuts, settings, {.apart = [&](size_t a, size_t b) {
                                             return cuts[a].welded && cuts[b].welded && cuts[a].pen == cuts[b].pen;
                                         }});
        if (!doubted)
            doubt_frames(cuts, drawn, settings, report);
        cuts = tidied(allow_for_kerf(cuts, drawn, settings, report), plan);
    }
    for (Cut& cut : cuts)
        cut.path = simplified(cut.path, simplify_tolerance);
    std::erase_if(cuts, [](const Cut& cut) { return length(cut.path) == 0; });
    check_size(cuts, settings);

    // The backing holds every piece of vinyl, so there it is enough to know roughly what lies in what.
    const bool roughly = settings.machine.family->knife && !goes_by_parts;
    const Parts parts = parts_cut_by(
        cuts, settings,
        roughly ? PartOptions{.closed_may_touch = false, .most_meetings = PartOptions::quick} : PartOptions());
    if (plan.kerf == 0 && plan.tabs > 0 && !doubted)
        doubt_frames(cuts, parts, settings, report);
    if (goes_by_parts || (settings.machine.family->laser && plan.order == CutOrder::Optimised))
        warn_of_dense_lines(parts, report);
    const Segments tabs(plan.tabs > 0 ? place_tabs(parts, plan, report) : Paths());
    std::vector<Cut> planned;
    for (const Visit visit : order_cuts(cuts, parts, settings, start, report)) {
        Cut& cut = cuts[visit.cut];
        const PenSettings& pen = settings.pens[cut.pen];
        const Path path = entered_at(std::move(cut.path), visit);
        add_passes(cut.pen, tabs.all.empty() || pen.scores ? Paths{path} : without_stretches(path, tabs, touching),
                   is_closed(path), pen.passes, planned);
    }
    return planned;
}

void drop_idle_cuts(std::vector<Cut>& cuts, const PlannerSettings& settings) {
    std::erase_if(cuts,
                  [&](const Cut& cut) { return !settings.cuts || settings.pens[cut.pen].mode == PenMode::Skip; });
}

Cure cure_to_ignore(const std::vector<Artwork>& pages, const PlannerSettings& settings) {
    Cure cure;
    for (const Pen pen : all_pens)
        if (settings.pens[pen].sits_out() && std::ranges::any_of(pages, [&](const Artwork& page) {
                return std::ranges::count(page.as_placed(settings).cuts, pen, &Cut::pen) > 0;
            }))
            cure.emplace_back(pen_option(pen, "Mode"), "Ignore");
    return cure;
}

} // namespace burin
