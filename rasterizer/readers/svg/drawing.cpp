#include "rasterizer/readers/svg/drawing.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/svg/figure.h"
#include "rasterizer/readers/svg/images.h"
#include "rasterizer/readers/svg/lettering.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

enum class Role { Drawn, Definition, Inert, Moving, Other };

Role role_of(std::string_view name) {
    static const std::map<std::string, Role, std::less<>> roles = [] {
        std::map<std::string, Role, std::less<>> all{{"", Role::Inert}};
        for (const auto& [role, names] :
             {std::pair{
                  Role::Drawn,
                  "path rect circle ellipse line polyline polygon svg g a switch use image stop text tspan tref"},
              {Role::Definition, "symbol pattern marker mask clipPath linearGradient radialGradient filter"},
              {Role::Inert, "defs title desc metadata style view font font-face color-profile cursor meshgradient "
                            "meshGradient hatch solidColor solidcolor"},
              {Role::Moving, "script set animate animateTransform animateMotion animateColor"}})
            for (const std::string& each : split(names, ' '))
                all[each] = role;
        return all;
    }();
    const auto found = roles.find(name);
    return found != roles.end() ? found->second : name.starts_with("fe") ? Role::Drawn : Role::Other;
}

void name_unsupported(const xmlNode* element, Report& report) {
    const std::string_view name = svg_name(element);
    if (role_of(name) == Role::Moving)
        report.warn("not-animated"_code,
                    "The SVG file's scripts and animations are not run. It is drawn as it stands.");
    else if ((name != "flowRoot" && name != "textPath") ||
             !trimmed(text_of(element)).empty()) // Inkscape leaves empty ones.
        report.doubt("unsupported"_code, "Left out: an SVG {}, which cannot be drawn. Convert it to paths.",
                     printable(name, 30));
}

/// For a viewer of still SVG 1.1, in English and without extensions.
bool meets_conditions(const xmlNode* node) {
    const auto is_feature = [](const std::string& word) {
        const std::string name = word.substr(word.find('#') + 1);
        return contains(word, "/SVG11/feature#") &&
               !is_one_of(name, {"Extensibility", "Font", "BasicFont", "Script", "Animation"});
    };
    const auto is_english = [](const std::string& word) { return (lower_case(word) + "-").starts_with("en-"); };
    return attribute(node, "requiredExtensions").empty() &&
           std::ranges::all_of(words_in(attribute(node, "requiredFeatures")), is_feature) &&
           (xmlHasProp(node, xml("systemLanguage")) == nullptr ||
            std::ranges::any_of(words_in(attribute(node, "systemLanguage")), is_english));
}

} // namespace

Drawing::Drawing(const std::vector<xmlNode*>& elements, const StyleSheets& sheets, const Sizing& sizing,
                 const Reading& how)
    : reading(how), root_(elements[0]), sheets_(sheets), sizing_(sizing) {
    for (xmlNode* element : elements)
        if (std::string id = attribute(element, "id"); !id.empty())
            by_id_.try_emplace(std::move(id), element);
}

Element Drawing::styled(xmlNode* node, const Element* parent, Report& report) {
    Element element{sheets_.style_of(node, parent)};
    element.dpi = sizing_.dpi;
    if (node == root_) {
        const Point size = sizing_.size.value_or(sizing_.viewport);
        for (const auto& [name, value] : {std::pair{"x", 0.0}, {"y", 0.0}, {"width", size.x}, {"height", size.y}})
            element.set(name, fmt::format("{}", value));
        // What lies off the page is reported later.
        element.set("overflow", "visible");
    }
    validator.validate(element, report);
    element.font_size = parent != nullptr ? parent->font_size : element.font_size;
    if (const Declaration* size = element.find("font-size"))
        element.font_size = element.length(size->value, element.font_size).value_or(element.font_size);
    return element;
}

void Drawing::place(Element& element, const Element* caller, const Space& space) {
    element.caller = caller;
    element.depth = caller != nullptr ? caller->depth + 1 : 0;
    if (element.depth > 2 * limits::svg_nesting || std::chrono::steady_clock::now() > deadline_)
        throw Error("over-limit"_code,
                    "The SVG file nests links deeper than the limit of {}, or takes more than {} seconds to read. "
                    "Simplify the drawing.",
                    2 * limits::svg_nesting, limits::reading_time.count());
    element.space = space;
    if (element.has("transform") && element.name() != "symbol") {
        const bool of_shape = !is_one_of(element.own("transform-box"), {"", "view-box"});
        const auto transform = element.transform_within(of_shape ? figure_of(element, reading.report).box()
                                                                 : Box{{0, 0}, space.viewport});
        if (!transform)
            reject(element, of_shape ? "transform-box" : "transform-origin", reading.report);
        element.transform =
            transform ? *transform : transform_in(element.own("transform"), true, element.dpi).value_or(Affine());
    }
    if (element.name() == "use")
        element.transform = Affine::shift(element.point("x", "y")).then(element.transform);
    element.space.to_page = element.transform.then(space.to_page);
}

