#pragma once

#include "common/messages/text.h"
#include "ppd/models/models.h"
#include "ppd/options/option.h"

#include <deque>

namespace burin {

/// The options of one model, each declared once and bound to its field of `settings`. The PPD, the parser,
/// `burin options` and the reference page all come from here. A new table has every field at its default.
class OptionTable {
public:
    explicit OptionTable(const Model& for_model);
    OptionTable(const OptionTable&) = delete;
    OptionTable& operator=(const OptionTable&) = delete;

    const std::deque<Option>& options() const { return options_; }
    /// Ignores case; null if the model has no such option.
    const Option* find(std::string_view name) const;
    std::vector<std::string> names() const;

    const Model& model;
    Settings settings;

    // The rest is for the files that declare options.

    struct About {
        std::string name, label, help;
    };

    template <typename T>
    struct Alternative {
        std::string value, label;
        T meaning;
    };

    /// What only the family's encoder knows.
    template <typename Own>
    Own& own() {
        return settings.of_family.has_value() ? std::any_cast<Own&>(settings.of_family)
                                              : settings.of_family.emplace<Own>();
    }

    void begin_group(std::string_view name) { group_ = name; }
    void flag(const About& about, bool& field, bool initial);
    /// The first alternative is the default.
    template <typename T>
    Option& choice(const About& about, T& field, std::vector<Alternative<T>> alternatives);
    template <typename T>
    Option& number(const About& about, T& field, double initial, Range range, std::vector<double> listed);
    /// A number, or the word `absent` for none.
    Option& number_or(const About& about, std::optional<double>& field, Choice absent,
                      std::optional<double> initial, Range range, std::vector<double> listed);
    /// The same, for a value that is not one field.
    Option& number_or(const About& about, const std::function<void(std::optional<double>)>& store, Choice absent,
                      std::optional<double> initial, Range range, std::vector<double> listed);
    void change_default(std::string_view name, const std::string& value);
    /// Text, or "None" for none.
    Option& text(const About& about, std::function<void(const std::string&)> store);

private:
    Option& add(const About& about, std::string initial, std::function<void(const std::string&)> store);

    std::deque<Option> options_;
    std::string group_;
};

std::vector<Choice> flag_aliases();
/// `from`, `from + step` and so on, up to `to`.
std::vector<double> series(double from, double to, double step = 1);
std::vector<double> operator+(std::vector<double> a, const std::vector<double>& b);

void declare_job_options(OptionTable& table);
void declare_pen_options(OptionTable& table);
void declare_machine_options(OptionTable& table);

/// The speeds that the model's pens take, and those that a PPD lists.
Range speed_range(const Model& model);
std::vector<double> listed_speeds(const Model& model);

template <typename T>
Option& OptionTable::choice(const About& about, T& field, std::vector<Alternative<T>> alternatives) {
    Option& option = add(about, alternatives.front().value, [&field, alternatives](const std::string& value) {
        field = std::ranges::find(alternatives, value, &Alternative<T>::value)->meaning;
    });
    for (const Alternative<T>& alternative : alternatives)
        option.words.push_back({alternative.value, alternative.label});
    return option;
}

template <typename T>
Option& OptionTable::number(const About& about, T& field, double initial, Range range, std::vector<double> listed) {
    Option& option = add(about, decimal(initial, 6), [&field](const std::string& value) {
        const double number = parse_number(value).value();
        field = static_cast<T>(number);
    });
    range.whole = range.whole || std::is_integral_v<T>;
    option.range = std::move(range);
    option.listed = std::move(listed);
    return option;
}

} // namespace burin
