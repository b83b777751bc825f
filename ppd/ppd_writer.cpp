#include "ppd/ppd.h"

#include "common/geometry/units.h"
#include "ppd/materials/media_types.h"
#include "ppd/options/option_table.h"

namespace burin {
namespace {

struct PageSize {
    std::string name, label;
    Point size;
};

/// A PPD label: short, in Latin-1, and without the characters that would end it.
std::string label_text(std::string_view text) {
    constexpr size_t longest = 75;
    std::string label;
    for (const char c : text.substr(0, longest))
        if (c >= ' ' && c <= '~')
            label += contains(":/\"<>", std::string_view(&c, 1)) ? ' ' : c;
    return label;
}

std::string label_of(const Option& option) {
    return option.range && !option.range->unit.empty() ? fmt::format("{} ({})", option.label, option.range->unit)
                                                       : option.label;
}

/// Where a dialog shows an option. GTK gives each of the three keywords that end in Page a tab of its own, and
/// hides the installable options.
Choice group_of(const Option& option) {
    if (option.for_administrator() || option.group == "Choosing pens")
        return {"InstallableOptions", std::string(administrator_group)};
    if (option.group.ends_with(" pen"))
        return std::ranges::any_of(std::array{"Mode", "Power", "Speed", "Force"},
                                   [&](const char* setting) { return option.name.ends_with(setting); })
                   ? Choice{"ColorPage", "Pens"}
                   : Choice{"MoreForPens", "More for each pen"};
    if (option.group == "Engraving")
        return {"ImageQualityPage", option.group};
    if (option.group == "Cutting" || option.group == "Sheets")
        return {"FinishingPage", "Cutting and sheets"};
    std::string keyword = option.group;
    std::erase(keyword, ' ');
    return {keyword, option.group};
}

class Writer {
public:
    Writer(const Queue& queue, const std::vector<Material>& materials, std::span<const Queue> others)
        : queue_(queue), model_(*queue.model), materials_(materials), others_(others), table_(model_) {}

    std::string write() {
        header();
        page_sizes();
        media_types();
        std::set<std::string> written;
        for (const Option& first : table_.options()) {
            const Choice group = group_of(first);
            if (!written.insert(group.value).second)
                continue;
            line("*OpenGroup: {}/{}", group.value, group.label);
            for (const Option& option : table_.options())
                if (group_of(option).value == group.value)
                    write_option(option);
            line("*CloseGroup: {}\n", group.value);
        }
        return std::move(text_);
    }

private:
    template <typename... Args>
    void line(fmt::format_string<Args...> format, Args&&... args) {
        text_ += fmt::format(format, std::forward<Args>(args)...);
        text_ += '\n';
    }

    static std::string material_label(const Material& material) {
        return label_text(material.name + (material.description.empty() ? "" : " - " + material.description));
    }

    void media_types() {
        line("*OpenUI *MediaType/Material: PickOne\n*OrderDependency: 10 AnySetup *MediaType");
        line("*DefaultMediaType: {0}\n*MediaType {0}/As the queue has it: \"\"", any_media_type);
        for (const Material& material : materials_)
            if (material.suits(model_))
                line("*MediaType {}/{}: \"\"", media_type_of(material), material_label(material));
        line("*CloseUI: *MediaType\n");
    }

    /// A power ends at the limit.
    double most_of(const Option& option) const {
        const Option* limit = table_.find("PowerLimit");
        return limit != nullptr && option.name.ends_with("Power")
                   ? parse_number(queue_.default_of(*limit)).value_or(option.range->most)
                   : option.range->most;
    }

