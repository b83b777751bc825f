#include "filters/plan/order/holding.h"

#include "filters/plan/order/precedence.h"

#include <set>

namespace burin {
namespace {

/// Undoes the cuts from the last to the first, so that the sheet grows back. A cut may be undone once that joins
/// every face beside it to the sheet.
class Mender {
public:
    Mender(const std::vector<Step>& route, const Parts& parts, const Sequencing& rules)
        : route_(route), areas_(parts.areas), rules_(rules), cuts_(rules.before.size()), held_(areas_.size()),
          bonds_of_(areas_.size()) {
        for (size_t turn = 0; turn < route.size(); ++turn)
            cuts_[route[turn].cut].turn = turn;
        for (const std::vector<size_t>& inner : rules.before)
            for (const size_t earlier : inner)
                ++cuts_[earlier].later_cuts;
        find_bonds();
        for (size_t cut = 0; cut < cuts_.size(); ++cut)
            offer(cut);
        for (size_t face = 0; face < areas_.size(); ++face)
            if (areas_[face].face.whole_web)
                hold(face, std::nullopt);
    }

    /// Takes the latest cut that may be undone, or failing that the latest. False if that is the route's own order.
    bool run() {
        bool reordered = false;
        while (!offered_.empty()) {
            const size_t turn = *(safe_.empty() ? offered_ : safe_).rbegin();
            if (safe_.empty())
                loose.push_back(route_[turn].cut);
            reordered = reordered || turn != *offered_.rbegin();
            offered_.erase(turn);
            safe_.erase(turn);
            undo(route_[turn].cut);
            undone.push_back(route_[turn]);
        }
        return reordered;
    }

    /// Pairs of a cut, and one that holds a piece beside it and so must come later.
    std::vector<std::pair<size_t, size_t>> needs;
    std::vector<Step> undone;
    /// Cuts that had to be made beside a piece that is free.
    std::vector<size_t> loose;

private:
    struct State {
        size_t turn = 0;
        size_t later_cuts = 0; ///< That wait for it, and are not undone yet.
        std::vector<size_t> bonds;
        size_t loose_bonds = 0;
        bool undone = false;
    };

    /// Faces that are one piece until a cut is made.
    struct Bond {
        size_t cut = 0;
        std::vector<size_t> faces;
        bool held = false;
        std::optional<size_t> holder; ///< The cut that joins it to the sheet, unless that is its own.
    };

    void find_bonds() {
        std::set<std::pair<size_t, size_t>> seen;
        for (size_t first = 0; first < areas_.size(); ++first) {
            for (const Face::Joint& start : areas_[first].face.joints) {
                if (!seen.emplace(first, start.cut).second)
                    continue;
                Bond bond{start.cut, {first}};
                for (size_t i = 0; i < bond.faces.size(); ++i) {
                    bonds_of_[bond.faces[i]].push_back(bonds_.size());
                    for (const Face::Joint& joint : areas_[bond.faces[i]].face.joints)
                        if (joint.cut == bond.cut && seen.emplace(joint.face, joint.cut).second)
                            bond.faces.push_back(joint.face);
                }
                cuts_[bond.cut].bonds.push_back(bonds_.size());
                ++cuts_[bond.cut].loose_bonds;
                bonds_.push_back(std::move(bond));
            }
        }
    }

    void offer(size_t cut) {
        const State& state = cuts_[cut];
        if (state.undone || state.later_cuts > 0)
            return;
        if (rules_.is_gate(cut)) {
            undo(cut);
            return;
        }
        offered_.insert(state.turn);
        if (state.loose_bonds == 0)
            safe_.insert(state.turn);
    }

    void hold(size_t face, std::optional<size_t> by) {
        held_[face] = true;
        for (const size_t index : bonds_of_[face]) {
            Bond& bond = bonds_[index];
            if (std::exchange(bond.held, true))
                continue;
            bond.holder = by;
            if (--cuts_[bond.cut].loose_bonds == 0)
                offer(bond.cut);
        }
    }

    void undo(size_t cut) {
        cuts_[cut].undone = true;
        for (const size_t index : cuts_[cut].bonds) {
            if (const std::optional<size_t> holder = bonds_[index].holder; holder && holder != cut)
                needs.emplace_back(cut, *holder);
            for (const size_t face : bonds_[index].faces)
                if (!held_[face])
                    hold(face, cut);
        }
        for (const size_t earlier : rules_.before[cut])
            if (--cuts_[earlier].later_cuts == 0)
                offer(earlier);
    }

    const std::vector<Step>& route_;
    const std::vector<Area>& areas_;
    const Sequencing& rules_;
    std::vector<State> cuts_;
    std::vector<bool> held_;
    std::vector<Bond> bonds_;
    std::vector<std::vector<size_t>> bonds_of_; ///< For each face.
    std::set<size_t> offered_, safe_;           ///< Turns.
};

} // namespace

HeldRoute keep_pieces_held(const std::vector<Step>& route, const Parts& parts, Sequencing& rules) {
    if (std::ranges::all_of(parts.areas, [](const Area& area) { return area.face.joints.empty(); }))
        return {};
    Mender mender(route, parts, rules);
    if (!mender.run())
        return {std::nullopt, mender.loose};
    for (const auto& [cut, holder] : mender.needs)
        rules.before[holder].push_back(cut);
    std::ranges::for_each(rules.before, put_in_order);
    return {std::vector(mender.undone.rbegin(), mender.undone.rend()), mender.loose};
}

} // namespace burin
