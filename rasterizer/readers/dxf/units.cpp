#include "rasterizer/readers/dxf/units.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"

namespace burin::dxf {
namespace {

constexpr Unit millimetres{1, "mm"};
constexpr Unit inches{mm_per_inch, "in"};
constexpr Unit metres{1000, "m"};

/// A drawing's measures, in its own units.
struct Evidence {
    Point size;
    std::optional<double> hole; ///< The middle one of the sizes of its closed shapes, the largest aside.

    double longest() const { return std::max(size.x, size.y); }
};

Evidence evidence_of(const Scene& scene, const Unit& unit) {
    std::vector<double> sizes;
    for (const Item& item : scene.items)
        if (item.is_stroke() && is_closed(item.shape()->paths[0]))
            sizes.push_back(std::max(item.box.width(), item.box.height()) / unit.mm);
    std::ranges::sort(sizes);
    Evidence evidence{(scene.page.box.max - scene.page.box.min) * (1 / unit.mm)};
    if (!sizes.empty() && sizes.back() > evidence.longest() / 2)
        sizes.pop_back();
    if (!sizes.empty())
        evidence.hole = sizes[(sizes.size() - 1) / 2];
    return evidence;
}

bool is_multiple(double value, double step) {
    return std::abs(value - std::round(value / step) * step) < 1e-4;
}

/// Parts are some centimetres to a metre across, and their holes some millimetres to some centimetres.
std::optional<Unit> likelier_unit(const Unit& unit, const Evidence& drawn) {
    constexpr double widest_sheet = 1250;
    const double longest = drawn.longest();
    if (unit.mm == inches.mm) {
        const bool coarse = drawn.hole ? *drawn.hole >= 1.5 && longest > 12 : longest > 24;
        return coarse || longest > 100 ? std::optional(millimetres) : std::nullopt;
    }
    if (unit.mm > 1)
        return longest * unit.mm > 2 * widest_sheet ||
                       (longest * unit.mm > widest_sheet && drawn.hole.value_or(longest) * unit.mm > 25)
                   ? std::optional(millimetres)
                   : std::nullopt;
    if (unit.mm < 1)
        return longest * unit.mm < 5 ? std::optional(millimetres) : std::nullopt;
    if (longest < 0.5)
        return longest > 0.005 ? std::optional(metres) : std::nullopt;
    const auto in_eighths = [](double side) { return is_multiple(side, 0.125); };
    const bool fractions = in_eighths(drawn.size.x) && in_eighths(drawn.size.y) &&
                           !(is_multiple(drawn.size.x, 0.25) && is_multiple(drawn.size.y, 0.25));
    const bool fine = drawn.hole.value_or(1) < (unit.stated ? 0.4 : 0.8) || (fractions && !unit.stated);
    return longest < (unit.stated ? 4 : 10) || (fine && longest * inches.mm < widest_sheet) ? std::optional(inches)
                                                                                            : std::nullopt;
}

} // namespace

Unit unit_numbered(int number) {
    constexpr auto units = std::to_array<Unit>({millimetres,
                                                inches,
                                                {304.8, "feet"},
                                                {1609344, "miles"},
                                                millimetres,
                                                {10, "cm"},
                                                metres,
                                                {1e6, "km"},
                                                {25.4e-6, "microinches"},
                                                {0.0254, "mils"},
                                                {914.4, "yards"},
                                                {1e-7, "angstroms"},
                                                {1e-6, "nanometres"},
                                                {1e-3, "microns"},
                                                {100, "decimetres"}});
    if (number < 1 || number >= static_cast<int>(units.size()))
        return {};
    return {units.at(number).mm, units.at(number).name, true};
}

void judge_unit(const Unit& unit, const Scene& scene, Report& report) {
    const Evidence drawn = evidence_of(scene, unit);
    const auto size_in = [&](const Unit& one) { return spoken_size(drawn.size.x * one.mm, drawn.size.y * one.mm); };
    const std::string taken =
        unit.stated ? fmt::format("The DXF file states its unit as {}, which makes the drawing {}.",
                                  unit.name == inches.name ? "inches" : unit.name, size_in(unit))
                    : fmt::format("The DXF file states no unit. In mm, which is assumed, the drawing is {}.",
                                  size_in(unit));
    if (const auto other = likelier_unit(unit, drawn))
        report.doubt("unit-in-question"_code, {{"Units", std::string(other->name)}},
                     "{} Its measures suit Units={} better, which makes it {}.", taken, other->name,
                     size_in(*other));
    else if (!unit.stated)
        report.note("unit-assumed"_code, "{} Set Units to change that.", taken);
}

} // namespace burin::dxf
