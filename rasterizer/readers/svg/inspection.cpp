#include "rasterizer/readers/svg/inspection.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/images.h"
#include "rasterizer/readers/svg/lettering.h"
#include "rasterizer/readers/svg/repairs.h"
#include "rasterizer/readers/svg/values.h"

#include <deque>
#include <unordered_map>
#include <unordered_set>

namespace burin::svg {
namespace {

enum class Role { Shape, Container, Text, Definition, Inert, Moving, Other };

Role role_of(std::string_view name) {
    static const std::unordered_map<std::string, Role> roles = [] {
        std::unordered_map<std::string, Role> all{{"", Role::Inert}};
        for (const auto& [role, names] :
             {std::pair{Role::Shape, "path rect circle ellipse line polyline polygon"},
              {Role::Container, "svg g a switch use image stop"},
              {Role::Text, "text tspan tref"},
              {Role::Definition, "symbol pattern marker mask clipPath linearGradient radialGradient filter"},
              {Role::Inert, "defs title desc metadata style view font font-face color-profile cursor meshgradient "
                            "meshGradient hatch solidColor solidcolor"},
              {Role::Moving, "script set animate animateTransform animateMotion animateColor"}})
            for (const std::string& each : split(names, ' '))
                all[each] = role;
        return all;
    }();
    const auto found = roles.find(std::string(name));
    return found != roles.end() ? found->second : Role::Other;
}

/// What an element is drawn within.
struct Context {
    const Style* parent = nullptr;
    Point viewport;
    size_t depth = 0;
    bool filtered = false;
};

/// librsvg does not pass the size of a `use` on to the viewport that it shows.
bool is_sized_by(const xmlNode* use, const xmlNode* target) {
    const auto has = [](const xmlNode* element, const char* name) { return !attribute(element, name).empty(); };
    const bool sized = has(use, "width") || has(use, "height");
    return (svg_name(target) == "svg" && sized) ||
           (svg_name(target) == "symbol" && (sized || has(target, "width") || has(target, "opacity")));
}

/// Cairo's PDF loses a sudden change at a gradient's first or last stop, so it gets others a little beyond them.
void pad_stops(xmlNode* gradient) {
    std::vector<xmlNode*> stops = children_of(gradient);
    std::erase_if(stops, [](const xmlNode* child) { return svg_name(child) != "stop"; });
    if (stops.size() < 3)
        return;
    const auto offset = [](const xmlNode* stop) {
        return length_in(attribute(stop, "offset")).value_or(Length()).px(1, 1).value_or(0);
    };
    constexpr double hair = 1e-4;
    if (offset(stops[1]) <= 0)
        set_attribute(stops[1], "offset", decimal(hair, 4));
    if (offset(stops[stops.size() - 2]) >= 1)
        set_attribute(stops[stops.size() - 2], "offset", decimal(1 - hair, 4));
    set_attribute(xmlAddPrevSibling(stops.front(), xmlDocCopyNode(stops.front(), gradient->doc, 1)), "offset", "0");
    set_attribute(xmlAddNextSibling(stops.back(), xmlDocCopyNode(stops.back(), gradient->doc, 1)), "offset", "1");
}

class Inspector {
public:
    Inspector(const std::vector<xmlNode*>& elements, const StyleSheets& sheets, double dpi, const Reading& reading)
        : sheets_(sheets), dpi_(dpi), reading_(reading), report_(reading.report), repairer_(dpi, reading.report) {
        for (xmlNode* element : elements)
            if (std::string id = attribute(element, "id"); !id.empty())
                by_id_.try_emplace(std::move(id), element);
    }

