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

    /// Along a closed curve with nothing near, one search serves several segments.
    void search(size_t first, size_t last) {
        constexpr size_t at_once = 12;
        for (; first < last; first += at_once) {
            const size_t end = std::min(last, first + at_once);
            if (!is_alone(first, end))
                for (size_t i = first; i < end && !(is_dense() && first_contact_.size() > 4 * few); ++i)
                    connect(i);
        }
    }

    bool is_alone(size_t first, size_t last) {
        const size_t line = segments_.all[first].path;
        Box box;
        for (size_t i = first; i < last; ++i)
            box.add(segments_.all[i].box());
        return is_closed(lines_[line]) && segments_.index.meeting(OrientedBox(box.grown(touching)), near_, 2 * few) &&
               std::ranges::all_of(near_, [&](size_t k) { return segments_.all[k].path == line; });
    }

    void connect(size_t position) {
        const Segment& segment = segments_.all[position];
        const size_t line = segment.path;
        segments_.index.meeting(segment.oriented_box(touching), near_, is_dense() ? few : SIZE_MAX);
        crowding_ += near_.size() > few || first_contact_.size() > few ? near_.size() : 0;
        for (const size_t k : near_) {
            const Segment& other = segments_.all[k];
            if (other.path == line) {
                // An open path can enclose a part by running on past its own start.
                cycles_[line] = cycles_[line] || (!is_closed(lines_[line]) &&
                                                  segment.along - other.along_at_end() > 4 * touching &&
                                                  contact(segment, other, touching));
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
