#include "workshop/api/undo.h"

#include "common/messages/text.h"
#include "ppd/options/option_table.h"
#include "workshop/api/job.h"
#include "workshop/api/machines.h"

#include <nlohmann/json.hpp>

namespace burin::workshop {
namespace {

/// For a job whose options are refused.
Json values_as_given(const Queue& queue, const OptionValues& options) {
    const OptionTable table(*queue.model);
    Json values = Json::object();
    for (const auto& [name, value] : options)
        if (const Option* option = table.find(name); option != nullptr && value != unset_value)
            values[option->name] = option->is_flag() && value == "true"    ? "True"
                                   : option->is_flag() && value == "false" ? "False"
                                                                           : value;
    return values;
}

/// Those that the page can change, each in its one spelling.
Json own_values(const Queue& queue, const OptionValues& options) try {
    Report unheard;
    const Resolution resolution = resolve(queue, options, Origin::Incomplete, unheard);
    Json values = Json::object();
    for (const auto& [name, value] : resolution.meant)
        values[name] = value;
    if (resolution.settings.copies != 1)
        values["copies"] = std::to_string(resolution.settings.copies);
    if (const std::string pages = ranges_in_words(resolution.settings.read.page_ranges); !pages.empty())
        values["page-ranges"] = pages;
    return values;
} catch (const Error&) {
    return values_as_given(queue, options);
}

/// As cupsd sets them.
OptionValues after_setting(OptionValues options, const OptionValues& changes) {
    for (const auto& change : changes) {
        std::erase_if(options, [&](const auto& old) { return same_ignoring_case(old.first, change.first); });
        options.push_back(change);
    }
    return options;
}

} // namespace

Json alterations(const Queue& queue, const OptionValues& options, const OptionValues& changes) {
    const Json before = own_values(queue, options);
    const Json after = own_values(queue, after_setting(options, changes));
    Json altered = Json::object();
    for (const auto& change : changes) {
        const Json from = before.value(change.first, Json());
        const Json to = after.value(change.first, Json());
        if (from != to)
            altered[change.first] = {{"from", from}, {"to", to}};
    }
    return altered;
}

Undoing undoing(const Queue& queue, const OptionValues& options, const Json& altered) {
    if (!altered.is_object())
        throw UsageError("To undo a change, give what it `altered`.");
    const Json now = own_values(queue, options);
    Json earlier = Json::object();
    std::vector<std::string> kept;
    for (const auto& entry : altered.items()) {
        const Json value = now.value(entry.key(), Json());
        if (value == entry.value().at("to"))
            earlier[entry.key()] = entry.value().at("from");
        else if (value != entry.value().at("from"))
            kept.push_back(entry.key());
    }
    return {options_in(earlier), kept};
}

} // namespace burin::workshop
