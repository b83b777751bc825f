#include "rasterizer/readers/svg/style.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

constexpr size_t none = std::string_view::npos;

std::string without_comments(std::string css) {
    for (size_t start = css.find("/*"); start != none; start = css.find("/*", start)) {
        const size_t end = css.find("*/", start + 2);
        std::fill(css.begin() + static_cast<ptrdiff_t>(start),
                  end == none ? css.end() : css.begin() + static_cast<ptrdiff_t>(end + 2), ' ');
    }
    for (const std::string_view mark : {"<!--", "-->"})
        for (size_t at = css.find(mark); at != none; at = css.find(mark, at))
            css.replace(at, mark.size(), mark.size(), ' ');
    return css;
}

/// In "bold 10px/12px Lobster, serif", the families follow the size.
std::string families_in(std::string_view font) {
    while (!font.empty()) {
        const std::string_view word = font.substr(0, font.find(' '));
        font = trimmed(font.substr(word.size()));
        const auto size = length_in(word.substr(0, word.find('/')));
        if ((size && !size->unit.empty()) || word.ends_with("small") || word.ends_with("large") || word == "medium")
            break;
    }
    return std::string(font);
}

std::vector<Declaration> declarations_in(std::string_view css) {
    std::vector<Declaration> found;
    for (size_t start = 0, end = 0; start < css.size(); start = end + 1) {
        end = find_outside(css, ";", start);
        const std::string_view text = css.substr(start, end - start);
        const size_t colon = text.find(':');
        if (colon == none)
            continue;
        const std::string_view name = trimmed(text.substr(0, colon));
        const size_t bang = find_outside(text, "!", colon);
        const Declaration declaration{name.starts_with("--") ? std::string(name) : lower_case(name),
                                      std::string(trimmed(text.substr(colon + 1, bang - colon - 1))),
                                      bang < text.size()};
        found.push_back(declaration);
        if (declaration.name == "font")
            found.push_back({"font-family", families_in(declaration.value), declaration.important});
        if (declaration.name == "marker")
            for (const char* each : {"marker-start", "marker-mid", "marker-end"})
                found.push_back({each, declaration.value, declaration.important});
    }
    return found;
}

/// The author has seen the drawing on a screen, in light colours. Its size is not known.
bool is_for_screens(std::string_view query, Report& report) {
    if (contains(query, "(") && !contains(query, "prefers-"))
        drawn_without("its style rules for " + in_quotes(trimmed(query)), Level::Doubt, report);
    const std::vector<std::string> words = words_in(query);
    return !contains(query, "(") &&
           (words.empty() || std::ranges::count(words, "screen") + std::ranges::count(words, "all") > 0);
}

} // namespace

Style::Style(xmlNode* of, const Style* heir_of, std::vector<Declaration> weakest_first)
    : element(of), parent(heir_of) {
    std::stable_partition(weakest_first.begin(), weakest_first.end(),
                          [](const Declaration& each) { return !each.important; });
    for (Declaration& declaration : weakest_first) {
        const auto old = std::ranges::find(declarations, declaration.name, &Declaration::name);
        if (old != declarations.end())
            declaration.overridden = std::make_shared<const Declaration>(
                Declaration{old->name, old->value, old->important, old->of_css});
        (old != declarations.end() ? *old : declarations.emplace_back()) = std::move(declaration);
    }
    for (Declaration& declaration : declarations)
        if (!declaration.name.starts_with("--") && contains(declaration.value, "var("))
            declaration.value = without_variables(declaration.value).value_or(declaration.value);
}

std::optional<std::string> Style::without_variables(std::string value) const {
    constexpr int most_variables = 32;
    constexpr std::string_view call = "var(";
    for (int round = 0; round < most_variables; ++round) {
        const size_t start = value.find(call);
        if (start == none)
            return value;
        const size_t end = find_outside(value, ")", start + call.size());
        const std::string_view inside =
            std::string_view(value).substr(start + call.size(), end - start - call.size());
        const size_t comma = std::min(inside.find(','), inside.size());
        const std::string& defined = inherited(trimmed(inside.substr(0, comma)));
        if (defined.empty() && comma == inside.size())
            break;
        value.replace(start, end + 1 - start,
                      defined.empty() ? std::string(trimmed(inside.substr(comma + 1))) : defined);
    }
    return std::nullopt;
}

const Declaration* Style::find(std::string_view name) const {
    const auto found = std::ranges::find(declarations, name, &Declaration::name);
    return found != declarations.end() ? &*found : nullptr;
}

