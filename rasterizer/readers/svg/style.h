#pragma once

#include "rasterizer/readers/svg/selector.h"

#include <map>

// The CSS cascade: attributes, then rules by specificity and order, then the style attribute, then what is
// important.
namespace burin::svg {

struct Declaration {
    std::string name;
    std::string value;
    bool important = false;
    bool of_css = true;                            ///< Otherwise it is an attribute.
    std::shared_ptr<const Declaration> overridden; ///< It holds again if this one cannot be used.
};

/// The attributes and properties of one element.
class Style {
public:
    Style(xmlNode* of, const Style* heir_of, std::vector<Declaration> weakest_first);

    /// Empty if the element does not set it.
    const std::string& own(std::string_view name) const;
    /// Its own, or else that of the nearest ancestor that has one.
    const std::string& inherited(std::string_view name) const;
    const Declaration* find(std::string_view name) const;
    void set(const std::string& name, const std::string& value);

    xmlNode* element;
    const Style* parent;                   ///< What it inherits from.
    std::vector<Declaration> declarations; ///< One for each name.

private:
    std::optional<std::string> without_variables(std::string value) const;
};

/// Tells the user of something that the file asks for in vain.
void drawn_without(std::string_view what, Level level, Report& report);

class StyleSheets {
public:
    /// Reads the style elements among these.
    StyleSheets(const std::vector<xmlNode*>& elements, Report& report);

    Style style_of(xmlNode* element, const Style* parent) const;

private:
    struct Rule {
        Selector selector;
        std::shared_ptr<const std::vector<Declaration>> declarations;
        size_t order;
    };

    void read(std::string_view css, size_t depth, Report& report);

    std::multimap<std::string, Rule> rules_; ///< By the keys of their selectors.
};

} // namespace burin::svg
