#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace burin {

struct Choice {
    std::string value;
    std::string label;
};

struct Range {
    double least = 0;
    double most = 0;
    std::string unit;
    bool whole = false;
};

/// Options in this group belong to the administrator, and print dialogs do not show them.
inline constexpr std::string_view administrator_group = "Machine";

struct Option {
    std::string name;
    std::string label;
    std::string help;
    std::string group;
    std::string default_value;
    std::vector<Choice> words;  ///< The values that are not numbers.
    std::optional<Range> range; ///< Present if it takes any number in a range.
    std::vector<double> listed; ///< The numbers that a PPD offers.
    bool only_listed = false;   ///< It takes no other numbers.
    bool takes_text = false;
    std::vector<Choice> aliases;                   ///< Other spellings (`value`) of words (`label`).
    std::function<void(const std::string&)> store; ///< Puts a checked value into the settings.

    bool is_flag() const { return words.size() == 2 && words[0].value == "True"; }
    bool for_administrator() const { return group == administrator_group; }

    /// The one spelling of what somebody typed. Refuses a value that the option does not take.
    std::string checked(std::string_view typed) const;
    /// "0 to 100 %", "Auto, Cut or Skip".
    std::string describe_values() const;
};

/// Options as somebody gave them: name and value, in order.
using OptionValues = std::vector<std::pair<std::string, std::string>>;

} // namespace burin
