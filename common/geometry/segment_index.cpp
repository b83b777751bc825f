#include "common/geometry/segment_index.h"

#include "common/system/second_thread.h"

#include <array>
#include <bit>
#include <span>

namespace burin {
namespace {

constexpr uint32_t leaf_size = 8;
/// So that rounding never hides a line that only touches.
constexpr double rounding_margin = 1e-9;

/// Two rectangles are apart only if a side of one of them divides them.
bool oriented_box_meets(const OrientedBox& oriented_box, const Box& box) {
    const OrientedBox other(box);
    const Point between = other.centre - oriented_box.centre;
    return std::abs(cross(oriented_box.way, between)) <=
               oriented_box.half.y + other.reach_along({-oriented_box.way.y, oriented_box.way.x}) +
                   rounding_margin &&
           std::abs(dot(oriented_box.way, between)) <=
               oriented_box.half.x + other.reach_along(oriented_box.way) + rounding_margin;
}

bool oriented_box_meets(const OrientedBox& oriented_box, Point a, Point b) {
    const Point start{dot(oriented_box.way, a - oriented_box.centre),
                      cross(oriented_box.way, a - oriented_box.centre)};
    const Point end{dot(oriented_box.way, b - oriented_box.centre),
                    cross(oriented_box.way, b - oriented_box.centre)};
    const Point half = oriented_box.half + Point{rounding_margin, rounding_margin};
    const Point step = end - start;
    return Box{half * -1, half}.meets(Box::around(start, end)) &&
           std::abs(cross(step, start)) <= std::abs(step.y) * half.x + std::abs(step.x) * half.y;
}

/// Halving gives branches that differ by one entry at most. So all leaves are at one level, or at two.
uint32_t nodes_for(uint32_t entries) {
    const uint32_t full = std::bit_floor(std::max(1U, entries / leaf_size));
    return 2 * (full + std::min(full, std::max(entries, full * leaf_size) - full * leaf_size)) - 1;
}

} // namespace

OrientedBox::OrientedBox(Point a, Point b, double beside, double beyond)
    : centre(between(a, b, 0.5)), way(a == b ? Point{1, 0} : unit(b - a)),
      half{distance(a, b) / 2 + beyond, beside} {}

SegmentIndex::SegmentIndex(const std::vector<Ends>& segments) {
    entries_.reserve(segments.size());
    for (auto [a, b] : segments) {
        // Lines that lie alike then have like ends, whichever way they were drawn.
        if (std::abs(b.x - a.x) > std::abs(b.y - a.y) ? b.x < a.x : b.y < a.y)
            std::swap(a, b);
        entries_.push_back({a, b, entries_.size()});
    }
    constexpr uint32_t worth_a_thread = 50'000;
    const auto count = static_cast<uint32_t>(entries_.size());
    if (count == 0)
        return;
    nodes_.resize(nodes_for(count));
    if (count < worth_a_thread) {
        grow(0, 0, count);
        return;
    }
    const uint32_t middle = make_node(0, 0, count);
    SecondThread<void> second;
    std::future<void> other = second.start([&] { grow(1 + nodes_for(middle), middle, count); });
    grow(1, 0, middle);
    other.get();
}

void SegmentIndex::grow(uint32_t place, uint32_t first, uint32_t last) {
    if (const uint32_t middle = make_node(place, first, last); middle != last) {
        grow(place + 1, first, middle);
        grow(nodes_[place + 1].next, middle, last);
    }
}

uint32_t SegmentIndex::make_node(uint32_t place, uint32_t first, uint32_t last) {
    const std::span own = std::span(entries_).subspan(first, last - first);
    Box starts;
    Box ends;
    for (const Entry& entry : own) {
        starts.add(entry.a);
        ends.add(entry.b);
    }
    Node node{.box = starts, .first = first, .last = last, .next = place + nodes_for(last - first)};
    node.box.add(ends);
    const Point slant = ends.centre() - starts.centre();
    if (4 * norm(slant) > distance(node.box.min, node.box.max)) {
        node.normal = unit({-slant.y, slant.x});
        node.least = node.most = dot(node.normal, own[0].a);
        for (const Entry& entry : own)
            for (const double offset : {dot(node.normal, entry.a), dot(node.normal, entry.b)}) {
                node.least = std::min(node.least, offset);
                node.most = std::max(node.most, offset);
            }
    }
    nodes_[place] = node;
    if (own.size() > leaf_size) {
        const std::array spreads{starts.width(), starts.height(), ends.width(), ends.height()};
        const auto widest = std::ranges::max_element(spreads) - spreads.begin();
        const auto end = widest < 2 ? &Entry::a : &Entry::b;
        const auto axis = widest % 2 == 0 ? &Point::x : &Point::y;
        const uint32_t half = (last - first) / 2;
        std::nth_element(own.begin(), own.begin() + half, own.end(), [&](const Entry& one, const Entry& other) {
            return one.*end.*axis != other.*end.*axis ? one.*end.*axis < other.*end.*axis
                                                      : one.position < other.position;
        });
        return first + half;
    }
    std::ranges::sort(own, {}, &Entry::position);
    return last;
}

SegmentIndex::Subset::Subset(const SegmentIndex& index)
    : index_(index), entry_of_(index.entries_.size()), members_(entry_of_.size()), nodes_(index.nodes_.size()) {
    for (uint32_t entry = 0; entry < entry_of_.size(); ++entry)
        entry_of_[index.entries_[entry].position] = entry;
}

void SegmentIndex::Subset::add(size_t position) {
    members_[position] = true;
    const std::vector<Node>& nodes = index_.nodes_;
    size_t at = 0;
    for (nodes_[0] = true; nodes[at].next != at + 1; nodes_[at] = true)
        at = entry_of_[position] < nodes[at + 1].last ? at + 1 : nodes[at + 1].next;
}

bool SegmentIndex::search(const OrientedBox& area, std::vector<size_t>& found, size_t most,
                          const Subset* only) const {
    found.clear();
    const Point extent{area.reach_along({1, 0}), area.reach_along({0, 1})};
    const Box box = Box{area.centre - extent, area.centre + extent}.grown(rounding_margin);
    const auto apart = [&](const Box& other) {
        return other.min.x > box.max.x || other.max.x < box.min.x || other.min.y > box.max.y ||
               other.max.y < box.min.y;
    };
    const auto meets = [&](const Node& node) {
        if (apart(node.box))
            return false;
        if (node.normal != Point() &&
            std::abs(dot(node.normal, area.centre) - (node.least + node.most) / 2) >
                area.reach_along(node.normal) + (node.most - node.least) / 2 + rounding_margin)
            return false;
        // A branch that is larger than the oriented_box seldom fails the exact test.
        return node.box.width() > box.width() || oriented_box_meets(area, node.box);
    };
    for (size_t at = 0; at < nodes_.size() && found.size() <= most;) {
        const Node& node = nodes_[at];
        if ((only != nullptr && !only->nodes_[at]) || !meets(node)) {
            at = node.next;
            continue;
        }
        if (node.next == ++at)
            for (const Entry& entry : std::span(entries_).subspan(node.first, node.last - node.first))
                if (!apart(Box::around(entry.a, entry.b)) && (only == nullptr || only->members_[entry.position]) &&
                    oriented_box_meets(area, entry.a, entry.b))
                    found.push_back(entry.position);
    }
    const bool all = found.size() <= most;
    found.resize(std::min(found.size(), most));
    std::sort(found.begin(), found.end());
    return all;
}

} // namespace burin