    void header() {
        const std::string name = fmt::format("{} {}", model_.maker, model_.name);
        constexpr size_t longest_short_name = 31;
        line("*PPD-Adobe: \"4.3\"\n*FormatVersion: \"4.3\"\n*FileVersion: \"{}\"", BURIN_VERSION);
        line("*LanguageVersion: English\n*LanguageEncoding: ISOLatin1");
        line("*PCFileName: \"BURIN{:03}.PPD\"", &model_ - all_models().data());
        line("*Manufacturer: \"{}\"\n*Product: \"({})\"\n*ModelName: \"{}\"", model_.maker, name, name);
        line("*ShortNickName: \"{}\"\n*NickName: \"{}, Burin\"", name.substr(0, longest_short_name), name);
        line("*PSVersion: \"(3010.000) 0\"\n*LanguageLevel: \"3\"\n*TTRasterizer: Type42");
        line("*ColorDevice: True\n*DefaultColorSpace: RGB\n*LandscapeOrientation: Plus90");
        line("*cupsVersion: 2.0\n*cupsManualCopies: True\n*cupsLanguages: \"en\"");
        line("*burinModel: \"{}\"", model_.id);
        line("*% Each type goes straight to the filter: the stock filters would scale the page or make it a "
             "bitmap.");
        // Not cupsFilter2: CUPS counts that as two steps, and then prefers Ghostscript's free conversion of
        // PostScript.
        for (const std::string_view type : direct_types)
            line("*cupsFilter: \"{} 0 burin-filter\"", type);
        line("*cupsCommands: \"\"");
        for (const auto& [reason, text] : {std::pair{"chiller-off-error", "The chiller is off"},
                                           {"limit-switch-error", "A limit switch is pressed"},
                                           {"power-off-error", "The laser's power is off"},
                                           {"stopped-error", "The machine is stopped"},
                                           {"paused-report", "The machine is paused"},
                                           {"permission-error", "No permission to use the device"}})
            line("*cupsIPPReason org.burin.{}/{}: \"\"", reason, text);
        line("\n*% Some programs print in grey unless they find this option.");
        line("*OpenUI *ColorModel/Colour: PickOne\n*OrderDependency: 10 AnySetup *ColorModel");
        line("*DefaultColorModel: RGB\n*ColorModel RGB/Colour: \"\"\n*CloseUI: *ColorModel\n");
    }

    std::vector<PageSize> sizes() const {
        const auto setting = [&](const char* name) {
            return parse_number(queue_.default_of(*table_.find(name))).value_or(0);
        };
        constexpr double roll_page = 1000;
        const Point bed{setting("BedWidth"),
                        std::min(setting("BedHeight"), model_.family->knife ? roll_page : Box::infinity)};
        std::vector<PageSize> all{
            {"Bed", fmt::format("Bed, {} x {} mm", decimal(bed.x, 0), decimal(bed.y, 0)), bed}};
        for (const PageSize& standard : {PageSize{"A4", "A4", {210, 297}},
                                         {"A3", "A3", {297, 420}},
                                         {"A2", "A2", {420, 594}},
                                         {"A1", "A1", {594, 841}},
                                         {"Letter", "US Letter", {215.9, 279.4}},
                                         {"Tabloid", "Tabloid", {279.4, 431.8}}})
            all.push_back(standard);
        return all;
    }

