#include "rasterizer/readers/svg/lettering.h"

#include "common/messages/text.h"
#include "common/system/encodings.h"
#include "rasterizer/readers/fonts.h"
#include "rasterizer/readers/svg/values.h"

#include <array>

namespace burin::svg {
namespace {

constexpr std::array positions{"x", "y", "dx", "dy"};

bool holds_text(const xmlNode* node) {
    return node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE;
}

bool is_span(const xmlNode* node) {
    return svg_name(node) == "tspan" || svg_name(node) == "a";
}

struct Letter {
    xmlNode* node;
    char32_t character;
    bool collapsible;
    std::array<std::string, positions.size()> place;
};

struct Span {
    xmlNode* element;
    size_t first, end;
};

/// The characters that positions count, after SVG's rules for white space. Outer spans come first.
void gather(xmlNode* element, std::vector<Letter>& letters, std::vector<Span>& spans) {
    const size_t span = spans.size();
    spans.push_back({element, letters.size(), 0});
    const bool preserved = xmlNodeGetSpacePreserve(element) == 1;
    for (xmlNode* node = element->children; node != nullptr; node = node->next) {
        if (is_span(node))
            gather(node, letters, spans);
        for (const char32_t c : characters_of(holds_text(node) ? view(node->content) : "")) {
            const bool blank = c == ' ' || c == '\t' || c == '\n';
            if (preserved || !blank || (c != '\n' && !letters.empty() && letters.back().character != ' '))
                letters.push_back({node, blank ? U' ' : c, blank && !preserved, {}});
        }
    }
    spans[span].end = letters.size();
}

void rewrite(const std::vector<Letter>& letters) {
    xmlNode* run = nullptr;
    for (size_t i = 0; i < letters.size(); ++i) {
        const Letter& letter = letters[i];
        if (i == 0 || letter.node != letters[i - 1].node ||
            std::ranges::any_of(letter.place, std::not_fn(&std::string::empty))) {
            run = xmlAddPrevSibling(
                letter.node, xmlNewDocNode(letter.node->doc, letter.node->parent->ns, xml("tspan"), nullptr));
            xmlNodeSetSpacePreserve(run, 1);
            set_attribute(run, "text-decoration", "inherit");
            for (size_t k = 0; k < positions.size(); ++k)
                if (!letter.place.at(k).empty())
                    set_attribute(run, positions.at(k), letter.place.at(k));
        }
        xmlNodeAddContent(run, xml(utf8_of(letter.character).c_str()));
    }
}

} // namespace

void inspect_text(const Style& style, Report& report) {
    std::string words;
    for (const xmlNode* node = style.element->children; node != nullptr; node = node->next)
        words += holds_text(node) ? view(node->content) : "";
    if (trimmed(words).empty())
        return;
    check_glyphs(words);
    std::string families = style.inherited("font-family");
    std::erase_if(families, [](char c) { return c == '\'' || c == '"'; });
    if (const std::string first = split(families, ',')[0]; !first.empty() && !font_available(first))
        warn_of_missing_font(first, report);
    for (const char* name : {"rotate", "textLength", "word-spacing", "dominant-baseline", "alignment-baseline",
                             "text-transform", "font-size-adjust", "writing-mode"}) {
        const std::string& value = style.inherited(name);
        const auto is_neutral = [](const std::string& word) {
            const auto length = length_in(word);
            return length ? length->value == 0
                          : word == "auto" || word == "normal" || word == "none" || word == "baseline" ||
                                word == "alphabetic" || word.starts_with("lr") || word == "horizontal-tb";
        };
        if (!std::ranges::all_of(words_in(value), is_neutral))
            report.warn("text-layout"_code,
                        "SVG text is set without its {}. Check its place, or convert it to paths.", name);
    }
}

void place_letters(xmlNode* text) {
    const auto has_list = [](const xmlNode* element) {
        return std::ranges::any_of(positions,
                                   [&](const char* name) { return words_in(attribute(element, name)).size() > 1; });
    };
    if (std::ranges::none_of(elements_of(text), has_list))
        return;
    std::vector<Letter> letters;
    std::vector<Span> spans;
    gather(text, letters, spans);
    while (!letters.empty() && letters.back().collapsible)
        letters.pop_back();
    for (const Span& span : spans) {
        for (size_t k = 0; k < positions.size(); ++k) {
            const std::vector<std::string> values = words_in(attribute(span.element, positions.at(k)));
            for (size_t i = 0; i < values.size() && span.first + i < std::min(span.end, letters.size()); ++i)
                letters[span.first + i].place.at(k) = values[i];
            xmlUnsetProp(span.element, xml(positions.at(k)));
        }
    }
    rewrite(letters);
    for (const Span& span : spans) {
        for (xmlNode* node = span.element->children; node != nullptr;) {
            if (xmlNode* old = std::exchange(node, node->next); holds_text(old)) {
                xmlUnlinkNode(old);
                xmlFreeNode(old);
            }
        }
    }
}

} // namespace burin::svg
