#include "ppd/options/option.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

#include <algorithm>
#include <cmath>

namespace burin {
namespace {

std::optional<double> number_of(const Option& option, std::string_view typed) {
    std::string text = lower_case(typed);
    if (const std::string unit = lower_case(option.range->unit); text.ends_with(unit))
        text = trimmed(text.substr(0, text.size() - unit.size()));
    // CUPS writes a resolution for both axes.
    if (const std::vector<std::string> axes = split(text, 'x');
        option.range->unit == "dpi" && axes.size() == 2 && axes[0] == axes[1])
        text = axes[0];
    if (const size_t comma = text.find(','); comma != text.npos) {
        if (text.size() - comma == 4 && parse_integer(text.substr(0, comma)).value_or(0) != 0)
            throw Error(
                "bad-option"_code,
                "{}={} could be a decimal or a number of thousands. Write it with a point, or without the comma.",
                option.name, printable(typed));
        text[comma] = '.';
    }
    return parse_number(text);
}

} // namespace

std::string Option::checked(std::string_view typed) const {
    // CUPS marks a value that is not among the PPD's choices in this way.
    constexpr std::string_view custom = "custom.";
    typed = trimmed(lower_case(typed).starts_with(custom) ? typed.substr(custom.size()) : typed);
    for (const Choice& word : words)
        if (same_ignoring_case(word.value, typed))
            return word.value;
    for (const Choice& alias : aliases)
        if (same_ignoring_case(alias.value, typed))
            return alias.label;
    if (takes_text && !typed.empty() && printable(typed) == typed)
        return std::string(typed);
    if (const auto number = range ? number_of(*this, typed) : std::nullopt) {
        constexpr int places = 6;
        if (*number < range->least - 1e-9 || *number > range->most + 1e-9)
            throw Error("bad-option"_code, "{}={} is out of range. Use {}.", name, printable(typed),
                        describe_values());
        if ((!range->whole || *number == std::floor(*number)) &&
            (!only_listed || std::ranges::count(listed, *number) > 0))
            return decimal(*number, places);
    }
    throw Error("bad-option"_code, "{} cannot be {}. Use {}.", name, in_quotes(typed), describe_values());
}

std::string Option::describe_values() const {
    std::vector<std::string> parts;
    parts.reserve(words.size() + 1);
    for (const Choice& word : words)
        parts.push_back(word.value);
    std::vector<double> numbers = only_listed ? listed : std::vector<double>();
    std::ranges::sort(numbers);
    for (const double number : numbers)
        parts.push_back(decimal(number) + (number == numbers.back() ? " " + range->unit : ""));
    if (range && !only_listed)
        parts.push_back(fmt::format("{}{} to {}{}{}", range->whole ? "a whole number from " : "",
                                    decimal(range->least, 3), decimal(range->most, 3),
                                    range->unit.empty() ? "" : " ", range->unit));
    if (takes_text)
        parts.emplace_back("text");
    const std::string last = parts.back();
    parts.pop_back();
    return parts.empty() ? last : joined(parts, ", ") + " or " + last;
}

} // namespace burin
