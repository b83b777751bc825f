#include "rasterizer/readers/svg/repairs.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/librsvg.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

bool is_size(std::string_view name) {
    return is_one_of(name, {"width", "height", "r", "rx", "ry"});
}

bool is_coordinate(std::string_view name) {
    return is_one_of(name, {"x", "y", "cx", "cy", "x1", "y1", "x2", "y2"});
}

/// Those that SVG 2 lets CSS set, on the elements that have them.
bool is_geometry(std::string_view element, std::string_view name) {
    return (is_size(name) || is_coordinate(name) || name == "d") &&
           is_one_of(element, {"rect", "circle", "ellipse", "path", "image"});
}

bool is_plain_colour(std::string_view value) {
    return value == "none" || (value.starts_with('#') && (value.size() == 4 || value.size() == 7) &&
                               value.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string_view::npos);
}

/// As a share, or a length, across and down.
std::optional<std::pair<Length, Length>> origin_in(const std::string& text) {
    std::vector<std::string> words = words_in(text);
    words.resize(2, "center");
    if (is_one_of(words[0], {"top", "bottom"}) || is_one_of(words[1], {"left", "right"}))
        std::swap(words[0], words[1]);
    const auto read = [](const std::string& word) {
        return length_in(word == "center"                       ? "50%"
                         : is_one_of(word, {"left", "top"})     ? "0"
                         : is_one_of(word, {"right", "bottom"}) ? "100%"
                                                                : word);
    };
    const auto across = read(words[0]);
    const auto down = read(words[1]);
    return across && down && across->px(1) && down->px(1) ? std::optional(std::pair(*across, *down)) : std::nullopt;
}

} // namespace

void Repairer::repair(const Style& style, Point viewport) {
    for (const Declaration& declaration : style.declarations())
        if (!declaration.value.empty() && declaration.value != "inherit" && !declaration.name.starts_with("--"))
            repair_value(style, declaration);
    if (!style.own("transform").empty() &&
        (style.find("transform-origin") != nullptr || style.find("transform-box") != nullptr))
        repair_origin(style, viewport);
}

void Repairer::reject(const Style& style, const Declaration& declaration) {
    report_.doubt("bad-value"_code,
                  "An SVG {} has {}={}, which cannot be used, so it is drawn without that or not at all. Correct "
                  "it, or export as PDF.",
                  printable(view(style.element->name), 30), printable(declaration.name, 30),
                  in_quotes(printable(declaration.value, 40)));
}

void Repairer::repair_value(const Style& style, const Declaration& declaration) {
    const auto& [name, value, important, of_css, unseen, source] = declaration;
    const std::string_view element = view(style.element->name);
    const bool is_text = element == "text" || element == "tspan";
    bool usable = !contains(value, "var(");
    if (name == "d" && element == "path") {
        const std::string data = value.starts_with("path(") ? url_in("url" + value.substr(4)).value_or("") : value;
        const PathData path = check_path(data);
        if (of_css || !path.tidied.empty())
            set_attribute(style.element, "d", path.tidied.empty() ? data : path.tidied);
        if (!path.whole)
            report_.doubt("bad-value"_code, "An SVG path has a fault in its data, and is drawn only up to that. "
                                            "Open it in an editor and save it again.");
    } else if (name == "points") {
        repair_points(style, value);
    } else if (is_one_of(name, {"fill", "stroke", "stop-color", "color"})) {
        repair_paint(style, declaration);
    } else if (is_one_of(name, {"transform", "patternTransform", "gradientTransform"}) && !of_css) {
        usable = is_transform(value) || value == "none";
        std::string spaced = value;
        std::ranges::replace(spaced, ',', ' ');
        set_attribute(style.element, name.c_str(), value == "none" ? "" : spaced);
    } else if (((is_size(name) || is_coordinate(name)) && (!of_css || is_geometry(element, name)) && !is_text) ||
               name == "stroke-width") {
        const auto length = length_in(value);
        usable = value == "auto" ||
                 (length && (length->value >= 0 || is_coordinate(name) || name == "rx" || name == "ry"));
        const std::string plain = length ? fmt::format("{}{}", length->value, length->unit) : value;
        if (name != "stroke-width" && (value == "auto" || (usable && length->value < 0 && is_size(name))))
            xmlUnsetProp(style.element, xml(name.c_str()));
        else if (name != "stroke-width" && usable)
            set_attribute(style.element, name.c_str(), plain);
        else if (usable && (unseen || contains(value, " ")))
            style.force(name, plain);
    } else if (name == "clip-path" || name == "mask") {
        usable = value == "none" || url_in(value);
    } else if (name == "transform") {
        usable = !contains(value, "3d") && !contains(value, "%") && !contains(value, "calc(");
    } else if (name == "spreadMethod") {
        usable = is_one_of(value, {"pad", "reflect", "repeat"});
    } else if (name.ends_with("Units")) {
        usable = is_one_of(value, {"userSpaceOnUse", "objectBoundingBox", "strokeWidth"});
    } else if (name == "stroke-dasharray") {
        usable = value == "none" || std::ranges::all_of(words_in(value), [](const std::string& word) {
                     return length_in(word).has_value();
                 });
    }
    if (!usable)
        reject(style, declaration);
    else if (unseen && !is_geometry(element, name) && !is_one_of(name, {"fill", "stroke", "stop-color", "color"}))
        style.force(name, value);
}

