#include "rasterizer/readers/svg/element.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

#include <numbers>

namespace burin::svg {

bool Element::is_shape() const {
    return is_one_of(name(), {"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"});
}

bool Element::is_visible() const {
    return !is_one_of(inherited("visibility"), {"hidden", "collapse"});
}

const std::string& Element::paint(std::string_view property) const {
    constexpr std::string_view prefix = "context-";
    const std::string& value = inherited(property);
    return context != nullptr && value.starts_with(prefix) ? context->paint(value.substr(prefix.size())) : value;
}

std::optional<double> Element::length(std::string_view text, std::optional<double> whole) const {
    const auto given = text.empty() ? std::nullopt : length_in(text);
    if (!given)
        return std::nullopt;
    return given->px(dpi, whole.value_or(norm(space.viewport) / std::numbers::sqrt2))
        .value_or(given->value * font_size / (given->unit == "ex" ? 2 : 1));
}

Point Element::point(std::string_view x, std::string_view y, Point otherwise) const {
    return {length(own(x), space.viewport.x).value_or(otherwise.x),
            length(own(y), space.viewport.y).value_or(otherwise.y)};
}

Box Element::rectangle(Point otherwise) const {
    const Point corner = point("x", "y");
    return {corner, corner + point("width", "height", otherwise)};
}

Space Element::fitted_to(const Box& port) const {
    const Point room = port.max - port.min;
    const std::vector<double> box = numbers_in(own("viewBox")).value_or(std::vector<double>());
    if (box.size() != 4 || box[2] < 0 || box[3] < 0)
        return {Affine::shift(port.min), room};
    const std::string& rule = own("preserveAspectRatio");
    Point scale{room.x / box[2], room.y / box[3]};
    if (!contains(rule, "none"))
        scale.x = scale.y = contains(rule, "slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
    const auto share = [&](const char* least, const char* most) {
        return contains(rule, least) ? 0 : contains(rule, most) ? 1 : 0.5;
    };
    const Point margin{(room.x - box[2] * scale.x) * share("xMin", "xMax"),
                       (room.y - box[3] * scale.y) * share("YMin", "YMax")};
    return {Affine::shift({-box[0], -box[1]})
                .then(Affine::scale(scale.x, scale.y))
                .then(Affine::shift(port.min + margin)),
            {box[2], box[3]}};
}

std::optional<Affine> Element::transform_within(const Box& box) const {
    std::vector<std::string> words = words_in(has("transform-origin") ? own("transform-origin") : "0 0");
    words.resize(2, "center");
    if (is_one_of(words[0], {"top", "bottom"}) || is_one_of(words[1], {"left", "right"}))
        std::swap(words[0], words[1]);
    const auto along = [&](std::string_view word, double whole) {
        return length(word == "center"                       ? "50%"
                      : is_one_of(word, {"left", "top"})     ? "0"
                      : is_one_of(word, {"right", "bottom"}) ? "100%"
                                                             : word,
                      whole);
    };
    const auto across = along(words[0], box.width());
    const auto down = along(words[1], box.height());
    const auto given = transform_in(own("transform"), find("transform")->of_css, dpi);
    if (!across || !down || !given || box.empty())
        return std::nullopt;
    const Point origin = box.min + Point{*across, *down};
    return Affine::shift(origin * -1).then(*given).then(Affine::shift(origin));
}

} // namespace burin::svg
