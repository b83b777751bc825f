#include "filters/plan/cutting/overlaps.h"

#include "filters/plan/cutting/stacks.h"

namespace burin {
namespace {

using Stretches = std::vector<std::pair<double, double>>;

/// Keeps what the stretches leave of a segment. Slivers between them are not worth a cut.
void keep_rest(const Segment& segment, Stretches& shared, PathPieces& pieces) {
    const double size = distance(segment.a, segment.b);
    const auto at = [&](double along) {
        return along < size ? between(segment.a, segment.b, along / size) : segment.b;
    };
    std::ranges::sort(shared);
    double reached = 0;
    shared.emplace_back(size, size);
    for (const auto& [from, to] : shared) {
        if (from - reached > overlap_tolerance)
            pieces.keep(at(reached), at(from));
        reached = std::max(reached, to);
    }
}

bool stands_for(const Cut& one, const Cut& other) {
    return one.pen == other.pen || (one.border && other.border);
}

/// A path that steps back on itself by about the width of a beam or a blade is left so. Rounded points, cusps and
/// traced pixels all do, and taking those steps out would leave it in crumbs.
bool is_tremor(const Segment& earlier, const Segment& later) {
    constexpr double longest = 0.25;
    return earlier.path == later.path && earlier.along < later.along &&
           later.along_at_end() - earlier.along_at_end() <= longest;
}

/// Finds the segments that are cut and may share a stretch with one, without looking at the many that may cross it,
/// or that were given up on the same line.
class Companions {
public:
    explicit Companions(const Segments& segments) : segments_(segments), cut_(segments.all.size()) {}

    void add(size_t segment) {
        cut_[segment] = true;
        if (crowd_)
            crowd_->add(segment);
    }

    void of(size_t position, std::vector<size_t>& found) {
        const Segment& segment = segments_.all[position];
        if (look_ahead_from(position)) {
            const Box box = segment.box().grown(2 * overlap_tolerance);
            found.clear();
            std::ranges::copy_if(ahead_, std::back_inserter(found), [&](size_t other) {
                return cut_[other] && segments_.all[other].box().meets(box);
            });
            return;
        }
        if (segments_.index.meeting(segment.oriented_box(overlap_tolerance), found, crowd)) {
            std::erase_if(found, [&](size_t other) { return !cut_[other]; });
            return;
        }
        if (!crowd_) {
            crowd_.emplace(segments_);
            for (size_t other = 0; other < cut_.size(); ++other)
                if (cut_[other])
                    crowd_->add(other);
        }
        // Such a segment ends beside this one, or passes all of it. Rays meet at their ends and middles, so neither
        // is tried.
        const Point within = between(segment.a, segment.b, 0.382);
        crowd_->lines.meeting(OrientedBox(within, within, 2 * overlap_tolerance), found);
        crowd_->ends.meeting(OrientedBox(segment.a, segment.b, overlap_tolerance, -overlap_tolerance / 10), more_);
        for (const size_t end : more_)
            found.push_back(end / 2);
    }

private:
    static constexpr size_t crowd = 24;

    /// Along a curve, one search serves several segments. False where that finds too many.
    bool look_ahead_from(size_t position) {
        constexpr size_t at_once = 8;
        if (position < first_ahead_ || position >= last_ahead_) {
            Box box;
            const std::vector<Segment>& all = segments_.all;
            for (first_ahead_ = last_ahead_ = position; last_ahead_ < std::min(all.size(), position + at_once) &&
                                                        all[last_ahead_].path == all[position].path;
                 ++last_ahead_)
                box.add(all[last_ahead_].box());
            few_ahead_ = last_ahead_ > position + 2 &&
                         segments_.index.meeting(OrientedBox(box.grown(2 * overlap_tolerance)), ahead_, crowd);
        }
        return few_ahead_;
    }

    struct Crowd {
        SegmentIndex all_ends;
        SegmentIndex::Subset lines, ends;

        explicit Crowd(const Segments& segments)
            : all_ends(ends_of(segments)), lines(segments.index), ends(all_ends) {}

        void add(size_t segment) {
            lines.add(segment);
            ends.add(2 * segment);
            ends.add(2 * segment + 1);
        }
    };

