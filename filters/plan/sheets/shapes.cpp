#include "common/geometry/polygons.h"
#include "filters/plan/sheets/packing.h"
#include "filters/plan/sheets/rows.h"

#include <map>
#include <numeric>

// Packs true shapes. Each in turn, largest first, takes the highest place that it fits in any of its ways.
namespace burin {
namespace {

/// A shape lying one way, with its top left at the origin.
struct Profile {
    Affine move;
    Point size;
    double centre = 0;                              ///< Of its weight, from the top.
    std::vector<std::pair<size_t, Stretch>> probes; ///< Its stretches, mixed so that a clash shows early.
    std::vector<Row> halo; ///< With the gap around it, from `Profiles::halo_rows` rows higher.
};

struct Profiles {
    double row = 0;
    size_t halo_rows = 0;
    std::vector<std::vector<Profile>> of_shape;
};

Paths moved_area(Paths area, const Affine& by) {
    for (Path& ring : area)
        ring = transformed(std::move(ring), by);
    return area;
}

Profiles profiles_of(const PackingProblem& problem) {
    constexpr double rows_in_a_part = 80;
    constexpr double most_rows = 3e6;
    double sum = 0;
    for (const size_t shape : problem.items)
        sum += std::sqrt(bounds(problem.shapes[shape].area).area());
    double heights = 0;
    for (const Packable& shape : problem.shapes)
        heights +=
            static_cast<double>(shape.ways.size()) * (bounds(shape.area).width() + bounds(shape.area).height());
    Profiles profiles{
        std::max(std::clamp(sum / static_cast<double>(problem.items.size()) / rows_in_a_part, 0.1, 1.0),
                 heights / most_rows)};
    // Sharp corners reach three times as far as the gap.
    profiles.halo_rows = static_cast<size_t>(3 * (problem.gap + 0.1) / profiles.row) + 1;
    for (const Packable& shape : problem.shapes) {
        constexpr double coarseness = 0.02;
        Paths coarse;
        for (const Path& ring : shape.area)
            coarse.push_back(ring.size() > 20 ? simplified(ring, coarseness) : ring);
        const Paths halo = offset(coarse, problem.gap + (coarse == shape.area ? 0.001 : coarseness));
        std::vector<Profile>& all = profiles.of_shape.emplace_back();
        for (const Point way : shape.ways) {
            const Box box = turned_bounds(shape.area, way);
            Profile profile{Affine::turn(way).then(Affine::shift(box.min * -1)), box.max - box.min};
            const std::vector<Row> rows = rows_of(moved_area(shape.area, profile.move), profiles.row);
            double weight = 0;
            size_t stride = rows.size() * 5 / 8 + 1;
            while (std::gcd(stride, rows.size()) != 1)
                ++stride;
            for (size_t i = 0; i < rows.size(); ++i) {
                const size_t row = (rows.size() / 2 + i * stride) % rows.size();
                for (const Stretch stretch : rows[row]) {
                    profile.probes.emplace_back(row, stretch);
                    weight += stretch.to - stretch.from;
                    profile.centre += (stretch.to - stretch.from) * (static_cast<double>(row) + 0.5) * profiles.row;
                }
            }
            profile.centre /= std::max(weight, 1e-9);
            const auto looks_the_same = [&](const Profile& other) {
                return std::ranges::equal(profile.probes, other.probes, [](const auto& a, const auto& b) {
                    return a.first == b.first &&
                           std::abs(a.second.from - b.second.from) + std::abs(a.second.to - b.second.to) < 0.02;
                });
            };
            if (std::ranges::any_of(all, looks_the_same))
                continue;
            profile.halo =
                rows_of(moved_area(halo, profile.move.then(Affine::shift(
                                             {0, static_cast<double>(profiles.halo_rows) * profiles.row}))),
                        profiles.row);
            all.push_back(std::move(profile));
        }
    }
    return profiles;
}

class Sheet {
public:
    /// The leftmost place in this row, if there is one.
    std::optional<float> fit(const Profile& profile, size_t top, double width, size_t& work) const {
        float left = 0;
        const size_t count = profile.probes.size();
        for (size_t clear = 0, probe = 0; clear < count;
             probe = probe + 1 < count ? probe + 1 : 0, ++clear, ++work) {
            const auto& [row, stretch] = profile.probes[probe];
            if (top + row >= taken_.size())
                continue;
            const Row& taken = taken_[top + row];
            constexpr float touch = 5e-4F;
            for (auto other = std::ranges::upper_bound(taken, left + stretch.from + touch, {}, &Stretch::to);
                 other != taken.end() && other->from < left + stretch.to - touch; ++other, ++work) {
                left = other->to - stretch.from;
                clear = 0;
                if (left + profile.size.x > width)
                    return std::nullopt;
            }
        }
        return left;
    }