    void page_sizes() {
        const std::vector<PageSize> all = sizes();
        std::string chosen = queue_.stored("PageSize").value_or("Bed");
        if (std::ranges::find(all, chosen, &PageSize::name) == all.end() && !chosen.starts_with("Custom."))
            chosen = "Bed";
        const auto points = [](const PageSize& page) {
            return decimal(Points::from_mm(page.size.x).value) + " " + decimal(Points::from_mm(page.size.y).value);
        };
        for (const char* keyword : {"PageSize", "PageRegion"}) {
            line("*OpenUI *{0}/Page size: PickOne\n*OrderDependency: 10 AnySetup *{0}\n*Default{0}: {1}", keyword,
                 chosen);
            for (const PageSize& page : all)
                line("*{} {}/{}: \"<</PageSize[{}]/ImagingBBox null>>setpagedevice\"", keyword, page.name,
                     page.label, points(page));
            line("*CloseUI: *{}", keyword);
        }
        for (const auto& [keyword, corner] : {std::pair{"ImageableArea", "0 0 "}, {"PaperDimension", ""}}) {
            line("*Default{}: {}", keyword, chosen);
            for (const PageSize& page : all)
                line("*{} {}/{}: \"{}{}\"", keyword, page.name, page.label, corner, points(page));
        }
        const int64_t longest = std::llround(Points::from_mm(std::max(model_.height, 5000.0)).value);
        line("*HWMargins: 0 0 0 0\n*MaxMediaWidth: \"{0}\"\n*MaxMediaHeight: \"{0}\"\n*VariablePaperSize: True",
             longest);
        line("*CustomPageSize True: \"pop pop pop <</PageSize[5 -2 roll]/ImagingBBox null>>setpagedevice\"");
        line("*ParamCustomPageSize Width: 1 points 1 {0}\n*ParamCustomPageSize Height: 2 points 1 {0}", longest);
        line("*ParamCustomPageSize WidthOffset: 3 points 0 0\n*ParamCustomPageSize HeightOffset: 4 points 0 0");
        line("*ParamCustomPageSize Orientation: 5 int 0 0\n");
    }

    /// What the PPD lists, and which of them is the default. A numeric default is always among them.
    std::pair<std::vector<Choice>, std::string> choices_of(const Option& option) const {
        std::string chosen = queue_.default_of(option);
        std::vector<Choice> choices = option.words;
        if (option.range) {
            std::vector<double> numbers = option.listed;
            if (const auto usual = parse_number(option.default_value))
                numbers.push_back(*usual);
            std::erase_if(numbers, [most = most_of(option)](double number) { return number > most + 1e-6; });
            if (const auto number = parse_number(chosen))
                numbers.push_back(*number);
            for (const Queue& other : others_)
                if (const auto number = parse_number(other.default_of(option)))
                    numbers.push_back(*number);
            std::ranges::sort(numbers);
            // CUPS insists on this spelling for the one option.
            const std::string suffix = option.name == "Resolution" ? "dpi" : "";
            for (const double number : numbers)
                if (const std::string text = decimal(number, 6);
                    choices.empty() || choices.back().value != text + suffix)
                    choices.push_back({text + suffix, suffix.empty() ? text : text + " " + suffix});
            chosen += suffix;
        }
        if (option.name == "Material")
            for (const Material& material : materials_)
                if (material.suits(model_))
                    choices.push_back({material.name, material_label(material)});
        const auto listed =
            std::ranges::find_if(choices, [&](const Choice& c) { return same_ignoring_case(c.value, chosen); });
        return {choices, listed != choices.end() ? listed->value : "Custom." + chosen};
    }

    void write_option(const Option& option) {
        const auto [choices, chosen] = choices_of(option);
        line("*OpenUI *{}/{}: {}", option.name, label_of(option), option.is_flag() ? "Boolean" : "PickOne");
        line("*OrderDependency: 20 AnySetup *{0}\n*Default{0}: {1}", option.name, chosen);
        for (const Choice& choice : choices)
            line("*{} {}/{}: \"\"", option.name, choice.value, choice.label);
        line("*CloseUI: *{}", option.name);
        if (option.takes_text)
            line("*Custom{0} True/Other: \"pop\"\n*ParamCustom{0} Text/Text: 1 string 0 200", option.name);
        else if (option.range && option.name != "Resolution")
            line("*Custom{0} True/Other: \"pop\"\n*ParamCustom{0} Value/Value: 1 {1} {2} {3}", option.name,
                 option.range->whole ? "int" : "real", decimal(option.range->least, 3),
                 decimal(most_of(option), 3));
    }

    const Queue& queue_;
    const Model& model_;
    const std::vector<Material>& materials_;
    std::span<const Queue> others_;
    const OptionTable table_;
    std::string text_;
};

} // namespace

std::string write_ppd(const Queue& queue, const std::vector<Material>& materials, std::span<const Queue> others) {
    return Writer(queue, materials, others).write();
}

} // namespace burin
