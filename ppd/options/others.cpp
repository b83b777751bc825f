#include "ppd/options/others.h"

#include "common/messages/error.h"

namespace burin {
namespace {

std::vector<std::pair<int, int>> page_ranges(const std::string& text) {
    constexpr int64_t last_page = std::numeric_limits<int>::max();
    std::vector<std::pair<int, int>> ranges;
    for (const std::string& part : split(text, ',')) {
        const std::vector<std::string> ends = split(part, '-');
        const int64_t first = ends.size() == 2 && ends[0].empty() ? 1 : parse_integer(ends[0]).value_or(0);
        const int64_t last =
            ends.size() == 2 && ends[1].empty() ? last_page : parse_integer(ends.back()).value_or(0);
        if (ends.size() > 2 || first < 1 || last < first || last > last_page)
            throw Error("bad-option"_code, "page-ranges cannot be {}. Use pages and ranges, such as 1,3-5.",
                        in_quotes(text));
        ranges.emplace_back(first, last);
    }
    return ranges;
}

bool other_models_have(const std::string& name) {
    return std::ranges::any_of(all_families(), [&](const Family* family) {
        return OptionTable(typical_model(*family)).find(name) != nullptr;
    });
}

} // namespace

bool take_cups_option(const std::string& name, const std::string& value, Settings& settings, Report& report) {
    const auto one_of = [](std::string_view word, std::initializer_list<std::string_view> words) {
        return std::ranges::find(words, lower_case(word)) != words.end();
    };
    if (name == "page-ranges") {
        settings.read.page_ranges = page_ranges(value);
    } else if (name == "copies") {
        constexpr int64_t most_copies = 9999;
        const int64_t copies = parse_integer(value).value_or(0);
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
        if (!one_of(value, {"false", "no"}))
            report.warn("option-ignored"_code,
                        "landscape is ignored: the page is cut as it is displayed. Use Rotate to turn it.");
    } else {
        return one_of(name, {"media", "mediatype", "media-type", "pagesize", "colormodel"});
    }
    return true;
}

void reject_unknown(const OptionTable& table, const std::string& name, Origin origin, Report& report) {
    if (const Option* of_pen = table.find("Red" + name); of_pen != nullptr && of_pen->range)
        throw UsageError("{} is set for each colour. Use {}, Black{} and so on.", name, of_pen->name,
                         of_pen->name.substr(pen_names[Pen::Red].size()));
    const std::string nearest = nearest_name(name, table.names());
    if (origin >= Origin::Cups) {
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
    throw UsageError("Unknown option {}.{} `burin options -m {}` lists them.", in_quotes(name),
                     suggestion(name, table.names()), table.model.id);
}

} // namespace burin