    /// A repair may depend on what a `use` passes down, so each of those gets a copy of what it shows.
    void unshare(xmlNode* within, bool all, size_t depth) {
        for (xmlNode* use : elements_of(within)) {
            xmlNode* target = svg_name(use) == "use" ? find(link_of(use)) : nullptr;
            if (target == nullptr || target->parent->type != XML_ELEMENT_NODE || !(all || is_sized_by(use, target)))
                continue;
            Budget::check_nesting(depth);
            reading_.budget.add_objects(static_cast<double>(elements_of(target).size()));
            xmlNode* copy = copy_of(target);
            set_link(use, "#" + attribute(copy, "id"));
            if (is_sized_by(use, target))
                xmlNodeSetName(copy, xml("svg"));
            for (const char* side : {"width", "height"})
                if (const std::string given = attribute(use, side); !given.empty() && svg_name(copy) == "svg")
                    set_attribute(copy, side, given);
            unshare(copy, all, depth + 1);
        }
    }

    void visit(xmlNode* element, Context context) {
        if (!visited_.insert(element).second)
            return;
        const std::string_view name = svg_name(element);
        const Style style = sheets_.style_of(element, context.parent);
        const Role role = role_of(name);
        if (name == "g")
            note_layer(element, context);
        if (style.own("display") == "none" && role != Role::Definition) {
            style.force("display", "none");
            if (inkscape_attribute(element, "groupmode") == "layer" && !children_of(element).empty())
                report_.warn("layer-off"_code, "Left out: what is on {}, a hidden layer.",
                             in_quotes(inkscape_attribute(element, "label")));
            return;
        }
        if (role == Role::Other || role == Role::Moving) {
            name_unsupported(element, role);
            return;
        }
        if (name == "filter" || (name == "g" && xmlChildElementCount(element) == 0 && !has_filter(style)) ||
            context.depth > 2 * limits::svg_nesting)
            return;
        repairer_.repair(style, context.viewport);
        context = {&style, viewport_within(style, context), context.depth + 1,
                   context.filtered || has_filter(style)};
        if (const std::string& visibility = style.inherited("visibility");
            visibility != "hidden" && visibility != "collapse")
            inspect_drawn(style, role, context);
        for (xmlNode* child : children_of(element))
            if (const Role inner = role_of(svg_name(child)); inner != Role::Definition && inner != Role::Inert)
                visit(child, context);
        if (name == "text")
            place_letters(element);
        if (name.ends_with("Gradient"))
            pad_stops(element);
    }

    Inspection found;

private:
    xmlNode* find(const std::string& link) const {
        const auto entry = link.starts_with('#') ? by_id_.find(link.substr(1)) : by_id_.end();
        return entry != by_id_.end() ? entry->second : nullptr;
    }

    xmlNode* copy_of(xmlNode* target) {
        xmlNode* holder = xmlAddChild(target->parent, xmlNewDocNode(target->doc, target->ns, xml("defs"), nullptr));
        xmlNode* copy = xmlAddChild(holder, xmlDocCopyNode(target, target->doc, 1));
        // Under another id and parent, some rules would miss it.
        const Style original = sheets_.style_of(target, nullptr);
        std::string css;
        for (const Declaration& declaration : original.declarations())
            if (declaration.of_css)
                css += fmt::format("{}:{};", declaration.name,
                                   declaration.source.empty() ? declaration.value : declaration.source);
        set_attribute(copy, "style", css);
        const std::string id = fmt::format("burin-copy-{}", by_id_.size());
        set_attribute(copy, "id", id);
        return by_id_[id] = copy;
    }

    /// Inkscape marks its layers. Other programs write theirs as the outermost groups.
    void note_layer(xmlNode* group, const Context& context) {
        const bool marked = inkscape_attribute(group, "groupmode") == "layer";
        if (!marked && context.depth != 1)
            return;
        for (const std::string& name :
             {inkscape_attribute(group, "label"), attribute(group, "data-name"), attribute(group, "id")}) {
            if (!name.empty()) {
                found.layers.emplace(name, group);
                return;
            }
        }
    }

