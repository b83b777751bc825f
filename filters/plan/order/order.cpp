#include "filters/plan/order/order.h"

#include "common/messages/text.h"
#include "filters/plan/order/construction.h"
#include "filters/plan/order/holding.h"
#include "filters/plan/order/ruin_recreate.h"

#include <map>

namespace burin {
namespace {

/// Cuts run stage by stage. A round is one pass through the pens; an outline waits for the next round if a
/// later pen cuts inside it. What waits for a dummy node is in a later tier.
struct Stage {
    int round = 0;
    Pen pen = Pen::Black;
    int64_t band = 0;
    int tier = 0;

    friend auto operator<=>(const Stage&, const Stage&) = default;
};

/// A topological sort by depth-first search: the drawing order, with each cut moved behind its predecessors.
/// Constraints that form a cycle are dropped.
std::vector<size_t> inner_first(std::vector<std::vector<size_t>>& before) {
    enum class Mark { New, Open, Done };
    std::vector<Mark> marks(before.size(), Mark::New);
    std::vector<size_t> order;
    std::vector<std::pair<size_t, size_t>> stack;
    for (size_t root = 0; root < before.size(); ++root) {
        if (marks[root] == Mark::New)
            stack.emplace_back(root, 0);
        while (!stack.empty()) {
            const auto [cut, next] = stack.back();
            marks[cut] = Mark::Open;
            if (next == before[cut].size()) {
                marks[cut] = Mark::Done;
                order.push_back(cut);
                stack.pop_back();
            } else if (const size_t inner = before[cut][next]; marks[inner] == Mark::Open) {
                before[cut].erase(before[cut].begin() + static_cast<ptrdiff_t>(next));
            } else {
                ++stack.back().second;
                if (marks[inner] == Mark::New)
                    stack.emplace_back(inner, 0);
            }
        }
    }
    return order;
}

/// The cuts of each stage, each behind its predecessors.
std::map<Stage, std::vector<size_t>> stages_of(Sequencing& rules, const std::vector<Pen>& pens, bool knife) {
    std::vector<Stage> stages(pens.size());
    std::map<Stage, std::vector<size_t>> members;
    for (const size_t cut : inner_first(rules.before)) {
        Stage& stage = stages[cut];
        stage.pen = pens[cut];
        if (knife && !rules.is_dummy(cut))
            stage.band = std::llround(std::floor(rules.boxes[cut].max.y / roll_band));
        for (const size_t inner : rules.before[cut]) {
            stage.round = std::max(stage.round, stages[inner].round + (stages[inner].pen > stage.pen ? 1 : 0));
            stage.band = std::max(stage.band, stages[inner].band);
            stage.tier = std::max(stage.tier, stages[inner].tier + (rules.is_dummy(inner) ? 1 : 0));
        }
        if (!rules.is_dummy(cut))
            members[stage].push_back(cut);
    }
    return members;
}

Route route_stages(Sequencing& rules, const std::vector<Pen>& pens, bool knife, Point start) {
    Route routed;
    Route as_drawn;
    for (const auto& [stage, members] : stages_of(rules, pens, knife)) {
        for (const size_t cut : members)
            as_drawn.push_back({cut});
        const Point head = routed.empty() ? start : rules.exit(routed.back());
        Route route = construct_route(members, head, rules);
        ruin_and_recreate(route, head, rules);
        routed.insert(routed.end(), route.begin(), route.end());
    }
    // Local search promises nothing, and a drawing may have been ordered with care.
    return rules.cost_of(routed, start) <= rules.cost_of(as_drawn, start) ? routed : as_drawn;
}

/// Whether to search again, under the constraints that mending a route has added. That doubles the work.
bool is_spoilt(const Route& route, const Route& mended, Point start, const Sequencing& rules) {
    // On published designs, a tenth of this margin gives no less travel.
    constexpr double tolerated = 1.05;
    const auto pen_of = [&](Visit visit) { return rules.cuts[visit.cut].pen; };
    return rules.cost_of(mended, start) > tolerated * rules.cost_of(route, start) ||
           !std::ranges::equal(route, mended, {}, pen_of, pen_of);
}

void warn_of_loose_pieces(std::vector<size_t> loose, const std::vector<Cut>& cuts, const Parts& parts,
                          const PlanSettings& plan, Report& report) {
    // Tabs hold parts, but not the waste of a hole.
    std::vector<bool> in_waste(cuts.size());
    for (const Cluster& cluster : parts.clusters)
        for (const size_t piece : cluster.pieces)
            for (const size_t cut : parts.faces[piece].edge)
                in_waste[cut] = in_waste[cut] || !cluster.is_part();
    const auto tabs_help = [&](size_t cut) { return !in_waste[cut]; };
    if (plan.tabs > 0)
        std::erase_if(loose, tabs_help);
    if (loose.empty())
        return;
    const Point place = cuts[loose[0]].path[0];
    report.warn("loose-piece"_code,
                "In any order that Burin found, {} would run through a piece that is free by then, as where two "
                "outlines cross{}. One starts at {}. The piece may drop or shift: {}{}.",
                counted(loose.size(), "cut"), plan.kerf != 0 ? " once Kerf has moved them" : "",
                spoken_place(place.x, place.y), plan.kerf != 0 ? "leave more room" : "weld the outlines",
                std::ranges::any_of(loose, tabs_help) ? ", or set Tabs" : "");
}

} // namespace

Route order_cuts(const std::vector<Cut>& cuts, const Parts& parts, const PlannerSettings& settings, Point start,
                 Report& report) {
    if (settings.plan.order == CutOrder::Drawing) {
        Route plain;
        plain.reserve(cuts.size());
        for (size_t cut = 0; cut < cuts.size(); ++cut)
            plain.push_back({cut, 0});
        return plain;
    }

    const MotionFigures& motion = settings.machine.family->motion;
    const bool knife = settings.machine.family->knife.has_value();
    const TravelCost cost(motion.travel_speed, settings.machine.acceleration.value_or(motion.acceleration));
    Sequencing rules{cuts, find_precedence(cuts, parts), cost};
    std::vector<Pen> pens;
    pens.reserve(rules.before.size());
    for (size_t index = 0; index < rules.before.size(); ++index)
        pens.push_back(cuts[rules.is_dummy(index) ? rules.before[index][0] : index].pen);
    for (size_t cut = 0; cut < cuts.size(); ++cut) {
        if (settings.plan.order == CutOrder::Pens)
            std::erase_if(rules.before[cut], [&](size_t inner) { return pens[inner] != pens[cut]; });
        rules.comes_back.push_back(is_closed(cuts[cut].path) || cuts[cut].settings(settings).passes % 2 == 0);
        rules.boxes.push_back(bounds(cuts[cut].path));
    }
    Route route = route_stages(rules, pens, knife, start);
    // On a knife, the backing holds every piece.
    if (settings.plan.order == CutOrder::Pens || knife)
        return route;
    HeldRoute holding = keep_pieces_held(route, parts, rules);
    if (holding.mended && is_spoilt(route, *holding.mended, start, rules)) {
        route = route_stages(rules, pens, knife, start);
        holding = keep_pieces_held(route, parts, rules);
    }
    warn_of_loose_pieces(holding.loose, cuts, parts, settings.plan, report);
    return holding.mended.value_or(route);
}

} // namespace burin
