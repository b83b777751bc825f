#include "rasterizer/readers/svg/selector.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

bool compares(const std::string& given, char comparison, const std::string& wanted) {
    switch (comparison) {
    case '~': return std::ranges::count(words_in(given), wanted) > 0;
    case '|': return (given + "-").starts_with(wanted + "-");
    case '^': return given.starts_with(wanted);
    case '$': return given.ends_with(wanted);
    case '*': return contains(given, wanted);
    default: return given == wanted;
    }
}

/// No pointer is over a drawing that is cut, so `hover` and its like never hold. A number is that of `nth-child`.
bool has_pseudo_class(xmlNode* element, std::string_view name) {
    if (const auto wanted = parse_integer(name)) {
        int64_t place = 1;
        for (; place <= *wanted && (element = xmlPreviousElementSibling(element)) != nullptr;)
            ++place;
        return place == *wanted;
    }
    if (name == "root")
        return element->parent->type != XML_ELEMENT_NODE;
    return (name == "first-child" && xmlPreviousElementSibling(element) == nullptr) ||
           (name == "last-child" && xmlNextElementSibling(element) == nullptr);
}

} // namespace

std::optional<Selector::Test> Selector::take_test(std::string_view& text) {
    Test test{contains(".#[:", text.substr(0, 1)) ? text[0] : '\0'};
    const auto take_until = [&](std::string_view ends, bool with_end) {
        std::string taken;
        for (; !text.empty() && !contains(ends, text.substr(0, 1)); text.remove_prefix(1)) {
            text.remove_prefix(text[0] == '\\' && text.size() > 1 && std::isxdigit(text[1] & 0xFF) == 0 ? 1 : 0);
            taken += text[0] != '"' && text[0] != '\'' ? text.substr(0, 1) : "";
        }
        text.remove_prefix(with_end && !text.empty() ? 1 : 0);
        return std::string(trimmed(taken));
    };
    text.remove_prefix(test.kind != '\0' ? 1 : 0);
    test.name = take_until(test.kind == '[' ? "=~|^$*]" : " \t\r\n>+~.#[:(", false);
    if (test.kind == '[' && !text.empty()) {
        test.comparison = text[0] != ']' ? text[0] : '\0';
        take_until("=]", test.comparison != '\0');
        test.value = take_until("]", true);
    } else if (test.kind == ':' && test.name == "not" && text.starts_with('(')) {
        const std::string inner = take_until(")", true).substr(1);
        const auto negated = inner.find_first_of("( >+~") == std::string::npos ? parse(inner) : std::nullopt;
        test.negated = negated ? std::make_shared<const Selector>(*negated) : nullptr;
    }
    const bool counts = test.kind == ':' && test.name == "nth-child" && text.starts_with('(');
    if (counts)
        test.name = take_until(")", true).substr(1);
    const bool known = test.kind != ':' || test.negated || (counts && parse_integer(test.name)) ||
                       is_one_of(test.name, {"root", "first-child", "last-child", "hover", "active", "focus",
                                             "visited", "target"});
    return known && !test.name.empty() && test.name.find_first_of("\\|") == std::string::npos ? std::optional(test)
                                                                                              : std::nullopt;
}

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
        const auto test = take_test(text);
        if (!test)
            return std::nullopt;
        selector.specificity_ += test->negated        ? test->negated->specificity_
                                 : test->kind == '#'  ? 1'000'000
                                 : test->kind != '\0' ? 1000
                                 : test->name != "*"  ? 1
                                                      : 0;
        selector.compounds_.back().tests.push_back(*test);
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
    case '.': return compares(attribute(element, "class"), '~', test.name);
    case '[':
        return xmlHasProp(element, xml(test.name.c_str())) != nullptr &&
               (test.comparison == '\0' ||
                compares(attribute(element, test.name.c_str()), test.comparison, test.value));
    case ':': return test.negated ? !test.negated->matches(element) : has_pseudo_class(element, test.name);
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