    Point viewport_within(const Style& style, const Context& context) const {
        if (context.depth == 0 || (view(style.element->name) != "svg" && view(style.element->name) != "symbol"))
            return context.viewport;
        if (const auto box = numbers_in(style.own("viewBox")); box && box->size() == 4)
            return {(*box)[2], (*box)[3]};
        const auto side = [&](const char* name, double whole) {
            return length_in(style.own(name)).value_or(Length{100, "%"}).px(dpi_, whole).value_or(whole);
        };
        return {side("width", context.viewport.x), side("height", context.viewport.y)};
    }

    static bool has_filter(const Style& style) {
        return !style.own("filter").empty() && style.own("filter") != "none";
    }

    void name_unsupported(xmlNode* element, Role role) {
        const std::string_view name = svg_name(element);
        // Inkscape leaves empty text boxes about, and a switch has something else to show instead.
        const bool empty = (name == "flowRoot" || name == "textPath") && trimmed(text_of(element)).empty();
        if (role == Role::Moving)
            report_.warn("not-animated"_code,
                         "The SVG file's scripts and animations are not run. It is drawn as it stands.");
        else if (!empty && svg_name(element->parent) != "switch")
            report_.doubt("unsupported"_code, "Left out: an SVG {}, which cannot be drawn. Convert it to paths.",
                          printable(name, 30));
    }

    void inspect_drawn(const Style& style, Role role, const Context& context) {
        const std::string_view name = view(style.element->name);
        const bool paints = role == Role::Shape || role == Role::Text;
        if (role == Role::Text)
            inspect_text(style, report_);
        if (paints)
            found.strokes.mark(style, dpi_);
        if (context.filtered && (paints || name == "image"))
            note_filtered(style, role);
        found.fills_surface = found.fills_surface || context.filtered || url_in(style.own("mask")) ||
                              style.own("spreadMethod").starts_with("re") ||
                              style.own("clipPathUnits") == "objectBoundingBox" ||
                              !style.own("mix-blend-mode").empty();
        name_limits(style);
        // Otherwise cairo writes the clipping path out again for each member.
        constexpr size_t many = 20;
        if (name == "g" && url_in(style.own("clip-path")) && elements_of(style.element).size() > many)
            style.force("isolation", "isolate");
        for (const char* property : {"clip-path", "mask", "filter"})
            follow(style.own(property), property, context);
        if (paints)
            for (const char* property : {"fill", "stroke", "marker", "marker-start", "marker-mid", "marker-end"})
                follow(style.inherited(property), property, context);
        const std::string link = name == "a" ? "" : link_of(style.element);
        if (name == "image" && link.starts_with("data:"))
            inspect_image(style.element, reading_);
        else if (xmlNode* target = link.empty() ? nullptr : reach(link, name))
            name == "use" ? visit(target, context) : visit_in_place(target, context);
    }

    /// What librsvg draws otherwise than a browser, and no repair can mend.
    void name_limits(const Style& style) {
        const std::string_view name = view(style.element->name);
        const auto sets = [&](const char* property) {
            return !style.own(property).empty() && style.own(property) != "none" && style.own(property) != "auto";
        };
        const auto tell = [&](Level level, std::string_view what) {
            report_.add(
                {"unsupported"_code, level,
                 fmt::format("The SVG file is drawn without {}. Check the preview, or export it as PDF.", what)});
        };
        if (sets("clip-path") && (name == "clipPath" || svg_name(style.element->parent) == "clipPath"))
            tell(Level::Doubt, "the clip on a clipping path");
        if (const xmlNode* clip = find(url_in(style.own("clip-path")).value_or(""));
            clip != nullptr && attribute(clip, "clipPathUnits") == "objectBoundingBox" &&
            (sets("transform") || !attribute(clip, "transform").empty()))
            tell(Level::Doubt, "the right transform for a clipping path that is fitted to its object");
        if (name == "clipPath" && xmlChildElementCount(style.element) > 1 &&
            std::ranges::any_of(children_of(style.element),
                                [](const xmlNode* child) { return svg_name(child).starts_with('p'); }))
            tell(Level::Warning, "uniting the shapes of a clipping path, so their overlaps may be lost");
        if (const xmlNode* model = find(link_of(style.element));
            name.ends_with("Gradient") && !link_of(style.element).empty() &&
            (model == nullptr || model == style.element || !svg_name(model).ends_with("Gradient")))
            tell(Level::Doubt, "a gradient that is based on something else than another gradient");
        if (sets("clip"))
            tell(Level::Doubt, "its clip property");
        if (sets("transform-origin") && (sets("gradientTransform") || sets("patternTransform")))
            tell(Level::Warning, "the transform-origin of a gradient or pattern");
        if ((name == "rect" || name == "circle" || name == "ellipse") &&
            std::ranges::any_of(std::array{"marker", "marker-start", "marker-mid", "marker-end"}, sets))
            tell(Level::Warning, "the markers on a rectangle or an ellipse");
    }

