#include "cli/request.h"

#include "filters/languages.h"
#include "ppd/options/option_table.h"

#include <map>

namespace burin::cli {
namespace {

/// An option as some of the families have it.
struct Row {
    std::string name, values, default_value, help;
    std::vector<const Family*> families;
};

struct Group {
    std::string title;
    std::vector<Row> rows;
};

bool is_for_another_pen(const Option& option) {
    return std::ranges::any_of(all_pens,
                               [&](Pen pen) { return pen != Pen::Red && option.name.starts_with(pen_names[pen]); });
}

std::string group_title(const Option& option) {
    if (option.name.starts_with("Red"))
        return "Each pen";
    if (option.group == "Laser" || option.group == "Cutter")
        return "One family's own";
    return option.for_administrator() ? "For the administrator" : option.group;
}

void add(std::vector<Group>& groups, const OptionTable& table, const Option& option, const Family* family) {
    auto group = std::ranges::find(groups, group_title(option), &Group::title);
    if (group == groups.end())
        group = groups.insert(group, {group_title(option), {}});
    Row row{option.name, option.describe_values(), option.default_value, option.help, {}};
    if (option.name.starts_with("Red"))
        if (const std::string black = table.find("Black" + option.name.substr(3))->default_value;
            black != row.default_value)
            row.default_value += "; Black " + black;
    std::vector<Row>& rows = group->rows;
    auto same = std::ranges::find_if(rows, [&](const Row& other) {
        return std::tie(other.name, other.values, other.default_value, other.help) ==
               std::tie(row.name, row.values, row.default_value, row.help);
    });
    if (same == rows.end()) {
        const auto namesake = std::ranges::find(rows.rbegin(), rows.rend(), row.name, &Row::name);
        same = rows.insert(namesake == rows.rend() ? rows.end() : namesake.base(), row);
    }
    same->families.push_back(family);
}

std::string which(const std::vector<const Family*>& some) {
    const auto are_all = [&](auto of_the_kind) {
        return std::ranges::all_of(some, of_the_kind) &&
               std::ranges::count_if(all_families(), of_the_kind) == std::ssize(some);
    };
    std::vector<std::string> names;
    std::ranges::transform(some, std::back_inserter(names),
                           [](const Family* family) { return std::string(family->name); });
    return some.size() == all_families().size()                                      ? "all"
           : are_all([](const Family* family) { return family->laser.has_value(); }) ? "lasers"
           : are_all([](const Family* family) { return family->knife.has_value(); }) ? "knives"
                                                                                     : joined(names, ", ");
}

std::string commands_of(const Family& family) {
    std::string text = "| Command | Does |\n|---|---|\n";
    for (const Control& control : language_of(family).controls())
        text += fmt::format("| `{}` | {} |\n", joined(split(control.name + " " + control.usage, '|'), "\\|"),
                            control.help);
    return text;
}

} // namespace

std::string reference_page() {
    std::vector<Group> groups;
    for (const Family* family : all_families()) {
        const OptionTable table(typical_model(*family));
        for (const Option& option : table.options())
            if (!is_for_another_pen(option))
                add(groups, table, option, family);
    }
    std::string page =
        "# Options and machine commands\n\n"
        "`burin options --reference` writes this page. `burin options -m MODEL` shows one model's options.\n\n"
        "Options are the same in `lp -o`, `lpoptions`, `burin -o` and the print dialog, and their case does not "
        "matter.\n"
        "The pens, in running order, are Black, Red, Green, Yellow, Blue, Magenta, Cyan and Orange; Red stands for "
        "each.\n"
        "Bed sizes and steps per inch are shown for one model of each family.\n";
    for (const Group& group : groups) {
        page += fmt::format(
            "\n## {}\n\n| Option | Machines | Values | Default | Meaning |\n|---|---|---|---|---|\n", group.title);
        for (const Row& row : group.rows)
            page += fmt::format("| `{}` | {} | {} | {} | {} |\n", row.name, which(row.families), row.values,
                                row.default_value, row.help);
    }
    page += "\n## Machine commands\n\n`burin machine QUEUE COMMAND`, or `burin machine -m MODEL --device URI "
            "COMMAND`. Queries take `--json`.\n"
            "Every family also has `trace FILE`, which moves around a job's outline with the tool off; `frame LEFT "
            "TOP RIGHT BOTTOM`,\nwhich does so for a rectangle of the bed; and "
            "`checked`, which says that the machine has been looked at after a stop or a broken job.\n";
    for (const Family* family : all_families())
        page += fmt::format("\n### {}\n\n{}", family->name, commands_of(*family));
    return std::string(trimmed(page));
}

} // namespace burin::cli
