#pragma once

#include "rasterizer/readers/svg/xml.h"

namespace burin::svg {

/// A CSS selector of the kinds that drawings use.
class Selector {
public:
    /// Absent for any other kind.
    static std::optional<Selector> parse(std::string_view text);

    bool matches(xmlNode* element) const { return matches(element, compounds_.size() - 1); }
    int specificity() const { return specificity_; }
    /// ".class", "#id" or "": something that every element it matches has.
    std::string key() const;

private:
    struct Test {
        char kind; ///< One of . # [ : or 0 for the element's name.
        std::string name;
        std::string value;   ///< What an attribute is compared with.
        char comparison = 0; ///< The first character of = ~= |= ^= $= or *=.
        std::shared_ptr<const Selector> negated;
    };
    struct Compound {
        char relation = ' '; ///< To the compound before.
        std::vector<Test> tests;
    };

    static std::optional<Test> take_test(std::string_view& text);
    static bool passes(xmlNode* element, const Test& test);
    bool matches(xmlNode* element, size_t compound) const;

    std::vector<Compound> compounds_;
    int specificity_ = 0;
};

} // namespace burin::svg
