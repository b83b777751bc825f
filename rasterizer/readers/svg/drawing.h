#pragma once

#include "rasterizer/readers/svg/element.h"
#include "rasterizer/readers/svg/size.h"
#include "rasterizer/readers/svg/validator.h"

#include <set>
#include <unordered_map>

namespace burin::svg {

/// Says which of a file's elements are drawn, in what style and in what space. It follows links, and names all that
/// cannot be honoured.
class Drawing {
public:
    using Visit = std::function<void(const Element&)>;

    /// `elements` are all of the file's, the root first.
    Drawing(const std::vector<xmlNode*>& elements, const StyleSheets& sheets, const Sizing& sizing,
            const Reading& how);

    Element root();
    /// Visits what an element shows, in `space`: its children, a switch's choice, or what a `use` links to.
    void for_each_child(const Element& parent, const Space& space, const Visit& visit);
    /// The element that `link` names. Tells the user if there is none that can be drawn.
    xmlNode* reach(const std::string& link, std::string_view user) const;
    /// A marker, clipping path or the like. It inherits from where it stands, not from its user.
    Element definition(xmlNode* node, const Element& user);
    /// Whether `node` is not being drawn already, on the way to `user`. Tells the user if it is.
    bool may_enter(const xmlNode* node, const Element& user) const;

    const Reading& reading;
    Validator validator;

private:
    Element styled(xmlNode* node, const Element* parent, Report& report);
    const Element* in_place(xmlNode* node);
    void place(Element& element, const Element* caller, const Space& space);
    bool shows(const Element& element) const;
    void enter(xmlNode* node, const Element& parent, const Space& space, const Visit& visit);

    xmlNode* root_;
    const StyleSheets& sheets_;
    const Sizing& sizing_;
    std::chrono::steady_clock::time_point deadline_ = std::chrono::steady_clock::now() + limits::reading_time;
    std::unordered_map<std::string, xmlNode*> by_id_;
    std::unordered_map<const xmlNode*, Element> ancestors_; ///< Of definitions.
    std::set<const xmlNode*> inspected_;
};

} // namespace burin::svg
