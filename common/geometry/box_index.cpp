#include "common/geometry/box_index.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace burin {
namespace {

namespace bg = boost::geometry;
using TreePoint = bg::model::point<double, 2, bg::cs::cartesian>;
using TreeBox = bg::model::box<TreePoint>;
using Entry = std::pair<TreeBox, size_t>;

TreeBox to_tree(const Box& box) {
    return {{box.min.x, box.min.y}, {box.max.x, box.max.y}};
}

std::vector<Box> as_boxes(const std::vector<Point>& points) {
    std::vector<Box> boxes;
    boxes.reserve(points.size());
    for (const Point point : points)
        boxes.push_back({point, point});
    return boxes;
}

} // namespace

struct BoxIndex::Tree : bg::index::rtree<Entry, bg::index::linear<8>> {
    using rtree::rtree;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
    std::vector<Entry> entries;
    entries.reserve(boxes.size());
    for (size_t i = 0; i < boxes.size(); ++i)
        if (!boxes[i].empty())
            entries.emplace_back(to_tree(boxes[i]), i);
    tree_ = std::make_shared<const Tree>(entries.begin(), entries.end());
}

BoxIndex::BoxIndex(const std::vector<Point>& points) : BoxIndex(as_boxes(points)) {}

void BoxIndex::meeting(const Box& area, std::vector<size_t>& found) const {
    found.clear();
    if (area.empty())
        return;
    tree_->query(bg::index::intersects(to_tree(area)),
                 boost::make_function_output_iterator([&](const Entry& entry) { found.push_back(entry.second); }));
    std::sort(found.begin(), found.end());
}

void BoxIndex::nearest(Point to, size_t count, std::vector<size_t>& found) const {
    const TreePoint centre(to.x, to.y);
    std::vector<std::pair<double, size_t>> ranked;
    const auto rank = boost::make_function_output_iterator([&](const Entry& entry) {
        ranked.emplace_back(bg::comparable_distance(centre, entry.first), entry.second);
    });
    ranked.reserve(count + 1);
    tree_->query(bg::index::nearest(centre, static_cast<unsigned>(count + 1)), rank);
    std::sort(ranked.begin(), ranked.end());
    if (ranked.size() > count && ranked[count].first == ranked[count - 1].first) {
        // The tree chose among equals. Fetch them all, so that the position decides.
        const double reach = std::sqrt(ranked[count].first) * (1 + 1e-9);
        ranked.clear();
        tree_->query(bg::index::intersects(to_tree(Box{to, to}.grown(reach))), rank);
        std::sort(ranked.begin(), ranked.end());
    }
    found.clear();
    for (size_t i = 0; i < std::min(count, ranked.size()); ++i)
        found.push_back(ranked[i].second);
}

} // namespace burin
