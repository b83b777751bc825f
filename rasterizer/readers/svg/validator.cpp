#include "rasterizer/readers/svg/validator.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

/// An automatic length is left empty. Style sheets size other things than shapes in ways that do not concern us.
bool settle_length(std::string_view element, Declaration& declaration, bool is_size) {
    auto& [name, value, important, of_css, overridden] = declaration;
    const auto length = length_in(value);
    const bool negative = length && is_size && length->value < 0;
    if (length && !negative) {
        std::erase(value, ' ');
        return true;
    }
    const bool harmless =
        value == "auto" || (negative && (name == "rx" || name == "ry" || element == "g")) ||
        (of_css && name != "stroke-width" && !is_one_of(element, {"rect", "circle", "ellipse", "image"}));
    if (harmless)
        value.clear();
    return harmless;
}

} // namespace

void reject(const Style& style, std::string_view name, Report& report) {
    report.doubt("bad-value"_code,
                 "An SVG {} has {}={}, which cannot be used, so it is drawn without that or not at all. Correct "
                 "it, or export as PDF.",
                 printable(view(style.element->name), 30), printable(name, 30),
                 in_quotes(printable(style.own(name), 40)));
}

const std::optional<Rgba>& Validator::colour(const std::string& value) {
    const auto [known, is_new] = colours_.try_emplace(value);
    if (is_new)
        known->second = colour_in(value);
    return known->second;
}

void Validator::validate(Style& style, Report& report) {
    for (Declaration& each : style.declarations) {
        if (!each.value.empty() && each.value != "inherit" && !each.name.starts_with("--") &&
            !settle(view(style.element->name), each)) {
            reject(style, each.name, report);
            each = each.overridden ? Declaration(*each.overridden) : Declaration{each.name};
            if (!each.value.empty() && !settle(view(style.element->name), each))
                each.value.clear();
        }
    }
}

bool Validator::settle(std::string_view element, Declaration& declaration) {
    const std::string_view name = declaration.name;
    std::string& value = declaration.value;
    if (is_one_of(name, {"fill", "stroke", "stop-color", "color"})) {
        if (constexpr std::string_view either = "light-dark("; value.starts_with(either))
            value = trimmed(value.substr(either.size(), find_outside(value, ",", either.size()) - either.size()));
        // A colour for a press follows its equivalent for the screen.
        const size_t press = std::min({value.find("icc-color("), value.find("device-"), value.find("cielab(")});
        const std::string plain(trimmed(std::string_view(value).substr(0, press > 0 ? press : value.size())));
        value = url_in(plain) ? plain : lower_case(plain);
        if (name == "color" && value == "currentcolor")
            value = "inherit";
        return is_one_of(value, {"none", "inherit", "currentcolor", "context-fill", "context-stroke"}) ||
               url_in(value) || colour(value);
    }
    if (const bool is_size = is_one_of(name, {"stroke-width", "width", "height", "r", "rx", "ry"});
        is_size || (is_one_of(name, {"x", "y", "cx", "cy", "x1", "y1", "x2", "y2"}) &&
                    !is_one_of(element, {"text", "tspan", "tref"})))
        return settle_length(element, declaration, is_size);
    if (is_one_of(name, {"display", "visibility", "overflow", "fill-rule", "clip-rule", "stroke-linecap",
                         "stroke-linejoin"}))
        value = lower_case(value);
    if (is_one_of(name, {"transform", "patternTransform", "gradientTransform"}))
        return transform_in(value, declaration.of_css, 1).has_value();
    if (declaration.of_css && is_one_of(name, {"translate", "rotate", "scale"}))
        return value == "none";
    if (name == "clip-path" || name == "mask")
        return value == "none" || url_in(value);
    if (name == "paint-order")
        return std::ranges::all_of(words_in(value), [](const std::string& word) {
            return is_one_of(word, {"normal", "fill", "stroke", "markers"});
        });
    if (name == "spreadMethod")
        return is_one_of(value, {"pad", "reflect", "repeat"});
    if (name.ends_with("Units"))
        return is_one_of(value, {"userSpaceOnUse", "objectBoundingBox", "strokeWidth"});
    if (name == "stroke-dasharray")
        return value == "none" || std::ranges::all_of(words_in(value), [](const std::string& word) {
                   return length_in(word).has_value();
               });
    return !contains(value, "var(");
}

} // namespace burin::svg
