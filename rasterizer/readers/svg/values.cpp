#include "rasterizer/readers/svg/values.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"

#include <charconv>
#include <numbers>

namespace burin::svg {
namespace {

constexpr std::string_view separators = " \t\r\n\f,";

bool is_separator(char c) {
    return c == ' ' || c == ',' || (c >= '\t' && c <= '\r');
}

void skip_separators(std::string_view& text) {
    while (!text.empty() && is_separator(text[0]))
        text.remove_prefix(1);
}

std::optional<double> take_number(std::string_view& text) {
    const char* start = text.data() + (text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
    double value = 0;
    const auto [end, failure] = std::from_chars(start, text.data() + text.size(), value);
    if (failure == std::errc::invalid_argument || !std::isfinite(value))
        return std::nullopt;
    text.remove_prefix(static_cast<size_t>(end - text.data()));
    return value;
}

std::optional<double> per_inch(std::string_view unit) {
    constexpr std::array<std::pair<std::string_view, double>, 5> units{
        {{"mm", mm_per_inch}, {"cm", mm_per_inch / 10}, {"in", 1}, {"pt", Points::per_inch}, {"pc", 6}}};
    for (const auto& [name, count] : units)
        if (name == unit)
            return count;
    return std::nullopt;
}

/// The numbers that a path command takes; -1 if it is none.
int arguments_of(char command) {
    constexpr std::string_view commands = "ZzHhVvMmLlTtSsQqCcAa";
    constexpr std::array counts{0, 1, 1, 2, 2, 2, 4, 4, 6, 7};
    const size_t at = commands.find(command);
    return at == std::string_view::npos ? -1 : counts.at(at / 2);
}

/// An arc's two flags are single digits, which need nothing between them.
bool take_arguments(std::string_view& rest, int count, PathArguments& values) {
    constexpr int of_an_arc = 7;
    for (int i = 0; i < count; ++i) {
        skip_separators(rest);
        const bool flag = count == of_an_arc && (i == 3 || i == 4);
        if (flag && (rest.starts_with('0') || rest.starts_with('1'))) {
            values.at(i) = rest[0] - '0';
            rest.remove_prefix(1);
        } else if (const auto number = flag ? std::nullopt : take_number(rest)) {
            values.at(i) = *number;
        } else {
            return false;
        }
    }
    return count > 0;
}

/// One function of a transform, whose angles are in degrees.
std::optional<Affine> transform_named(std::string_view name, std::vector<double> v) {
    const size_t count = v.size();
    v.resize(6);
    const auto slope = [](double degrees) { return heading(degrees).y / heading(degrees).x; };
    const Point pivot{v[1], v[2]};
    if (name == "matrix" && count == 6)
        return Affine{v[0], v[1], v[2], v[3], v[4], v[5]};
    if (name == "rotate" && (count == 1 || count == 3))
        return Affine::shift(pivot * -1).then(Affine::turn(heading(v[0]))).then(Affine::shift(pivot));
    const bool across = name.ends_with('x');
    const bool down = name.ends_with('y');
    if (count == 0 || count > (across || down ? 1U : 2U))
        return std::nullopt;
    name.remove_suffix(across || down ? 1 : 0);
    const double other = name != "scale" ? 0 : across || down ? 1 : v[0];
    const Point by = down ? Point{other, v[0]} : Point{v[0], count == 2 ? v[1] : other};
    if (name == "skew")
        return Affine{1, slope(by.y), slope(by.x), 1, 0, 0};
    if (name == "scale")
        return Affine::scale(by.x, by.y);
    return name == "translate" ? std::optional(Affine::shift(by)) : std::nullopt;
}

/// Lengths become px, and angles degrees.
std::optional<std::vector<double>> css_arguments_in(std::string_view list, double dpi) {
    std::vector<double> numbers;
    for (const std::string& word : words_in(list)) {
        const auto length = length_in(word);
        const auto number = length && length->unit != "%" ? length->px(dpi) : angle_in(word);
        if (!number)
            return std::nullopt;
        numbers.push_back(*number);
    }
    return numbers;
}

} // namespace

std::vector<std::string> words_in(std::string_view list) {
    std::vector<std::string> words;
    for (skip_separators(list); !list.empty(); skip_separators(list)) {
        words.emplace_back(list.substr(0, list.find_first_of(separators)));
        list.remove_prefix(words.back().size());
    }
    return words;
}

std::optional<std::vector<double>> numbers_in(std::string_view list) {
    std::vector<double> numbers;
    for (skip_separators(list); !list.empty(); skip_separators(list)) {
        const auto number = take_number(list);
        if (!number)
            return std::nullopt;
        numbers.push_back(*number);
    }
    return numbers;
}

bool Length::physical() const {
    return per_inch(unit).has_value();
}

std::optional<double> Length::px(double dpi, double whole) const {
    if (const auto count = per_inch(unit))
        return value / *count * dpi;
    if (unit == "%")
        return value / 100 * whole;
    return unit.empty() || unit == "px" ? std::optional(value) : std::nullopt;
}

std::optional<Length> length_in(std::string_view text) {
    text = trimmed(text);
    const auto value = take_number(text);
    const Length length{value.value_or(0), lower_case(trimmed(text))};
    return value && (length.px(1) || length.unit == "em" || length.unit == "ex") ? std::optional(length)
                                                                                 : std::nullopt;
}

std::optional<Affine> transform_in(std::string_view text, bool of_css, double dpi) {
    Affine all;
    for (skip_separators(text); !text.empty() && text != "none"; skip_separators(text)) {
        const size_t open = text.find('(');
        const size_t close = text.find(')');
        if (open > close || close == std::string_view::npos)
            return std::nullopt;
        const std::string_view list = text.substr(open + 1, close - open - 1);
        const auto numbers = of_css ? css_arguments_in(list, dpi) : numbers_in(list);
        const auto next =
            numbers ? transform_named(lower_case(trimmed(text.substr(0, open))), *numbers) : std::nullopt;
        if (!next)
            return std::nullopt;
        all = next->then(all);
        text.remove_prefix(close + 1);
    }
    return all;
}

std::optional<double> angle_in(std::string_view text) {
    const auto value = take_number(text);
    const double degrees = text == "rad" ? 180 / std::numbers::pi : text == "grad" ? 0.9 : text == "turn" ? 360 : 1;
    return value && (degrees != 1 || text.empty() || text == "deg") ? std::optional(*value * degrees)
                                                                    : std::nullopt;
}

double opacity_in(std::string_view text) {
    const auto value = take_number(text);
    return value && (text.empty() || text == "%") ? std::clamp(*value / (text.empty() ? 1 : 100), 0.0, 1.0) : 1;
}

bool for_each_command(std::string_view data, const std::function<void(char, const PathArguments&)>& visit) {
    skip_separators(data);
    if (!data.empty() && data[0] != 'M' && data[0] != 'm')
        return false;
    PathArguments values{};
    int count = 0;
    for (char command = 0; !data.empty(); skip_separators(data)) {
        const int next = arguments_of(data[0]);
        if (next >= 0) {
            count = next;
            command = data[0];
            data.remove_prefix(1);
        }
        if (next != 0 && !take_arguments(data, count, values))
            return false;
        visit(command, values);
        command = command == 'M' ? 'L' : command == 'm' ? 'l' : command;
    }
    return true;
}

std::optional<std::string> url_in(std::string_view value) {
    value = trimmed(value);
    if (!value.starts_with("url("))
        return std::nullopt;
    std::string url(trimmed(value.substr(4, value.find(')') - 4)));
    std::erase_if(url, [](char c) { return c == '"' || c == '\''; });
    return url;
}

size_t find_outside(std::string_view text, std::string_view wanted, size_t from) {
    int depth = 0;
    for (size_t at = from; at < text.size(); ++at) {
        const char c = text[at];
        if (depth <= 0 && wanted.find(c) != wanted.npos)
            return at;
        if (c == '"' || c == '\'')
            at = std::min(text.find(c, at + 1), text.size());
        depth += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
    }
    return text.size();
}

} // namespace burin::svg