    void take(const Profile& profile, size_t top, float left, size_t halo_rows) {
        taken_.resize(std::max(taken_.size(), top + profile.halo.size()));
        for (size_t row = halo_rows > top ? halo_rows - top : 0; row < profile.halo.size(); ++row)
            for (const Stretch stretch : profile.halo[row])
                add_to_row(taken_[top + row - halo_rows], {left + stretch.from, left + stretch.to});
    }

    /// A sheet only gets fuller, so a row that a profile did not fit is never tried again.
    std::map<const Profile*, size_t> first_row;

private:
    std::vector<Row> taken_;
};

/// Which point of a part is to lie as high as it can: 0 for its top, 1 for its centre of weight, 2 for its bottom.
double depth_of(const Profile& profile, int rule) {
    return rule == 0 ? 0 : rule == 1 ? profile.centre : profile.size.y;
}

Packing drop_in_order(const PackingProblem& problem, const Profiles& profiles, const std::vector<size_t>& order,
                      int rule, size_t& work) {
    struct Choice {
        double rank;
        float left;
        size_t top;
        const Profile* profile;
    };
    std::vector<Sheet> sheets;
    Packing packing;
    for (const size_t item : order) {
        std::optional<Choice> best;
        size_t sheet = 0;
        for (; !best; sheet += best ? 0 : 1) {
            sheets.resize(std::max(sheets.size(), sheet + 1));
            for (const Profile& profile : profiles.of_shape[problem.items[item]]) {
                for (size_t& top = sheets[sheet].first_row[&profile];; ++top) {
                    const double y = static_cast<double>(top) * profiles.row;
                    const double rank = y + depth_of(profile, rule);
                    if (y + profile.size.y > problem.sheet.y + 1e-6 || (best && rank > best->rank + 1e-3))
                        break;
                    if (const auto left = sheets[sheet].fit(profile, top, problem.sheet.x, work)) {
                        if (!best || rank < best->rank - 1e-3 || *left < best->left - 1e-3)
                            best = {rank, *left, top, &profile};
                        break;
                    }
                }
            }
        }
        sheets[sheet].take(*best->profile, best->top, best->left, profiles.halo_rows);
        const double y = static_cast<double>(best->top) * profiles.row;
        packing.add(item, {sheet, best->profile->move.then(Affine::shift({best->left, y}))},
                    y + best->profile->size.y);
    }
    return packing;
}

} // namespace

Packing pack_shapes(const PackingProblem& problem) {
    constexpr size_t enough_work = 60'000'000;
    const Profiles profiles = profiles_of(problem);
    std::optional<Packing> best;
    size_t work = 0;
    for (const bool by_box : {true, false}) {
        std::vector<double> sizes;
        sizes.reserve(problem.shapes.size());
        for (const Packable& shape : problem.shapes)
            sizes.push_back(by_box ? bounds(shape.area).area() : size_of(shape.area));
        std::vector<size_t> order(problem.items.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, std::greater(), [&](size_t item) { return sizes[problem.items[item]]; });
        for (const int rule : {1, 2, 0})
            if (work < enough_work)
                if (Packing packing = drop_in_order(problem, profiles, order, rule, work);
                    !best || packing.beats(*best))
                    best = std::move(packing);
    }
    return *best;
}

} // namespace burin
