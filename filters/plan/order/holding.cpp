#include "filters/plan/order/holding.h"

#include "common/geometry/disjoint_sets.h"
#include "filters/plan/order/precedence.h"

#include <map>
#include <set>

namespace burin {
namespace {

/// Undoes the cuts from the last to the first, so that the sheet grows back. A cut may be undone once that joins
/// every face beside it to the sheet.
class Mender {
public:
    Mender(const std::vector<Visit>& route, const Parts& parts, const Sequencing& rules)
        : route_(route), joints_(parts.joints), rules_(rules), cuts_(rules.before.size()),
          faces_(parts.faces.size()) {
        for (size_t turn = 0; turn < route.size(); ++turn)
            cuts_[route[turn].cut].turn = turn;
        for (const std::vector<size_t>& inner : rules.before)
            for (const size_t earlier : inner)
                ++cuts_[earlier].later_cuts;
        for (size_t joint = 0; joint < joints_.size(); ++joint) {
            still_cut_.push_back(joints_[joint].lines.size());
            for (const size_t cut : joints_[joint].lines)
                cuts_[cut].joints.push_back(joint);
            for (const size_t face : joints_[joint].faces)
                faces_[face].joints.push_back(joint);
        }
        for (size_t cut = 0; cut < cuts_.size(); ++cut)
            offer(cut);
        for (size_t face = 0; face < faces_.size(); ++face)
            if (parts.faces[face].silhouette)
                hold(face, {});
    }

    /// Takes the latest cut that may be undone, or failing that the latest. False if that is the route's own order.
    bool run() {
        bool reordered = false;
        while (!offered_.empty()) {
            while (!untried_.empty() && !is_safe(route_[*untried_.rbegin()].cut))
                untried_.erase(*untried_.rbegin());
            const size_t turn = *(untried_.empty() ? offered_ : untried_).rbegin();
            if (untried_.empty())
                loose.push_back(route_[turn].cut);
            reordered = reordered || turn != *offered_.rbegin();
            offered_.erase(turn);
            untried_.erase(turn);
            undo(route_[turn].cut);
            undone.push_back(route_[turn]);
        }
        return reordered;
    }

    /// Pairs of a cut, and one that holds a piece beside it and so must come later.
    std::vector<std::pair<size_t, size_t>> needs;
    std::vector<Visit> undone;
    /// Cuts that had to be made beside a piece that is free.
    std::vector<size_t> loose;

private:
    struct CutState {
        size_t turn = 0;
        size_t later_cuts = 0; ///< That wait for it, and are not undone yet.
        std::vector<size_t> joints;
        std::vector<std::vector<size_t>> loose_pieces; ///< What it was last found to rejoin to nothing.
        bool undone = false;
    };

    struct FaceState {
        std::vector<size_t> joints;
        bool held = false;
        std::vector<size_t> held_by; ///< The cuts that part it from what holds it.
    };

    /// The sets of faces that become one piece when this cut is undone.
    std::vector<std::vector<size_t>> rejoined_by(size_t cut) const {
        std::map<size_t, size_t> numbers;
        std::vector<size_t> faces;
        DisjointSets pieces(2 * cuts_[cut].joints.size());
        const auto number = [&](size_t face) {
            if (numbers.try_emplace(face, faces.size()).second)
                faces.push_back(face);
            return numbers[face];
        };
        for (const size_t joint : cuts_[cut].joints)
            if (still_cut_[joint] == 1) {
                const size_t first = number(joints_[joint].faces[0]);
                pieces.unite(first, number(joints_[joint].faces[1]));
            }
        std::vector<std::vector<size_t>> sets = pieces.sets();
        std::erase_if(sets, [&](const std::vector<size_t>& set) { return set[0] >= faces.size(); });
        for (std::vector<size_t>& set : sets)
            for (size_t& member : set)
                member = faces[member];
        return sets;
    }