Element Drawing::root() {
    Element root = styled(root_, nullptr, reading.report);
    const double mm = mm_per_inch / sizing_.dpi;
    place(root, nullptr, {Affine::scale(mm, mm), sizing_.size.value_or(sizing_.viewport)});
    return root;
}

const Element* Drawing::in_place(xmlNode* node) {
    if (node->type != XML_ELEMENT_NODE)
        return nullptr;
    if (Report unheard; !ancestors_.contains(node))
        ancestors_.emplace(node, styled(node, in_place(node->parent), unheard));
    return &ancestors_.at(node);
}

Element Drawing::definition(xmlNode* node, const Element& user) {
    reading.budget.add_objects(1);
    Element element = styled(node, in_place(node->parent), reading.report);
    place(element, &user, user.space);
    return element;
}

void Drawing::for_each_child(const Element& parent, const Space& space, const Visit& visit) {
    if (parent.name() == "use") {
        reading.budget.add_objects(1);
        const std::string link = link_of(parent.element);
        xmlNode* target = link.empty() ? nullptr : reach(link, "use");
        if (target != nullptr && (role_of(svg_name(target)) != Role::Definition || svg_name(target) == "symbol") &&
            may_enter(target, parent))
            enter(target, parent, space, visit);
        return;
    }
    std::vector<xmlNode*> children = children_of(parent.element);
    std::erase_if(children, [](const xmlNode* child) {
        const Role role = role_of(svg_name(child));
        return role == Role::Definition || role == Role::Inert;
    });
    if (parent.name() == "switch") {
        std::erase_if(children, std::not_fn(meets_conditions));
        std::ranges::stable_sort(children, {}, [](const xmlNode* child) { return role_of(svg_name(child)); });
        children.resize(std::min<size_t>(children.size(), 1));
    }
    for (xmlNode* child : children)
        enter(child, parent, space, visit);
}

bool Drawing::shows(const Element& element) const {
    xmlNode* node = element.element;
    if (element.own("display") == "none" && element.name() != "stop" && !element.name().starts_with("fe")) {
        if (inkscape_attribute(node, "groupmode") == "layer" && xmlFirstElementChild(node) != nullptr)
            reading.report.warn("layer-off"_code, "Left out: what is on {}, a hidden layer.",
                                in_quotes(inkscape_attribute(node, "label")));
        return false;
    }
    if (!meets_conditions(node))
        return false;
    const bool drawable = role_of(element.name()) <= Role::Definition;
    if (!drawable)
        name_unsupported(node, reading.report);
    return drawable;
}

void Drawing::enter(xmlNode* node, const Element& parent, const Space& space, const Visit& visit) {
    const std::string_view name = svg_name(node);
    if (name == "text")
        place_letters(node);
    Report faults;
    Element element = styled(node, &parent, faults);
    if (!shows(element))
        return;
    const bool embeds = name == "image" && element.is_visible() && inspected_.insert(node).second &&
                        link_of(node).starts_with("data:");
    if (embeds)
        inspect_image(element, reading);
    // The faults of an element count only once it is known to be drawn.
    if (embeds || !faults.notices().empty())
        element = styled(node, &parent, reading.report);
    if (is_one_of(name, {"text", "tspan"}) && element.is_visible())
        inspect_text(element, reading.report);
    element.context = parent.name() == "use" ? &parent : parent.context;
    for (const char* side : {"width", "height"})
        if (parent.name() == "use" && parent.has(side) && (name == "svg" || name == "symbol"))
            element.set(side, parent.own(side));
    place(element, &parent, space);
    if (std::isnormal(element.space.to_page.determinant()))
        visit(element);
}

xmlNode* Drawing::reach(const std::string& link, std::string_view user) const {
    if (!link.starts_with('#'))
        reading.report.doubt("linked-file"_code, "Left out: the linked file {}. Embed it in the SVG file.",
                             in_quotes(link));
    else if (const auto target = by_id_.find(link.substr(1)); target == by_id_.end())
        reading.report.warn("missing-reference"_code, "An SVG {} refers to {}, which the file does not have.", user,
                            in_quotes(link));
    else if (role_of(svg_name(target->second)) == Role::Inert)
        name_unsupported(target->second, reading.report);
    else
        return target->second;
    return nullptr;
}

bool Drawing::may_enter(const xmlNode* node, const Element& user) const {
    const Element* open = &user;
    while (open != nullptr && open->element != node)
        open = open->caller;
    if (open != nullptr)
        reading.report.doubt("unsupported"_code, "Left out: a link from an SVG {} to itself. Remove the link.",
                             printable(svg_name(node), 30));
    return open == nullptr;
}

} // namespace burin::svg
