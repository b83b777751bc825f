#include "rasterizer/readers/round_numbers.h"

#include "common/geometry/units.h"

#include <map>

namespace burin {
namespace {

/// Files keep a width to two or three digits.
bool is_near_one_of(double value, std::initializer_list<double> digits) {
    if (!(value > 1e-4 && value < 1e3))
        return false;
    while (value < 0.99)
        value *= 10;
    while (value >= 9.9)
        value /= 10;
    return std::ranges::any_of(digits, [&](double round) { return std::abs(value - round) <= 0.003 * round; });
}

bool is_multiple(Point size, double step) {
    constexpr double rounding = 0.006;
    return std::abs(std::remainder(size.x, step)) < rounding && std::abs(std::remainder(size.y, step)) < rounding;
}

} // namespace

bool is_round_in_mm(double width) {
    return is_near_one_of(width, {1, 2, 2.5, 3, 5}) || is_near_one_of(width / mm_per_inch, {1});
}

bool is_round_width(double width) {
    return width == 0 ||
           std::ranges::any_of(std::array{mm_per_inch, 1.0, Points::per_inch, 90.0, 96.0}, [&](double per_inch) {
               return is_near_one_of(width / mm_per_inch * per_inch, {1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 7.5, 8});
           });
}

bool is_standard_sheet(Point size) {
    constexpr auto sheets = std::to_array<Point>(
        {{148, 210}, {210, 297}, {297, 420}, {420, 594}, {594, 841}, {841, 1189}, {215.9, 279.4}, {279.4, 431.8}});
    const Point upright{std::min(size.x, size.y), std::max(size.x, size.y)};
    return std::ranges::any_of(sheets, [&](Point sheet) { return distance(sheet, upright) < 0.15; });
}

int roundness_of_sheet(Point size) {
    return is_standard_sheet(size)                                  ? 4
           : is_multiple(size, 50)                                  ? 3
           : is_multiple(size, 10)                                  ? 2
           : is_multiple(size, 1) || is_multiple(size, mm_per_inch) ? 1
                                                                    : 0;
}

std::optional<double> commonest_width(const Scene& scene) {
    constexpr double steps_per_mm = 1e5;
    std::map<double, size_t> counts;
    for_each_leaf(scene.items, [&](const Item& item) {
        if (const Shape* shape = item.shape(); shape != nullptr && shape->stroke)
            ++counts[std::round(width_on_page(*shape->stroke, {}) * steps_per_mm) / steps_per_mm];
    });
    if (counts.empty())
        return std::nullopt;
    return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

} // namespace burin