    static std::vector<SegmentIndex::Ends> ends_of(const Segments& segments) {
        std::vector<SegmentIndex::Ends> points;
        points.reserve(2 * segments.all.size());
        for (const Segment& segment : segments.all)
            for (const Point end : {segment.a, segment.b})
                points.emplace_back(end, end);
        return points;
    }

    const Segments& segments_;
    std::vector<bool> cut_;
    std::optional<Crowd> crowd_;
    std::vector<size_t> more_;
    std::vector<size_t> ahead_;
    size_t first_ahead_ = 0;
    size_t last_ahead_ = 0;
    bool few_ahead_ = false;
};

} // namespace

std::vector<Cut> remove_overlaps(std::vector<Cut> cuts) {
    remove_copies(cuts);
    const Segments segments(cuts, &Cut::path);
    Companions companions(segments);
    std::vector<std::pair<bool, double>> claims;
    claims.reserve(cuts.size());
    for (const Cut& cut : cuts)
        claims.emplace_back(!is_closed(cut.path), -std::round(length(cut.path) / overlap_tolerance));

    // What each segment has left, strongest claim first, so that a line is only ever given up for one that is cut.
    std::vector<size_t> firsts(cuts.size() + 1);
    std::vector<size_t> order(cuts.size());
    for (size_t i = 0; i < cuts.size(); ++i) {
        firsts[i + 1] = firsts[i] + cuts[i].path.size() - 1;
        order[i] = i;
    }
    std::ranges::stable_sort(order, {}, [&](size_t i) { return claims[i]; });

    std::vector<std::optional<Paths>> remains(cuts.size());
    std::vector<size_t> near;
    Stretches shared;
    for (const size_t cut : order) {
        std::optional<PathPieces> pieces;
        for (size_t i = firsts[cut]; i < firsts[cut + 1]; ++i) {
            const Segment& segment = segments.all[i];
            companions.of(i, near);
            shared.clear();
            for (const size_t k : near)
                if (stands_for(cuts[segments.all[k].path], cuts[cut]) && !is_tremor(segments.all[k], segment))
                    if (const auto stretch = shared_stretch(segment, segments.all[k], overlap_tolerance))
                        shared.push_back(*stretch);
            if (shared.empty()) {
                companions.add(i);
                if (pieces)
                    pieces->keep(segment.a, segment.b);
                continue;
            }
            if (!pieces) {
                pieces.emplace();
                for (size_t k = firsts[cut]; k < i; ++k)
                    pieces->keep(segments.all[k].a, segments.all[k].b);
            }
            PathPieces own;
            keep_rest(segment, shared, own);
            const Paths rest = own.take();
            for (const Path& piece : rest)
                pieces->keep(piece.front(), piece.back());
            if (!rest.empty())
                companions.add(i);
        }
        if (pieces)
            remains[cut] = pieces->take();
    }

    std::vector<Cut> result;
    for (size_t i = 0; i < cuts.size(); ++i) {
        if (!remains[i]) {
            result.push_back(std::move(cuts[i]));
            continue;
        }
        std::erase_if(*remains[i], [](const Path& piece) { return length(piece) <= 2 * overlap_tolerance; });
        for (Path& piece : *remains[i])
            result.push_back({cuts[i].pen, std::move(piece)});
    }
    return result;
}

Paths without_stretches(const Path& path, const Segments& lines, double tolerance) {
    PathPieces pieces;
    std::vector<size_t> near;
    Stretches shared;
    for (size_t i = 1; i < path.size(); ++i) {
        const Segment segment{path[i - 1], path[i]};
        lines.index.meeting(segment.oriented_box(tolerance), near);
        shared.clear();
        for (const size_t k : near)
            if (const auto stretch = shared_stretch(segment, lines.all[k], tolerance))
                shared.push_back(*stretch);
        if (shared.empty())
            pieces.keep(segment.a, segment.b);
        else
            keep_rest(segment, shared, pieces);
    }
    Paths rest = pieces.take();
    if (rest != Paths{path})
        std::erase_if(rest, [&](const Path& piece) { return length(piece) <= 2 * tolerance; });
    return rest;
}

} // namespace burin
