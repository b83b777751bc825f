#include "common/geometry/parts/components.h"

#include "common/geometry/disjoint_sets.h"
#include "common/geometry/segments.h"

#include <map>

namespace burin {
namespace {

class Connector {
public:
    Connector(const Paths& lines, const PartOptions& options)
        : lines_(lines), options_(options), segments_(lines), sets_(lines.size()), cycles_(lines.size()) {}

    std::vector<std::vector<size_t>> run() {
        for (size_t line = 0; line < lines_.size(); ++line) {
            first_ = std::exchange(last_, last_ + lines_[line].size() - 1);
            first_contact_.clear();
            swept_.assign(1, 0);
            if (is_searched(line))
                search(first_, last_);
        }
        std::vector<std::vector<size_t>> found = sets_.sets();
        std::erase_if(found, [&](const std::vector<size_t>& set) {
            return std::ranges::none_of(set, [&](size_t line) { return cycles_[line]; });
        });
        return found;
    }

private:
    /// In a dense drawing, so many of each line's neighbours are enough to hold it together.
    static constexpr size_t few = 24;

    bool is_searched(size_t line) const { return options_.closed_may_touch || !is_closed(lines_[line]); }
    bool is_dense() const { return crowding_ > PartOptions::thorough; }

    /// Along a curve with little near it, one search serves several segments.
    void search(size_t first, size_t last) {
        constexpr size_t at_once = 8;
        for (; first < last; first += at_once) {
            const size_t end = std::min(last, first + at_once);
            Box box;
            for (size_t i = first; i < end; ++i)
                box.add(segments_.all[i].box());
            const bool sparse = segments_.index.meeting(OrientedBox(box.grown(touching)), near_, few);
            for (size_t i = first; i < end && !(is_dense() && first_contact_.size() > 4 * few); ++i) {
                if (!sparse)
                    segments_.index.meeting(segments_.all[i].oriented_box(touching), near_,
                                            is_dense() ? few : SIZE_MAX);
                crowding_ += near_.size() > few || first_contact_.size() > few ? near_.size() : 0;
                connect(i);
            }
        }
    }

    /// An open path encloses something by running on past its own start. A closed one may be two parts, as a figure
    /// of eight is; but a narrow neck, a cusp or a sliver does not divide it.
    bool meets_itself(size_t later, size_t earlier) {
        constexpr double same_point = 0.02;
        const Segment& one = segments_.all[later];
        const Segment& other = segments_.all[earlier];
        const double between = one.along - other.along_at_end();
        if (between < 4 * touching)
            return false;
        if (!is_closed(lines_[one.path]))
            return contact(one, other, touching).has_value();
        const std::optional<Point> point = contact(one, other, same_point);
        if (!point || stay_apart(one.path, one.path))
            return false;
        // By the shoelace formula, these are twice the areas.
        for (size_t i = first_ + swept_.size() - 1; i < last_; ++i)
            swept_.push_back(swept_.back() + cross(segments_.all[i].a, segments_.all[i].b));
        const double loop =
            cross(*point, other.b) + swept_[later - first_] - swept_[earlier + 1 - first_] + cross(one.a, *point);
        const double rest = segments_.all[last_ - 1].along_at_end() - between;
        return std::abs(loop) > 2 * touching * between &&
               std::abs(swept_.back() - loop) > 2 * touching * std::max(1.0, rest);
    }

    void connect(size_t position) {
        const Segment& segment = segments_.all[position];
        const size_t line = segment.path;
        const Box around = segment.box().grown(touching);
        for (const size_t k : near_) {
            const Segment& other = segments_.all[k];
            if (!around.meets(other.box()))
                continue;
            if (other.path == line) {
                cycles_[line] = cycles_[line] || (k + 1 < position && meets_itself(position, k));
                continue;
            }
            const bool seen_from_there = k < position && !is_dense() && is_searched(other.path);
            const auto point = seen_from_there ? std::nullopt : contact(segment, other, touching);
            if (!point || stay_apart(line, other.path))
                continue;
            const auto [first, is_new] = first_contact_.try_emplace(other.path, *point);
            if (is_new ? !sets_.unite(line, other.path) : distance(first->second, *point) > 2 * touching)
                cycles_[line] = true;
        }
    }

    bool stay_apart(size_t one, size_t other) const {
        return options_.apart && is_closed(lines_[one]) && is_closed(lines_[other]) && options_.apart(one, other);
    }

    const Paths& lines_;
    const PartOptions& options_;
    Segments segments_;
    DisjointSets sets_;
    std::vector<bool> cycles_;
    std::map<size_t, Point> first_contact_; ///< Of the line at hand with each other.
    size_t first_ = 0;                      ///< Its segments are from this up to `last_`.
    size_t last_ = 0;
    std::vector<double> swept_; ///< The sum of their cross products so far, once that is needed.
    size_t crowding_ = 0;
    std::vector<size_t> near_;
};

} // namespace

std::vector<std::vector<size_t>> find_components(const Paths& lines, const PartOptions& options) {
    const auto encloses_by_itself = [](const Path& line) { return line.size() < 2 || is_closed(line); };
    if (!options.closed_may_touch && std::ranges::all_of(lines, encloses_by_itself))
        return {};
    return Connector(lines, options).run();
}

} // namespace burin
