#include "filters/printed.h"

#include "common/messages/error.h"
#include "filters/cards/test_cards.h"
#include "ppd/options/option_table.h"
#include "ppd/ppd.h"

namespace burin {
namespace {

constexpr std::string_view card_mark = "#BURIN-CARD\t";

bool is_banner(std::string_view document) {
    return document.starts_with("#PDF-BANNER") || document.starts_with("#CUPS-BANNER");
}

/// The template that cups-filters, or CUPS itself, prints for "Print Test Page".
bool is_test_page(std::string_view document) {
    constexpr size_t longest_template = 1000;
    return document.size() < longest_template && is_banner(document) &&
           (contains(document, "testpage") || contains(document, "Test Page"));
}

/// Each value is checked as the pen option that it stands in for.
std::vector<double> card_values(const std::string& list, const MachineSettings& machine, const char* option) {
    constexpr size_t most_values = 20;
    std::vector<double> values;
    const OptionTable table(find_model(machine.model));
    for (const std::string& value : list.empty() ? std::vector<std::string>() : split(list, ',')) {
        const auto number = parse_number(table.find(option)->checked(value));
        if (!number || values.size() == most_values)
            throw UsageError("A test card takes up to {} numbers, separated by commas, not {}.", most_values,
                             in_quotes(list));
        values.push_back(*number);
    }
    return values;
}

Toolpath plan_card(const CardOrder& order, const PlannerSettings& settings, Report& report) {
    const MachineSettings& machine = settings.machine;
    if (order.name == "kerf")
        return kerf_card(settings, report);
    if (order.name != "grid")
        return first_run_card(settings, report);
    std::vector<double> strengths =
        card_values(order.strengths, machine, machine.family->knife ? "RedForce" : "RedPower");
    return grid_card(settings, std::move(strengths), card_values(order.speeds, machine, "RedSpeed"), report);
}

} // namespace

std::string short_title(std::string_view title) {
    std::string name(title);
    if (title.starts_with("file:"))
        name = unescaped(title).value_or(name);
    const size_t dot = name.rfind('.');
    const bool names_a_file = dot != std::string::npos && contains(" svg svgz pdf dxf ps eps png jpg jpeg ai odg ",
                                                                   " " + lower_case(name.substr(dot + 1)) + " ");
    if (names_a_file || title.starts_with("file:"))
        name = std::filesystem::path(name.starts_with("Print ") ? name.substr(name.find(' ') + 1) : name).stem();
    return name;
}

std::string CardOrder::document() const {
    return fmt::format("{}{}\t{}\t{}\n", card_mark, name, strengths, speeds);
}

Job make_card(const CardOrder& order, const Settings& settings, Report& report) {
    return encode({plan_card(order, settings.for_planner(), report)}, settings, report);
}

Job job_of_printed(std::string document, std::string_view type, const Settings& settings, Report& report) {
    if (is_test_page(document))
        return make_card({"first-run"}, settings, report);
    if (document.starts_with(card_mark)) {
        std::vector<std::string> fields = split(document, '\t');
        fields.resize(4);
        return make_card({fields[1], fields[2], fields[3]}, settings, report);
    }
    if (is_banner(document))
        throw Error("unknown-format"_code, "A cutter does not print banner pages. Print with job-sheets=none.");
    // CUPS reaches the filter from other types too, by setting them on a page of its own and to its own scale.
    if (!type.empty() && type != "application/octet-stream" && std::ranges::count(direct_types, type) == 0)
        throw Error(
            "unknown-format"_code,
            "The file is {}, not a drawing that Burin can read. Export it as PDF, SVG, DXF, PostScript, EPS, "
            "PNG or JPEG.",
            in_quotes(type));
    Settings wary = settings;
    wary.read.refuse_typeset_text = true;
    return convert(std::move(document), wary, report);
}

} // namespace burin