const std::string& Style::own(std::string_view name) const {
    static const std::string nothing;
    const Declaration* found = find(name);
    if (found != nullptr && found->value != "inherit")
        return found->value;
    return found != nullptr && parent != nullptr ? parent->own(name) : nothing;
}

const std::string& Style::inherited(std::string_view name) const {
    const std::string& value = own(name);
    return parent != nullptr && value.empty() ? parent->inherited(name) : value;
}

void Style::set(const std::string& name, const std::string& value) {
    std::erase_if(declarations, [&](const Declaration& each) { return each.name == name; });
    declarations.push_back({name, value});
}

void drawn_without(std::string_view what, Level level, Report& report) {
    report.add({"unsupported"_code, level,
                fmt::format("The SVG file is drawn without {}. Check the preview, or export it as PDF.", what)});
}

StyleSheets::StyleSheets(const std::vector<xmlNode*>& elements, Report& report) {
    for (xmlNode* element : elements)
        if (const bool is_sheet = svg_name(element) == "style"; is_sheet &&
                                                                contains("text/css", attribute(element, "type")) &&
                                                                is_for_screens(attribute(element, "media"), report))
            read(without_comments(text_of(element)), 0, report);
}

void StyleSheets::read(std::string_view css, size_t depth, Report& report) {
    for (size_t start = 0, end = 0; start < css.size(); start = end + 1) {
        const size_t open = end = find_outside(css, "{;", start);
        const std::string_view head = trimmed(css.substr(start, open - start));
        if (head.starts_with("@import") && !contains(head, "font"))
            report.doubt("linked-file"_code, "Left out: the linked style sheet {}. Put its rules in the SVG file.",
                         in_quotes(trimmed(head.substr(head.find('t') + 1))));
        if (open == css.size() || css[open] == ';')
            continue;
        end = find_outside(css, "}", open + 1);
        const std::string_view body = css.substr(open + 1, end - open - 1);
        if (head.starts_with('@')) {
            constexpr std::string_view media = "@media";
            if (depth == 0 && head.starts_with(media) && is_for_screens(head.substr(media.size()), report))
                read(body, depth + 1, report);
            else if (head.starts_with("@layer") || head.starts_with("@supports") || head.starts_with("@container"))
                drawn_without("its style rules in " + in_quotes(head), Level::Doubt, report);
            continue;
        }
        if (find_outside(body, "{") < body.size())
            drawn_without("the style rules that are nested in " + in_quotes(head), Level::Doubt, report);
        const auto declarations = std::make_shared<const std::vector<Declaration>>(declarations_in(body));
        for (const std::string& text : split(head, ',')) {
            if (const auto selector = Selector::parse(text))
                rules_.emplace(selector->key(), Rule{*selector, declarations, rules_.size()});
            else if (!text.empty() && !contains(text, "::")) // SVG has no pseudo-elements.
                drawn_without("its style rule for " + in_quotes(text), Level::Doubt, report);
        }
    }
}

Style StyleSheets::style_of(xmlNode* element, const Style* parent) const {
    std::vector<Declaration> all;
    std::vector<std::string> keys{""};
    std::string inline_css;
    for (const xmlAttr* each = element->properties; each != nullptr; each = each->next) {
        const std::string_view name = view(each->name);
        if (each->ns != nullptr || each->children == nullptr || name == "href")
            continue;
        const std::string_view value = trimmed(view(each->children->content));
        if (name == "style")
            inline_css = without_comments(std::string(value));
        else
            all.push_back({std::string(name), std::string(value), false, false});
        if (!rules_.empty() && (name == "id" || name == "class"))
            for (const std::string& word : words_in(value))
                keys.push_back((name == "id" ? "#" : ".") + word);
    }
    std::vector<const Rule*> matched;
    for (const std::string& key : keys)
        for (auto [rule, end] = rules_.equal_range(key); rule != end; ++rule)
            if (rule->second.selector.matches(element))
                matched.push_back(&rule->second);
    std::ranges::sort(matched, {},
                      [](const Rule* rule) { return std::pair(rule->selector.specificity(), rule->order); });
    for (const Rule* rule : matched)
        all.insert(all.end(), rule->declarations->begin(), rule->declarations->end());
    std::ranges::move(declarations_in(inline_css), std::back_inserter(all));
    return {element, parent, std::move(all)};
}

} // namespace burin::svg
