#include "common/geometry/overlay/linking.h"

#include "common/geometry/overlay/exact.h"

#include <tuple>

namespace burin {
namespace {

/// A piece's first step.
struct Start {
    size_t label = 0;
    Point at, next;
    size_t piece = 0;

    auto place() const { return std::tie(label, at.x, at.y); }
    auto step() const { return std::tie(label, at.x, at.y, next.x, next.y); }
};

/// How far to the right a way from `a` turns at `b` for `c`, from -2 to 2. Going back is the least.
double rightness(Point a, Point b, Point c) {
    const double side = exact::turn(a, b, c);
    const double ahead = dot(b - a, c - b);
    const double share = side / (std::abs(side) + std::abs(ahead));
    return ahead >= 0 ? share : (side > 0 ? 2 : -2) - share;
}

/// Without the points that lie in line with their neighbours.
Path corners_of(const Path& ring) {
    Path kept;
    for (const Point point : ring) {
        while (kept.size() > 1 && exact::turn(kept[kept.size() - 2], kept.back(), point) == 0)
            kept.pop_back();
        kept.push_back(point);
    }
    size_t first = 0;
    while (kept.size() > first + 2) {
        if (exact::turn(kept[kept.size() - 2], kept.back(), kept[first]) == 0)
            kept.pop_back();
        else if (exact::turn(kept.back(), kept[first], kept[first + 1]) == 0)
            ++first;
        else
            return {kept.begin() + static_cast<ptrdiff_t>(first), kept.end()};
    }
    return {};
}

void drop_retraced(const std::vector<Start>& starts, std::vector<Border>& pieces) {
    const auto is_one_step = [&](const Start& start) { return pieces[start.piece].ring.size() == 2; };
    for (const Start& start : starts) {
        if (!is_one_step(start))
            continue;
        const Start reverse{start.label, start.next, start.at};
        const auto [from, to] =
            std::equal_range(starts.begin(), starts.end(), reverse,
                             [](const Start& a, const Start& b) { return a.step() < b.step(); });
        if (const auto back = std::find_if(from, to, is_one_step); back != to) {
            pieces[start.piece].ring.clear();
            pieces[back->piece].ring.clear();
        }
    }
}

} // namespace

std::vector<Border> linked(std::vector<Border> pieces) {
    std::vector<Start> starts;
    starts.reserve(pieces.size());
    for (const Border& piece : pieces)
        starts.push_back({piece.label, piece.ring[0], piece.ring[1], starts.size()});
    std::ranges::sort(starts, {},
                      [](const Start& start) { return std::tuple_cat(start.step(), std::tie(start.piece)); });
    drop_retraced(starts, pieces);

    std::vector<Border> rings;
    for (size_t first = 0; first < pieces.size(); ++first) {
        if (pieces[first].ring.empty())
            continue;
        Border border = pieces[first];
        Path& ring = border.ring;
        for (;;) {
            const Start end{border.label, ring.back()};
            size_t next = first;
            double sharpest = -Box::infinity;
            for (auto start = std::ranges::lower_bound(starts, end.place(), {}, &Start::place);
                 start != starts.end() && start->place() == end.place(); ++start) {
                const double turn = rightness(ring[ring.size() - 2], start->at, start->next);
                if (!pieces[start->piece].ring.empty() && turn > sharpest) {
                    sharpest = turn;
                    next = start->piece;
                }
            }
            const Path more = std::exchange(pieces[next].ring, {});
            if (next == first)
                break;
            ring.insert(ring.end(), more.begin() + 1, more.end());
            border.subject = std::min(border.subject, pieces[next].subject);
        }
        ring = corners_of(ring);
        if (!ring.empty())
            rings.push_back(std::move(border));
    }
    return rings;
}

} // namespace burin
