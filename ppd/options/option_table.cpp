#include "ppd/options/option_table.h"

namespace burin {

OptionTable::OptionTable(const Model& for_model) : model(for_model) {
    MachineSettings& machine = settings.machine;
    machine.model = model.id;
    machine.family = model.family;
    machine.has_z_axis = model.has_z_axis;
    machine.steps_x = machine.steps_y = model.steps_per_inch;
    declare_job_options(*this);
    declare_pen_options(*this);
    declare_machine_options(*this);
}

const Option* OptionTable::find(std::string_view name) const {
    const auto found =
        std::ranges::find_if(options_, [&](const Option& option) { return same_ignoring_case(option.name, name); });
    return found != options_.end() ? &*found : nullptr;
}

std::vector<std::string> OptionTable::names() const {
    std::vector<std::string> all;
    std::ranges::transform(options_, std::back_inserter(all), &Option::name);
    return all;
}

Option& OptionTable::add(const About& about, std::string initial, std::function<void(const std::string&)> store) {
    store(initial);
    return options_.emplace_back(Option{.name = about.name,
                                        .label = about.label,
                                        .help = about.help,
                                        .group = group_,
                                        .default_value = std::move(initial),
                                        .store = std::move(store)});
}

void OptionTable::flag(const About& about, bool& field, bool initial) {
    Option& option =
        add(about, initial ? "True" : "False", [&field](const std::string& value) { field = value == "True"; });
    option.words = {{"True", "Yes"}, {"False", "No"}};
    option.aliases = flag_aliases();
}

std::vector<Choice> flag_aliases() {
    return {{"yes", "True"}, {"on", "True"}, {"1", "True"}, {"no", "False"}, {"off", "False"}, {"0", "False"}};
}

Option& OptionTable::number_or(const About& about, std::optional<double>& field, Choice absent,
                               std::optional<double> initial, Range range, std::vector<double> listed) {
    return number_or(
        about, [&field](std::optional<double> value) { field = value; }, std::move(absent), initial,
        std::move(range), std::move(listed));
}

Option& OptionTable::number_or(const About& about, const std::function<void(std::optional<double>)>& store,
                               Choice absent, std::optional<double> initial, Range range,
                               std::vector<double> listed) {
    Option& option = add(about, initial ? decimal(*initial, 6) : absent.value,
                         [store](const std::string& value) { store(parse_number(value)); });
    option.words = {std::move(absent)};
    option.range = std::move(range);
    option.listed = std::move(listed);
    return option;
}

void OptionTable::change_default(std::string_view name, const std::string& value) {
    Option& option = *std::ranges::find(options_, name, &Option::name);
    option.store(option.default_value = value);
}

Option& OptionTable::text(const About& about, std::function<void(const std::string&)> store) {
    Option& option = add(about, "None", [store = std::move(store)](const std::string& value) {
        store(value == "None" ? "" : value);
    });
    option.words = {{"None", "None"}};
    option.takes_text = true;
    return option;
}

std::vector<double> series(double from, double to, double step) {
    std::vector<double> values;
    for (int i = 0; from + i * step <= to + step / 1000; ++i)
        values.push_back(from + i * step);
    return values;
}

std::vector<double> operator+(std::vector<double> a, const std::vector<double>& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

} // namespace burin
