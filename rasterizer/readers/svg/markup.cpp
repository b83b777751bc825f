#include "rasterizer/readers/svg/markup.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/svg/figure.h"
#include "rasterizer/readers/svg/strokes.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

/// librsvg knows neither hairlines, non-scaling strokes nor pathLength.
void settle_stroke(Element& element, const Figure& figure, double tolerance) {
    const auto stroke = stroke_of(
        element, element.has("pathLength") ? figure.flattened(element.space.to_page, tolerance) : Paths());
    if (!stroke)
        return;
    constexpr double hairline_mm = 0.001; // Thinner than any CutWidth, for librsvg draws nothing at 0.
    const double mm_per_unit = std::sqrt(std::abs(element.space.to_page.determinant()));
    const double scale = std::sqrt(std::abs(stroke->pen.determinant())) / mm_per_unit;
    std::string dashes;
    for (const double dash : stroke->dashes)
        dashes += fmt::format("{} ", dash * scale);
    element.set("stroke-width",
                fmt::format("{}", stroke->width > 0 ? stroke->width * scale : hairline_mm / mm_per_unit));
    element.set("stroke-dasharray", dashes.empty() ? "none" : dashes);
    element.set("stroke-dashoffset", fmt::format("{}", stroke->dash_phase * scale));
}

/// Cairo's PDF loses a sudden change at a gradient's first or last stop, so it gets others a little beyond them.
std::vector<Element> padded(std::vector<Element> stops) {
    if (stops.size() < 3)
        return stops;
    constexpr double hair = 1e-4;
    if (opacity_in(stops[1].has("offset") ? stops[1].own("offset") : "0") <= 0)
        stops[1].set("offset", decimal(hair, 4));
    if (Element& last_but_one = stops[stops.size() - 2];
        last_but_one.has("offset") && opacity_in(last_but_one.own("offset")) >= 1)
        last_but_one.set("offset", decimal(1 - hair, 4));
    stops.insert(stops.begin(), stops.front())->set("offset", "0");
    stops.emplace_back(stops.back()).set("offset", "1");
    return stops;
}

/// What librsvg draws otherwise than a browser.
void name_limits(const Element& element, const xmlNode* linked, Report& report) {
    if (element.name().ends_with("Gradient") && !link_of(element.element).empty() &&
        (linked == nullptr || linked == element.element || !svg_name(linked).ends_with("Gradient")))
        drawn_without("a gradient that is based on something else than another gradient", Level::Doubt, report);
    if (element.own("in").starts_with("Background") || element.own("in2").starts_with("Background"))
        drawn_without("the background that a filter asks for", Level::Warning, report);
    if (element.has("transform-origin") && (element.has("gradientTransform") || element.has("patternTransform")))
        drawn_without("the transform-origin of a gradient or pattern", Level::Warning, report);
}

class MarkupWriter {
public:
    explicit MarkupWriter(Drawing& drawing) : drawing_(drawing), report_(drawing.reading.report) {}

    /// Within a group for each ancestor.
    std::string inheriting(const Element& element, const std::string& id) {
        std::string before;
        std::string after;
        for (const Style* each = element.parent; each != nullptr; each = each->parent) {
            Style ancestor = *each;
            std::erase_if(ancestor.declarations, [](const Declaration& one) {
                return is_effect(one) || one.name == "display" || url_in(one.value);
            });
            before.insert(0, "<g" + attributes(ancestor) + ">");
            after += "</g>";
        }
        return before + whole(element, id) + after;
    }

    std::string definitions;

private:
    static std::string attributes(const Style& style) {
        std::string text;
        std::string css;
        for (const auto& [name, value, important, of_css, overridden] : style.declarations) {
            if (value.empty() || name.starts_with("--") || name.starts_with("transform") ||
                name.starts_with("required") || is_one_of(name, {"id", "points", "systemLanguage"}))
                continue;
            if (of_css && !is_one_of(name, {"x", "y", "width", "height", "d", "offset"}))
                css += name + ":" + value + ";";
            else
                text += fmt::format(R"( {}="{}")", name, escaped(value));
        }
        return fmt::format(R"({} style="{}")", text, escaped(css));
    }

    /// Adds what a link names to the definitions, once.
    const xmlNode* define(const std::string& link, std::string_view property, const Element& user) {
        xmlNode* target = drawing_.reach(link, property);
        if (target != nullptr && defined_.insert(target).second) {
            const std::string text = inheriting(drawing_.definition(target, user), link.substr(1));
            definitions += text;
        }
        return target;
    }

    void define_all(Element& element) {
        const bool paints = element.is_shape() || is_one_of(element.name(), {"text", "tspan", "tref"});
        for (const char* property : {"fill", "stroke", "marker-start", "marker-mid", "marker-end"})
            if (const std::string value = element.paint(property); paints && !value.empty())
                element.set(property, value);
        for (const auto& [name, value, important, of_css, overridden] : element.declarations)
            if (paints || is_one_of(name, {"clip-path", "mask", "filter"}))
                for (size_t at = value.find("url("); at != std::string::npos; at = value.find("url(", at + 1))
                    define(*url_in(std::string_view(value).substr(at)), name, element);
    }

