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
        for (size_t line = 0, first = 0; line < lines_.size(); ++line) {
            const size_t last = first + lines_[line].size() - 1;
            first_contact_.clear();
            length_ = last > first ? segments_.all[last - 1].along_at_end() : 0;
            if (is_searched(line))
                search(first, last);
            first = last;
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
    /// of eight is; but a narrow neck or a cusp does not divide it.
    bool meets_itself(const Segment& later, const Segment& earlier) const {
        constexpr double same_point = 0.02;
        constexpr double least_loop = 2;
        const double between = later.along - earlier.along_at_end();
        if (!is_closed(lines_[later.path]))
            return between > 4 * touching && contact(later, earlier, touching);
        return between > least_loop && length_ - later.along_at_end() + earlier.along > least_loop &&
               contact(later, earlier, same_point) && !stay_apart(later.path, later.path);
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
                cycles_[line] = cycles_[line] || (k + 1 < position && meets_itself(segment, other));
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
    double length_ = 0;                     ///< Of the line at hand.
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
