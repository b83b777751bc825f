#pragma once

#include "rasterizer/readers/svg/selector.h"

#include <map>

// librsvg applies the CSS itself, but does not say what it found. This is as much of the cascade as it takes to see
// what an element asks for.
namespace burin::svg {

struct Declaration {
    std::string name;
    std::string value;
    bool important = false;
    bool of_css = true;  ///< Otherwise it is an attribute.
    bool unseen = false; ///< librsvg will miss it unless it is written into the element.
    std::string source;  ///< The value as it was written, if it had variables.
};

/// The attributes and properties of one element.
class Style {
public:
    Style(xmlNode* of, const Style* parent, std::vector<Declaration> weakest_first);

    /// Empty if the element does not set it.
    const std::string& own(std::string_view name) const;
    /// Its own, or else that of the nearest ancestor that has one.
    const std::string& inherited(std::string_view name) const;
    const Declaration* find(std::string_view name) const;
    /// One for each name.
    const std::vector<Declaration>& declarations() const { return declarations_; }

    /// Sets a property in the element, above whatever else sets it.
    void force(const std::string& name, const std::string& value) const;

    xmlNode* element;

private:
    std::optional<std::string> without_variables(std::string value) const;

    const Style* parent_;
    std::vector<Declaration> declarations_;
};

class StyleSheets {
public:
    /// Reads the style elements among these.
    StyleSheets(const std::vector<xmlNode*>& elements, Report& report);

    Style style_of(xmlNode* element, const Style* parent) const;
    /// Whether no rule asks more of an element than its class.
    bool go_by_class() const { return by_class_; }

private:
    struct Rule {
        Selector selector;
        std::shared_ptr<const std::vector<Declaration>> declarations;
        size_t order;
    };

    void read(std::string_view css, size_t depth, Report& report);

    std::multimap<std::string, Rule> rules_; ///< By the keys of their selectors.
    bool by_class_ = true;
};

} // namespace burin::svg
