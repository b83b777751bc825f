#include "rasterizer/readers/svg/strokes.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

/// Halves, because an author who wants no limit writes a large whole number.
constexpr double first_mark = 70000.5;

} // namespace

int join_of(const Style& style) {
    const std::string join = lower_case(style.inherited("stroke-linejoin"));
    return join == "round" ? 1 : join == "bevel" ? 2 : 0;
}

double mitre_limit_of(const Style& style) {
    return std::max(1.0, parse_number(style.inherited("stroke-miterlimit")).value_or(4));
}

void DeferredStrokes::mark(const Style& style, double dpi) {
    // Inkscape writes its hairline as a 1 px stroke with a mark that only Inkscape understands.
    const bool is_hairline = style.inherited("-inkscape-stroke") == "hairline";
    Kind kind;
    if (is_hairline || contains(style.own("vector-effect"), "non-scaling-stroke")) {
        const auto px = length_in(style.inherited("stroke-width")).value_or(Length{1, ""}).px(dpi);
        if (px == 0 && !is_hairline)
            return;
        kind.mm_per_dash_unit = mm_per_inch / dpi;
        kind.width = is_hairline ? 0 : px.value_or(1) * mm_per_inch / dpi;
    }
    if (const auto given = parse_number(style.own("pathLength")); given > 0)
        kind.path_length = given;
    if (!kind.width && !kind.path_length)
        return;
    const auto in_px = [&](std::string_view text) {
        return length_in(text).value_or(Length()).px(dpi).value_or(0);
    };
    std::ranges::transform(words_in(style.inherited("stroke-dasharray")), std::back_inserter(kind.dashes), in_px);
    if (kind.dashes.empty() || std::ranges::min(kind.dashes) < 0 || std::ranges::max(kind.dashes) == 0)
        kind.dashes.clear();
    kind.dash_phase = in_px(style.inherited("stroke-dashoffset"));
    kind.join = join_of(style);
    kind.mitre_limit = mitre_limit_of(style);
    const auto [entry, is_new] = numbers_.try_emplace(kind, kinds_.size());
    if (is_new)
        kinds_.push_back(kind);
    style.force("stroke-miterlimit", decimal(first_mark + static_cast<double>(entry->second)));
    // With mitres, cairo would take such a stroke to reach for miles.
    style.force("stroke-linejoin", "round");
    style.force("vector-effect", "none");
    style.force("stroke-dasharray", "none");
}

void DeferredStrokes::finish(std::vector<Item>& items) const {
    for (Item& item : items) {
        if (auto* group = std::get_if<Group>(&item.content); group != nullptr && !kinds_.empty()) {
            finish(group->items);
            measure(item);
        }
        auto* shape = std::get_if<Shape>(&item.content);
        if (shape == nullptr || !shape->stroke)
            continue;
        Stroke& stroke = *shape->stroke;
        const double number = stroke.mitre_limit - first_mark;
        if (number < 0 || number != std::floor(number) || number >= static_cast<double>(kinds_.size()))
            continue;
        const Kind& kind = kinds_[static_cast<size_t>(number)];

        double dash_scale = kind.mm_per_dash_unit.value_or(1);
        if (kind.width) {
            stroke.pen = {};
            stroke.width = *kind.width;
        }
        if (kind.path_length) {
            double drawn = 0;
            for (const Path& path : shape->paths)
                drawn += length(transformed(path, stroke.pen.inverse()));
            dash_scale = drawn / *kind.path_length;
        }
        stroke.dashes = dash_scale > 0 ? kind.dashes : std::vector<double>();
        for (double& dash : stroke.dashes)
            dash *= dash_scale;
        stroke.dash_phase = kind.dash_phase * dash_scale;
        stroke.join = kind.join;
        stroke.mitre_limit = kind.mitre_limit;
        measure(item);
    }
}

} // namespace burin::svg