    /// Each `use` gets a copy of what it shows, which has its size and its variables.
    std::string link_for(const Element& element) {
        std::string link = element.name() == "a" ? "" : link_of(element.element);
        if (element.name() == "use") {
            link = fmt::format("#burin-copy-{}", ++copies_);
            drawing_.for_each_child(element, element.space, [&](const Element& shown) {
                const std::string text = whole(shown, link.substr(1));
                definitions += text;
            });
        } else if (!link.starts_with("data:")) {
            name_limits(element, link.empty() ? nullptr : define(link, element.name(), element), report_);
        }
        return link;
    }

    std::string content(const Element& element) {
        const bool opens = element.name() == "svg" || element.name() == "symbol";
        Space inner = opens ? element.fitted_to(element.rectangle(element.space.viewport))
                            : Space{{}, element.space.viewport};
        inner.to_page = inner.to_page.then(element.space.to_page);
        std::vector<Element> children;
        drawing_.for_each_child(element, inner, [&](const Element& child) { children.push_back(child); });
        std::string text;
        if (element.name().ends_with("Gradient")) {
            for (const Element& stop : padded(std::move(children)))
                text += whole(stop, "");
            return text;
        }
        auto next = children.begin();
        for (const xmlNode* node = element.element->children; node != nullptr; node = node->next) {
            if (next != children.end() && next->element == node)
                text += whole(*next++, "");
            else if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE)
                text += escaped(text_of(node));
        }
        return text;
    }

    std::string whole(Element element, const std::string& id) {
        const std::string_view name = element.name();
        note_filter(element);
        define_all(element);
        const Figure figure = element.is_shape() ? figure_of(element, report_) : Figure();
        if (element.is_shape() || name == "text" || name == "tspan")
            settle_stroke(element, figure, drawing_.reading.curve_tolerance());
        element.set("d", figure.path_data());
        const std::string link = link_for(element);
        const std::string inner = name == "use" ? "" : content(element);
        if (name == "use")
            std::erase_if(element.declarations, [](const Declaration& each) {
                return is_one_of(each.name, {"x", "y", "width", "height"});
            });
        const auto given = [](const char* key, const std::string& value) {
            return value.empty() ? "" : fmt::format(R"( {}="{}")", key, escaped(value));
        };
        const std::string start =
            attributes(element) + given("id", id) + given("xml:lang", language_of(element.element)) +
            given("href", link) + given("transform", written(element.transform)) +
            given("xml:space", xmlNodeGetSpacePreserve(element.element) == 1 ? "preserve" : "default");
        if (written_ += start.size(); written_ > 2 * limits::file_bytes)
            throw Error("over-limit"_code, "The SVG file repeats more than the limit of {} MB. Simplify it.",
                        2 * limits::file_bytes >> 20U);
        return fmt::format("<{0}{1}>{2}</{0}>",
                           element.is_shape() ? "path"
                           : name == "symbol" ? "svg"
                                              : name,
                           start, inner);
    }

    void note_filter(const Element& element) {
        const Element* filtered = &element;
        while (filtered != nullptr && !filtered->has("filter"))
            filtered = filtered->caller;
        if (filtered == nullptr || !element.is_visible())
            return;
        if (element.is_shape() && !is_one_of(element.paint("stroke"), {"", "none"}))
            report_.doubt("rasterised"_code, "An SVG filter turns its shapes into an image, so their lines are "
                                             "engraved and not cut. Remove the filter to cut them.");
        else if ((element.is_shape() || is_one_of(element.name(), {"text", "image"})) &&
                 !report_.has("rasterised"_code))
            report_.warn("rasterised"_code,
                         "An SVG filter turns its shapes into an image, which can be engraved but not cut.");
    }

    Drawing& drawing_;
    Report& report_;
    std::set<const xmlNode*> defined_;
    size_t copies_ = 0;
    size_t written_ = 0;
};

} // namespace

Markup markup_of(const std::vector<Element>& siblings, Drawing& drawing) {
    MarkupWriter writer(drawing);
    std::string body;
    for (const Element& each : siblings)
        body += writer.inheriting(each, "");
    const Element& element = siblings.front();
    return {fmt::format(R"(<svg width="{}" height="{}" overflow="visible"><defs>{}</defs>{}</svg>)",
                        element.space.viewport.x, element.space.viewport.y, writer.definitions, body),
            element.transform.inverse().then(element.space.to_page), element.dpi};
}

bool is_effect(const Declaration& declaration) {
    return is_one_of(declaration.name, {"opacity", "filter", "mask", "clip-path", "mix-blend-mode", "isolation"});
}

} // namespace burin::svg
