#include "common/geometry/overlay/slivers.h"

#include <map>

namespace burin {
namespace {

class Pincher {
public:
    Pincher(const std::vector<WholeRing>& lines, std::span<const GridSubjects::Fill> subjects, size_t label,
            double width, std::vector<Border>& out)
        : lines_(lines), subjects_(subjects), edges_(lines, Edges::Ends::Open), label_(label), width_(width),
          out_(out) {}

    void pinch(uint32_t line) {
        const Path& points = lines_[line].points;
        const size_t subject = lines_[line].origin;
        const auto at = [&](size_t i) { return points.begin() + static_cast<ptrdiff_t>(i); };
        size_t done = 0;
        for (const Edges::Chain& chain : edges_.chains_of(line)) {
            edges_.near(points[chain.first], points[chain.last], chain.stray + width_, chain.box.grown(width_),
                        near_);
            // What one unbroken line does by itself is as it was drawn.
            if (std::ranges::all_of(near_, [&](const Edges::Edge& edge) { return edge.ring == line; }))
                continue;
            for (size_t i = chain.first; i < chain.last; ++i) {
                if (!find_corners(points[i], points[i + 1], subject))
                    continue;
                if (done < i)
                    out_.push_back({{at(done), at(i + 1)}, label_, subject});
                for (size_t k = 1; k < corners_.size(); ++k)
                    out_.push_back({{corners_[k - 1], corners_[k]}, label_, subject});
                done = i + 1;
            }
        }
        if (done + 1 < points.size())
            out_.push_back({{at(done), points.end()}, label_, subject});
    }

private:
    /// From `a` to `b`, by way of the corners beside it. False if there are none, and no edge runs against it.
    bool find_corners(Point a, Point b, size_t subject) {
        const Point way = b - a;
        const Box box = Box::around(a, b).grown(width_);
        // Both sides must put the corners in one order. So they go by one axis, which changes at an unusual slope.
        const auto place = [&, across = std::abs(way.y) < 0.83 * std::abs(way.x)](Point point) {
            const Point key =
                across ? point * (way.x > 0 ? 1 : -1) : Point{point.y, point.x} * (way.y > 0 ? 1 : -1);
            return std::pair(key.x, key.y);
        };
        corners_.clear();
        bool opposed = false;
        for (const Edges::Edge& edge : near_) {
            const Point c = edge.a.at;
            const Point d = edge.b.at;
            if (!Box::around(c, d).meets(box))
                continue;
            opposed = opposed || (dot(way, d - c) < 0 &&
                                  std::min(distance_to_segment(a, c, d), distance_to_segment(b, c, d)) <= width_);
            for (const Point corner : {c, d})
                if (place(a) < place(corner) && place(corner) < place(b) &&
                    distance_to_segment(corner, a, b) <= width_)
                    corners_.push_back(corner);
        }
        if ((!opposed && corners_.empty()) || is_hair(a, b, subject))
            return false;
        corners_.insert(corners_.end(), {a, b});
        std::ranges::sort(corners_, {}, place);
        corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
        return true;
    }

    /// Whether the edge's own subject paints no more than a sliver beside it.
    bool is_hair(Point a, Point b, size_t subject) const {
        const Point middle = between(a, b, 0.5);
        return subjects_[subject].label == label_ && std::ranges::any_of(near_, [&](const Edges::Edge& edge) {
                   const Point way = edge.b.at - edge.a.at;
                   return lines_[edge.ring].origin == subject && dot(way, b - a) < 0 &&
                          cross(way, middle - edge.a.at) > 2 * norm(way) &&
                          distance_to_segment(middle, edge.a.at, edge.b.at) <= width_;
               });
    }

    const std::vector<WholeRing>& lines_;
    std::span<const GridSubjects::Fill> subjects_;
    Edges edges_;
    size_t label_;
    double width_;
    std::vector<Border>& out_;
    std::vector<Edges::Edge> near_;
    Path corners_;
};

} // namespace

std::vector<Border> with_slivers_pinched(std::vector<Border> pieces, std::span<const GridSubjects::Fill> subjects,
                                         double width) {
    std::map<size_t, std::vector<WholeRing>> by_label;
    for (Border& piece : pieces)
        by_label[piece.label].push_back({std::move(piece.ring), 0, piece.subject});
    pieces.clear();
    for (auto& [label, all] : by_label) {
        const std::vector<WholeRing> lines = std::move(all);
        Pincher pincher(lines, subjects, label, width, pieces);
        for (uint32_t line = 0; line < lines.size(); ++line)
            pincher.pinch(line);
    }
    return pieces;
}

} // namespace burin