void Repairer::repair_paint(const Style& style, const Declaration& paint) {
    // A colour for a press follows its equivalent for the screen.
    const size_t press =
        std::min({paint.value.find("icc-color("), paint.value.find("device-"), paint.value.find("cielab(")});
    const std::string value(trimmed(std::string_view(paint.value).substr(0, press)));
    if (!is_plain_colour(value) && !url_in(value) && !value.starts_with("context-")) {
        const auto [known, is_new] = colours_.try_emplace(value);
        if (is_new)
            known->second = knows_colour(value);
        if (!known->second) {
            reject(style, paint);
            return;
        }
    }
    if (paint.unseen || press != std::string::npos)
        style.force(paint.name, value);
}

void Repairer::repair_points(const Style& style, const std::string& points) {
    const auto numbers = numbers_in(points);
    if (!numbers || numbers->size() % 2 != 0)
        reject(style, {"points", points});
    std::string tidy;
    for (size_t i = 0; numbers && i + 1 < numbers->size(); i += 2)
        tidy += fmt::format("{}{},{}", i == 0 ? "" : " ", (*numbers)[i], (*numbers)[i + 1]);
    set_attribute(style.element, "points", tidy);
}

/// The box of a shape whose attributes give it away.
std::optional<Box> Repairer::simple_box(const Style& style, Point viewport) const {
    const auto point = [&](const char* x, const char* y) {
        const auto px = [&](const char* name, double whole) {
            return length_in(style.own(name)).value_or(Length()).px(dpi_, whole).value_or(0);
        };
        return Point{px(x, viewport.x), px(y, viewport.y)};
    };
    const std::string_view name = view(style.element->name);
    if (name == "rect" || name == "image")
        return Box{point("x", "y"), point("x", "y") + point("width", "height")};
    if (name == "circle" || name == "ellipse") {
        const Point reach = name == "circle" ? point("r", "r") : point("rx", "ry");
        return Box{point("cx", "cy") - reach, point("cx", "cy") + reach};
    }
    if (name == "line")
        return Box::around(point("x1", "y1"), point("x2", "y2"));
    Box box;
    const std::vector<double> numbers = numbers_in(style.own("points")).value_or(std::vector<double>());
    for (size_t i = 0; i + 1 < numbers.size(); i += 2)
        box.add(Point{numbers[i], numbers[i + 1]});
    return box.empty() ? std::nullopt : std::optional(box);
}

void Repairer::repair_origin(const Style& style, Point viewport) {
    const std::string& given = style.own("transform-origin");
    const auto origin = origin_in(given.empty() ? "0 0" : given);
    const bool of_shape = !is_one_of(style.own("transform-box"), {"", "view-box"});
    const auto box = of_shape ? simple_box(style, viewport) : Box{{0, 0}, viewport};
    if (!origin || !box) {
        reject(style, *style.find(origin ? "transform-box" : "transform-origin"));
        return;
    }
    const Point at =
        box->min + Point{*origin->first.px(dpi_, box->width()), *origin->second.px(dpi_, box->height())};
    const Declaration& transform = *style.find("transform");
    const auto about = [&](std::string_view unit, const std::string& inner) {
        return fmt::format("translate({1}{0},{2}{0}) {3} translate({4}{0},{5}{0})", unit, at.x, at.y, inner, -at.x,
                           -at.y);
    };
    if (transform.value == "none")
        return;
    if (transform.of_css)
        style.force("transform", about("px", transform.value));
    else
        set_attribute(style.element, "transform", about("", attribute(style.element, "transform")));
    // A later librsvg must not move it again.
    style.force("transform-origin", "0 0");
    style.force("transform-box", "view-box");
}

} // namespace burin::svg
