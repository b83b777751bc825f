#include "rasterizer/separation/cures.h"

#include "common/messages/text.h"
#include "rasterizer/separation/colours.h"

#include <fmt/core.h>

#include <unordered_set>

namespace burin {
namespace {

Marks without(const Marks& marks, const Marks& these) {
    const std::unordered_set<const Item*> gone(these.begin(), these.end());
    return those(marks, [&](const Item& mark) { return !gone.contains(&mark); });
}

PerPen<bool> pens_of(const Marks& marks) {
    PerPen<bool> used;
    for (const Item* mark : marks)
        used[mark->pen] = true;
    return used;
}

/// Sets the mode of the pens of `chosen`, unless `others` use one of them.
Cure by_pen(const Marks& chosen, const Marks& others, const std::string& mode) {
    const PerPen<bool> wanted = pens_of(chosen);
    const PerPen<bool> taken = pens_of(others);
    Cure cure;
    for (const Pen pen : all_pens) {
        if (wanted[pen] && taken[pen])
            return {};
        if (wanted[pen])
            cure.emplace_back(pen_option(pen, "Mode"), mode);
    }
    return cure;
}

/// Gives the colours of `chosen` to a spare pen in that mode, unless `others` have one of them.
Cure by_colour(const Marks& chosen, const Marks& others, const std::string& mode, const Division& page) {
    constexpr size_t most_colours = 6;
    std::vector<Rgb> colours;
    for (const Item* mark : chosen) {
        if (std::ranges::count(colours, mark->colour.rgb) == 0)
            colours.push_back(mark->colour.rgb);
        if (mark->shape() == nullptr || mark->layer_pen || colours.size() > most_colours)
            return {};
    }
    const auto pen = spare_pen(pens_of(page.all), page.settings);
    std::vector<std::string> names;
    for (const Rgb c : colours) {
        if (!pen || std::ranges::any_of(others, [&](const Item* mark) {
                return mark->shape() != nullptr && alike(mark->colour.rgb, c);
            }))
            return {};
        names.push_back(fmt::format("{:02X}{:02X}{:02X}", c.r, c.g, c.b));
    }
    return pen ? Cure{{pen_option(*pen, "Color"), joined(names, ",")}, {pen_option(*pen, "Mode"), mode}} : Cure();
}

} // namespace

std::optional<Pen> spare_pen(const PerPen<bool>& used, const ReaderSettings& settings) {
    for (auto pen = all_pens.rbegin(); pen != all_pens.rend(); ++pen)
        if (const PenSettings& own = settings.pens[*pen];
            !used[*pen] && own.colours.empty() && own.layers.empty() && own.spots.empty())
            return *pen;
    return std::nullopt;
}

std::string cut_width_for(double width) {
    return decimal(std::ceil(width * 100 - 0.01) / 100);
}

Cure cure_to_cut(const Marks& lines, const Division& page) {
    const double widest = (*std::ranges::max_element(lines, {}, &Item::width))->width;
    Cure cure{{"CutWidth", cut_width_for(widest)}};
    const Marks rest = without(page.engraved, lines);
    const Marks caught = those(rest, [&](const Item& mark) {
        return mark.is_stroke() && within_width(mark.width, widest) &&
               page.settings.pens[mark.pen].mode == PenMode::Auto;
    });
    if (caught.empty())
        return cure;
    // Other lines are as thin, and are meant to stay engraved.
    if (Cure by_mode = by_pen(lines, rest, "Cut"); !by_mode.empty())
        return by_mode;
    const Cure kept = by_pen(caught, without(page.all, rest), "Engrave");
    cure.insert(cure.end(), kept.begin(), kept.end());
    return cure;
}

Cure cure_to_leave_out(const Marks& unwanted, const Division& page, const Marks& cut) {
    const Marks others = without(page.all, unwanted);
    if (Cure cure = by_pen(unwanted, others, "Ignore"); !cure.empty())
        return cure;
    if (without(without(page.engraved, unwanted), cut).empty())
        return {{"Engrave", "False"}};
    return by_colour(unwanted, others, "Ignore", page);
}

Cure cure_to_outline(const Marks& fills, const Division& page) {
    const Marks others = without(page.engraved, fills);
    const Cure cure = by_pen(fills, others, "Cut");
    return cure.empty() ? by_colour(fills, without(page.all, fills), "Cut", page) : cure;
}

} // namespace burin
