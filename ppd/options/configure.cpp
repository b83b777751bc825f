#include "ppd/options/configure.h"

#include "common/messages/error.h"
#include "ppd/materials/media_types.h"
#include "ppd/models/catalogue.h"
#include "ppd/options/others.h"
#include "ppd/options/rotary.h"

#include <map>

namespace burin {
namespace {

using Checked = std::map<const Option*, std::string>;

Checked stored_defaults(const Queue& queue, const OptionTable& table) {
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
    return defaults;
}

/// Makes a paper type the job's material.
void take_media_type(const OptionValues& job, const OptionTable& table, Checked& given) {
    const Option* material = table.find("Material");
    for (const auto& [name, value] : job) {
        // The media option lists a size, a tray and a type together.
        const bool among_others = name == "media";
        if (!among_others && name != "media-type" && !same_ignoring_case(name, "MediaType"))
            continue;
        for (const std::string& word : split(value, ',')) {
            const auto found = material_for(word, table.model, !among_others);
            if (found && given.contains(material) && given[material] != "None" &&
                !same_ignoring_case(given[material], *found))
                throw Error("bad-option"_code, "The Material is {}, but the paper type is {}. Choose only one.",
                            given[material], *found);
            if (found)
                given[material] = *found;
        }
    }
}

/// A cutter that counts from the right does so from its media's edge, where the operator sets the origin.
void narrow_bed(Settings& settings, Report& report) {
    MachineSettings& machine = settings.machine;
    if (!machine.family->knife || !machine.flip_x)
        return;
    machine.bed_width = std::min(machine.bed_width, settings.knife.media_width.value_or(machine.bed_width));
    if (!settings.knife.media_width)
        report.warn("full-width"_code,
                    "With FlipX, the page's left edge is {} mm from the cutter's origin. For narrower media, set "
                    "MediaWidth.",
                    decimal(machine.bed_width));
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
    configure(queue, {}, Origin::Incomplete, report);
    return queue;
}

Resolution resolve(const Queue& queue, const OptionValues& job, Origin origin, Report& report) {
    OptionTable table(*queue.model);
    const Checked defaults = stored_defaults(queue, table);
    Checked given;
    bool exact = false;
    for (const auto& [name, value] : job) {
        if (name == exact_option)
            exact = true;
        else if (value == unset_value)
            continue;
        else if (const Option* option = table.find(name))
            given[option] = option->checked(value);
        else if (!take_cups_option(name, value, table.settings, report))
            reject_unknown(table, name, origin, report);
    }
    const auto repeats_default = [&](const auto& entry) { return entry.second == defaults.at(entry.first); };
    // A dialog sends every option, touched or not. A person who types a default means it.
    constexpr ptrdiff_t least_echoes = 3;
    const Checked sent = given;
    if (origin >= Origin::Cups && !exact && std::ranges::count_if(given, repeats_default) >= least_echoes)
        std::erase_if(given, repeats_default);
    if (!exact)
        take_media_type(job, table, given);

    Checked effective = defaults;
    const Option* material = table.find("Material");
    if (const std::string name = (given.contains(material) ? given : defaults).at(material); name != "None") {
        Cure replaced;
        for (const auto& [key, value] : find_material(name).options_for(table.model)) {
            const Option* option = table.find(key);
            option->store(effective[option] = value);
            table.settings.chosen.insert(option->name);
            if (sent.contains(option) && !given.contains(option) && sent.at(option) != value)
                replaced.emplace_back(option->name, value);
        }
        if (!replaced.empty())
            report.note("material-used"_code, "The material {} sets {}, in place of what the dialog showed.", name,
                        spelt(replaced));
    }
    Resolution result;
    for (const Option& option : table.options()) {
        if (const auto entry = given.find(&option); entry != given.end()) {
            if (option.for_administrator() && origin != Origin::Owner && !repeats_default(*entry))
                throw Error(
                    "not-allowed"_code,
                    "{} belongs to the queue's administrator, who has set it to {}. Print without that option.",
                    option.name, defaults.at(&option));
            option.store(effective[&option] = entry->second);
            table.settings.chosen.insert(option.name);
            result.meant.emplace_back(option.name, entry->second);
        }
        result.effective.emplace_back(option.name, effective[&option]);
    }
    result.settings = table.settings;
    if (origin != Origin::Incomplete) {
        wrap_bed(result.settings, report);
        narrow_bed(result.settings, report);
    }
    return result;
}

Settings configure(const Queue& queue, const OptionValues& job, Origin origin, Report& report) {
    return resolve(queue, job, origin, report).settings;
}

} // namespace burin