    bool is_safe(size_t cut) {
        const auto is_loose = [&](const std::vector<size_t>& piece) {
            return std::ranges::none_of(piece, [&](size_t face) { return faces_[face].held; });
        };
        std::vector<std::vector<size_t>>& loose_pieces = cuts_[cut].loose_pieces;
        while (!loose_pieces.empty() && !is_loose(loose_pieces.back()))
            loose_pieces.pop_back();
        if (loose_pieces.empty()) {
            loose_pieces = rejoined_by(cut);
            std::erase_if(loose_pieces, std::not_fn(is_loose));
        }
        return loose_pieces.empty();
    }

    void offer(size_t cut) {
        const CutState& state = cuts_[cut];
        if (state.undone || state.later_cuts > 0)
            return;
        if (rules_.is_dummy(cut)) {
            undo(cut);
            return;
        }
        offered_.insert(state.turn);
        untried_.insert(state.turn);
    }

    /// What hangs on this face by a tab is held with it.
    void hold(size_t first, const std::vector<size_t>& by) {
        for (std::vector<size_t> waiting{first}; !waiting.empty();) {
            FaceState& face = faces_[waiting.back()];
            waiting.pop_back();
            if (std::exchange(face.held, true))
                continue;
            face.held_by = by;
            for (const size_t joint : face.joints) {
                if (joints_[joint].lines.empty())
                    waiting.insert(waiting.end(), joints_[joint].faces.begin(), joints_[joint].faces.end());
                for (const size_t cut : joints_[joint].lines)
                    offer(cut);
            }
        }
    }

    /// The cut, and those that lie along it at this face.
    std::vector<size_t> parting(size_t cut, size_t face) const {
        std::vector<size_t> cuts;
        for (const size_t joint : faces_[face].joints)
            if (const std::vector<size_t>& lines = joints_[joint].lines;
                still_cut_[joint] == 0 && std::ranges::count(lines, cut) > 0)
                cuts.insert(cuts.end(), lines.begin(), lines.end());
        return cuts;
    }

    void undo(size_t cut) {
        cuts_[cut].undone = true;
        const std::vector<std::vector<size_t>> pieces = rejoined_by(cut);
        for (const size_t joint : cuts_[cut].joints)
            if (--still_cut_[joint] == 1)
                std::ranges::for_each(joints_[joint].lines, [&](size_t other) {
                    cuts_[other].loose_pieces.clear();
                    offer(other);
                });
        for (const std::vector<size_t>& piece : pieces) {
            const size_t firmest = std::ranges::min(piece, {}, [&](size_t face) {
                const std::vector<size_t>& by = faces_[face].held_by;
                return std::pair(!faces_[face].held, by.empty() ? 0 : route_.size() - cuts_[by[0]].turn);
            });
            for (const size_t later : faces_[firmest].held_by)
                if (later != cut)
                    needs.emplace_back(cut, later);
            for (const size_t face : piece)
                if (!faces_[face].held)
                    hold(face, parting(cut, face));
        }
        for (const size_t earlier : rules_.before[cut])
            if (--cuts_[earlier].later_cuts == 0)
                offer(earlier);
    }

    const std::vector<Visit>& route_;
    const std::vector<Joint>& joints_;
    const Sequencing& rules_;
    std::vector<CutState> cuts_;
    std::vector<FaceState> faces_;
    std::vector<size_t> still_cut_; ///< For each joint, how many of its lines are not undone yet.
    std::set<size_t> offered_;      ///< The turns of the cuts that no later one waits for.
    std::set<size_t> untried_;      ///< Those of them that are not known to be unsafe.
};

} // namespace

HeldRoute keep_pieces_held(const std::vector<Visit>& route, const Parts& parts, Sequencing& rules) {
    if (parts.joints.empty())
        return {};
    Mender mender(route, parts, rules);
    if (!mender.run())
        return {std::nullopt, mender.loose};
    for (const auto& [cut, later] : mender.needs)
        rules.before[later].push_back(cut);
    std::ranges::for_each(rules.before, put_in_order);
    return {std::vector(mender.undone.rbegin(), mender.undone.rend()), mender.loose};
}

} // namespace burin
