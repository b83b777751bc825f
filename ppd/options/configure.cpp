#include "ppd/options/configure.h"

#include "common/error.h"
#include "ppd/materials/materials.h"
#include "ppd/models/catalogue.h"

#include <map>

namespace burin {
namespace {

using Checked = std::map<const Option*, std::string>;

std::vector<std::pair<int, int>> page_ranges(const std::string& text) {
    constexpr long last_page = std::numeric_limits<int>::max();
    std::vector<std::pair<int, int>> ranges;
    for (const std::string& part : split(text, ',')) {
        const std::vector<std::string> ends = split(part, '-');
        const long first = ends.size() == 2 && ends[0].empty() ? 1 : parse_integer(ends[0]).value_or(0);
        const long last = ends.size() == 2 && ends[1].empty() ? last_page : parse_integer(ends.back()).value_or(0);
        if (ends.size() > 2 || first < 1 || last < first || last > last_page)
            throw Error("bad-option"_code, "page-ranges cannot be {}. Use pages and ranges, such as 1,3-5.",
                        in_quotes(text));
        ranges.emplace_back(first, last);
    }
    return ranges;
}

/// Handles an option that CUPS defines for every printer. False if it is not one that matters here.
bool take_cups_option(const std::string& name, const std::string& value, Settings& settings, Report& report) {
    const auto one_of = [](std::string_view word, std::initializer_list<std::string_view> words) {
        return std::ranges::find(words, lower_case(word)) != words.end();
    };
    if (name == "page-ranges") {
        settings.read.page_ranges = page_ranges(value);
    } else if (name == "copies") {
        constexpr long most_copies = 9999;
        const long copies = parse_integer(value).value_or(0);
        if (copies < 1 || copies > most_copies)
            throw Error("bad-option"_code, "copies cannot be {}. Use 1 to {}.", in_quotes(value), most_copies);
        settings.copies = static_cast<int>(copies);
    } else if (one_of(name, {"fit-to-page", "fitplot", "print-scaling", "scaling", "natural-scaling", "number-up",
                             "ppi"})) {
        if (!one_of(value, {"false", "no", "none", "auto", "1", "100"}))
            report.warn("option-ignored"_code,
                        "{} is ignored: drawings keep their true size. Use Scale to change it.", name);
    } else if (name == "page-set") {
        if (!one_of(value, {"all"}))
            throw Error("bad-option"_code, "page-set is not supported. Choose the pages with page-ranges.");
    } else if (name == "landscape") {
        report.warn("option-ignored"_code,
                    "landscape is ignored: the page is cut as it is displayed. Use Rotate to turn it.");
    } else {
        return one_of(name, {"media", "pagesize", "colormodel"});
    }
    return true;
}

bool other_models_have(const std::string& name) {
    return std::ranges::any_of(all_families(), [&](const Family* family) {
        return OptionTable(typical_model(*family)).find(name) != nullptr;
    });
}

void reject_unknown(const OptionTable& table, const std::string& name, Origin origin, Report& report) {
    const std::string nearest = table.nearest(name);
    if (origin == Origin::Cups) {
        const bool names_a_pen = std::ranges::any_of(
            pen_names.values, [&](std::string_view pen) { return lower_case(name).starts_with(lower_case(pen)); });
        if (contains(name, "-") && edit_distance(name, nearest) > 2)
            return;
        if (other_models_have(name)) {
            report.warn("option-ignored"_code, "{} is ignored: the {} has no such option.", name, table.model.id);
            return;
        }
        if (!names_a_pen && edit_distance(name, nearest) > (name.size() > 5 ? 2 : 1))
            return;
    } else if (other_models_have(name)) {
        throw UsageError("The {} has no option {}. `burin options -m {}` lists those it has.", table.model.id, name,
                         table.model.id);
    }
    throw UsageError("Unknown option {}. Did you mean {}?", in_quotes(name), nearest);
}

} // namespace

std::optional<std::string> Queue::stored(std::string_view name) const {
    std::optional<std::string> found;
    for (const auto& [key, value] : defaults)
        if (same_ignoring_case(key, name))
            found = value;
    return found;
}

std::string Queue::default_of(const Option& option) const {
    std::string value = stored(option.name).value_or(option.default_value);
    try {
        return option.checked(value);
    } catch (const Error&) {
        return value;
    }
}

OptionValues cautious_defaults(const Model& model) {
    return catalogue_of(*model.family).cautious_defaults();
}

Queue with_defaults(Queue queue, const OptionValues& changes) {
    const OptionTable table(*queue.model);
    Report report;
    for (const auto& [name, value] : changes) {
        const Option* option = table.find(name);
        if (option == nullptr && !same_ignoring_case(name, "PageSize"))
            reject_unknown(table, name, Origin::Owner, report);
        std::erase_if(queue.defaults,
                      [&wanted = name](const auto& old) { return same_ignoring_case(old.first, wanted); });
        queue.defaults.emplace_back(name, option != nullptr ? option->checked(value) : value);
    }
    configure(queue, {}, Origin::Owner, report);
    return queue;
}

Settings configure(const Queue& queue, const OptionValues& job, Origin origin, Report& report) {
    OptionTable table(*queue.model);
    Checked defaults;
    for (const Option& option : table.options())
        defaults[&option] = option.default_value;
    for (const auto& [name, value] : queue.defaults) {
        if (const Option* option = table.find(name)) {
            try {
                option->store(defaults[option] = option->checked(value));
            } catch (const Error& error) {
                throw Error(
                    "queue"_code,
                    "The queue has a wrong default. {} An administrator can change it with `burin queue set`.",
                    error.what());
            }
        }
    }

    Checked given;
    for (const auto& [name, value] : job) {
        if (const Option* option = table.find(name))
            given[option] = option->checked(value);
        else if (!take_cups_option(name, value, table.settings, report))
            reject_unknown(table, name, origin, report);
    }
    const auto repeats_default = [&](const auto& entry) { return entry.second == defaults[entry.first]; };
    // A dialog sends every option, touched or not. A person who types a default means it.
    constexpr ptrdiff_t least_echoes = 3;
    if (origin == Origin::Cups && std::ranges::count_if(given, repeats_default) >= least_echoes)
        std::erase_if(given, repeats_default);

    const Option* material = table.find("Material");
    if (const std::string name = (given.contains(material) ? given : defaults)[material]; name != "None")
        for (const auto& [key, value] : find_material(name).options_for(table.model)) {
            table.find(key)->store(value);
            table.settings.chosen.insert(table.find(key)->name);
        }
    for (const Option& option : table.options()) {
        const auto entry = given.find(&option);
        if (entry == given.end())
            continue;
        if (option.for_administrator() && origin != Origin::Owner && !repeats_default(*entry))
            throw Error("not-allowed"_code,
                        "{} belongs to the queue's administrator, who has set it to {}. Print without that option.",
                        option.name, defaults[&option]);
        option.store(entry->second);
        table.settings.chosen.insert(option.name);
    }
    return table.settings;
}

} // namespace burin