    void note_filtered(const Style& style, Role role) {
        const std::string& stroke = style.inherited("stroke");
        if (role == Role::Shape && !stroke.empty() && stroke != "none")
            report_.doubt("rasterised"_code, "An SVG filter turns its shapes into an image, so their lines are "
                                             "engraved and not cut. Remove the filter to cut them.");
        else if (!report_.has("rasterised"_code))
            report_.warn("rasterised"_code,
                         "An SVG filter turns its shapes into an image, which can be engraved but not cut.");
    }

    /// The element that a link names. Tells the user if there is none that can be drawn.
    xmlNode* reach(const std::string& link, std::string_view user) {
        xmlNode* target = find(link);
        if (!link.starts_with('#'))
            report_.doubt("linked-file"_code, "Left out: the linked file {}. Embed it in the SVG file.",
                          in_quotes(link));
        else if (target == nullptr)
            report_.warn("missing-reference"_code, "An SVG {} refers to {}, which the file does not have.", user,
                         in_quotes(link));
        else if (role_of(svg_name(target)) == Role::Inert)
            name_unsupported(target, Role::Inert);
        else
            return target;
        return nullptr;
    }

    void follow(const std::string& value, std::string_view property, const Context& context) {
        if (const auto link = url_in(value))
            if (xmlNode* target = reach(*link, property))
                visit_in_place(target, context);
    }

    /// A definition inherits from where it stands, not from where it is used.
    void visit_in_place(xmlNode* element, const Context& user) {
        if (visited_.contains(element))
            return;
        std::vector<xmlNode*> ancestors;
        for (xmlNode* node = element->parent; node->type == XML_ELEMENT_NODE; node = node->parent)
            ancestors.push_back(node);
        std::deque<Style> styles;
        for (auto node = ancestors.rbegin(); node != ancestors.rend(); ++node)
            styles.push_back(sheets_.style_of(*node, styles.empty() ? nullptr : &styles.back()));
        visit(element, {styles.empty() ? nullptr : &styles.back(), user.viewport, user.depth + 1});
    }

    const StyleSheets& sheets_;
    double dpi_;
    const Reading& reading_;
    Report& report_;
    Repairer repairer_;
    std::unordered_map<std::string, xmlNode*> by_id_;
    std::unordered_set<const xmlNode*> visited_;
};

/// Whether anything is repaired in a way that depends on what it inherits.
bool depends_on_context(const std::vector<xmlNode*>& elements) {
    if (std::ranges::none_of(elements, [](const xmlNode* element) { return svg_name(element) == "use"; }))
        return false;
    const std::string text = serialised(elements[0]);
    return std::ranges::any_of(std::array{"var(", "non-scaling-stroke", "hairline", "pathLength"},
                               [&](const char* sign) { return contains(text, sign); });
}

} // namespace

Inspection inspect(const std::vector<xmlNode*>& elements, const StyleSheets& sheets, Point viewport, double dpi,
                   const Reading& reading) {
    Inspector inspector(elements, sheets, dpi, reading);
    inspector.unshare(elements[0], depends_on_context(elements), 0);
    inspector.visit(elements[0], {nullptr, viewport});
    return std::move(inspector.found);
}

} // namespace burin::svg
