#include "rasterizer/readers/svg/selector.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {

std::optional<Selector> Selector::parse(std::string_view text) {
    // Matching tries every ancestor for each compound.
    constexpr size_t most_compounds = 5;
    Selector selector;
    selector.compounds_.emplace_back();
    for (text = trimmed(text); !text.empty();) {
        if (const size_t gap = std::min(text.find_first_not_of(" \t\r\n>+~"), text.size()); gap > 0) {
            const std::string_view relation = trimmed(text.substr(0, gap));
            selector.compounds_.push_back({relation.empty() ? ' ' : relation[0], {}});
            text.remove_prefix(gap);
            continue;
        }
        Test test{contains(".#[:", text.substr(0, 1)) ? text[0] : '\0', {}, {}};
        text.remove_prefix(test.kind != '\0' ? 1 : 0);
        test.name = text.substr(0, text.find_first_of(test.kind == '[' ? "]" : " \t\r\n>+~.#[:"));
        text.remove_prefix(std::min(text.size(), test.name.size() + (test.kind == '[' ? 1 : 0)));
        if (const size_t equals = test.name.find('='); equals != std::string::npos) {
            test.value = trimmed(test.name.substr(equals + 1));
            std::erase_if(*test.value, [](char c) { return c == '"' || c == '\''; });
            test.name.resize(equals);
        }
        if (test.name.empty() || test.name.find_first_of("(\\|^$~") != std::string::npos ||
            (test.kind == ':' && test.name != "root" && test.name != "first-child" && test.name != "last-child"))
            return std::nullopt;
        selector.specificity_ += test.kind == '#' ? 1'000'000 : test.kind != '\0' ? 1000 : test.name != "*" ? 1 : 0;
        selector.compounds_.back().tests.push_back(std::move(test));
    }
    return selector.compounds_.size() <= most_compounds && !selector.compounds_.back().tests.empty()
               ? std::optional(selector)
               : std::nullopt;
}

std::string Selector::key() const {
    for (const Test& test : compounds_.back().tests)
        if (test.kind == '.' || test.kind == '#')
            return test.kind + test.name;
    return "";
}

bool Selector::passes(xmlNode* element, const Test& test) {
    switch (test.kind) {
    case '#': return attribute(element, "id") == test.name;
    case '.': return std::ranges::count(words_in(attribute(element, "class")), test.name) > 0;
    case '[':
        return test.value ? attribute(element, test.name.c_str()) == *test.value
                          : xmlHasProp(element, xml(test.name.c_str())) != nullptr;
    case ':':
        return test.name == "root" ? element->parent->type != XML_ELEMENT_NODE
                                   : (test.name == "first-child" ? xmlPreviousElementSibling(element)
                                                                 : xmlNextElementSibling(element)) == nullptr;
    default: return test.name == "*" || view(element->name) == test.name;
    }
}

bool Selector::matches(xmlNode* element, size_t compound) const {
    if (!std::ranges::all_of(compounds_[compound].tests, [&](const Test& test) { return passes(element, test); }))
        return false;
    if (compound == 0)
        return true;
    const char relation = compounds_[compound].relation;
    const auto next = [&](xmlNode* from) {
        return relation == '+' || relation == '~' ? xmlPreviousElementSibling(from) : from->parent;
    };
    for (xmlNode* other = next(element); other != nullptr && other->type == XML_ELEMENT_NODE; other = next(other)) {
        if (matches(other, compound - 1))
            return true;
        if (relation == '>' || relation == '+')
            break;
    }
    return false;
}

} // namespace burin::svg
