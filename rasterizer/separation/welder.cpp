#include "rasterizer/separation/welder.h"

#include "common/geometry/polygons.h"
#include "rasterizer/separation/colours.h"

#include <map>

namespace burin {
namespace {

constexpr size_t erased = SIZE_MAX - 1;
/// Edges that were drawn on each other are up to this far apart, once a file has rounded their corners.
constexpr double widest_sliver = 0.005;

} // namespace

void Welder::add(Subject subject, Pen pen, Rgb colour, bool opaque) {
    auto shade = std::ranges::find_if(
        shades_, [&](const Shade& known) { return known.pen == pen && alike(known.colour, colour); });
    if (shade == shades_.end())
        shade = shades_.insert(shade, {pen, colour});
    subject.label = static_cast<size_t>(shade - shades_.begin());
    subjects_.push_back(std::move(subject));
    opaque_.push_back(opaque);
}

void Welder::erase(Subject subject) {
    subject.label = erased;
    subjects_.push_back(std::move(subject));
    opaque_.push_back(true);
}

std::vector<Subject> Welder::seen_by(Pen pen) const {
    std::vector<Subject> seen;
    for (size_t i = 0; i < subjects_.size(); ++i) {
        const Subject& subject = subjects_[i];
        if (subject.label != erased && shades_[subject.label].pen == pen)
            seen.push_back(subject);
        else if (opaque_[i] && !seen.empty())
            seen.push_back({subject.rings, subject.rule, erased});
    }
    return seen;
}

void Welder::add_pieces(std::vector<Border> borders, PerPen<std::vector<Paths>>& pieces) const {
    // A piece takes the turn of its outline, and pieces_of() keeps those in order.
    std::map<size_t, Paths> areas;
    std::map<size_t, std::vector<size_t>> turns;
    std::vector<std::pair<Pen, Paths>> in_order;
    for (Border& border : borders) {
        if (border.label == erased)
            continue;
        if (signed_area(border.ring) >= 0) {
            turns[border.label].push_back(in_order.size());
            in_order.emplace_back(shades_[border.label].pen, Paths());
        }
        areas[border.label].push_back(std::move(border.ring));
    }
    for (auto& [label, area] : areas) {
        auto turn = turns[label].begin();
        for (Paths& piece : pieces_of(std::move(area)))
            in_order[*turn++].second = std::move(piece);
    }
    for (auto& [pen, piece] : in_order)
        pieces[pen].push_back(std::move(piece));
}

PerPen<std::vector<Paths>> Welder::take_pieces() {
    PerPen<std::vector<Paths>> pieces;
    if (std::ranges::all_of(opaque_, std::identity()))
        add_pieces(overlay(std::move(subjects_), widest_sliver), pieces);
    else
        for (const Pen pen : all_pens)
            add_pieces(overlay(seen_by(pen), widest_sliver), pieces);
    *this = {};
    return pieces;
}

} // namespace burin
