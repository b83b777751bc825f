#include "rasterizer/readers/svg/walker.h"

#include "common/messages/text.h"
#include "rasterizer/readers/layers.h"
#include "rasterizer/readers/svg/figure.h"
#include "rasterizer/readers/svg/markup.h"
#include "rasterizer/readers/svg/render_tree.h"
#include "rasterizer/readers/svg/strokes.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

/// How far beyond the pages an inset may reach. It is more than the side of any bed.
constexpr double nearby_mm = 3000;

std::shared_ptr<RenderNode> window(const Box& box, const Affine& to_page) {
    auto node = std::make_shared<RenderNode>();
    if (Paths ring{transformed(outline(box), to_page)}; box.area() > 0) {
        check_reach(ring);
        node->items.push_back({Shape{std::move(ring)}});
    }
    return node;
}

/// From the unit square.
Affine onto(const Box& box) {
    return box.empty() ? Affine::scale(0, 0)
                       : Affine::scale(box.width(), box.height()).then(Affine::shift(box.min));
}

/// Inkscape marks its layers. Other programs write theirs as the outermost groups.
std::string layer_name(const xmlNode* node) {
    if (svg_name(node) == "g" &&
        (node->parent->parent->type != XML_ELEMENT_NODE || inkscape_attribute(node, "groupmode") == "layer"))
        for (const std::string& name :
             {inkscape_attribute(node, "label"), attribute(node, "data-name"), attribute(node, "id")})
            if (!name.empty())
                return name;
    return "";
}

/// Open lines have a fill unless they say otherwise, and most cover nothing with it.
bool may_enclose(const Paths& paths) {
    return std::ranges::any_of(paths, [](const Path& path) { return path.size() > 2 && bounds(path).area() > 0; });
}

class Walker {
public:
    Walker(Drawing& drawing, const Box& pages) : drawing_(drawing), reading_(drawing.reading), pages_(pages) {}

    RenderNode draw(const Element& element) {
        RenderNode node =
            element.has("filter") && !clipping_ ? filtered(element) : with_effects(content(element), element);
        if (const std::string name = layer_name(element.element); !name.empty())
            node.layer_pen = layer_pen(name, reading_.settings);
        return node;
    }

    InsetPdf insets;

private:
    RenderNode content(const Element& element) {
        const std::string_view name = element.name();
        if (element.is_shape())
            return shape(element);
        if (clipping_ && name != "text" && name != "use") {
            reading_.report.doubt("unsupported"_code,
                                  "An SVG clipping path is drawn without its {}, which is no shape. Ungroup it, or "
                                  "convert it to paths.",
                                  name);
            return {};
        }
        if (name == "svg" || name == "symbol")
            return viewport(element, element.rectangle(element.space.viewport), {});
        if (name == "text" || name == "image")
            return painted(element, element.space.to_page(figure_of(element, reading_.report).box()), "");
        return is_one_of(name, {"g", "a", "switch", "use"}) ? children(element, {{}, element.space.viewport})
                                                            : RenderNode();
    }

    /// `inner` leads to the element's own space.
    RenderNode children(const Element& element, const Space& inner) {
        RenderNode node;
        const Space space{inner.to_page.then(element.space.to_page), inner.viewport};
        const auto adopt = [&](RenderNode child, const Affine& transform) {
            node.box.add(transform.then(inner.to_page)(child.box));
            node.children.push_back(std::move(child));
        };
        // An inset costs several times as much as a label does, so labels in a row share one.
        std::vector<Element> labels;
        const auto adopt_labels = [&] {
            if (!labels.empty())
                adopt(inset(markup_of(std::exchange(labels, {}), drawing_), {}, space), {});
        };
        drawing_.for_each_child(element, space, [&](const Element& child) {
            if (child.name() == "text" && !clipping_ && std::ranges::none_of(child.declarations, is_effect)) {
                labels.push_back(child);
                return;
            }
            adopt_labels();
            adopt(draw(child), child.transform);
        });
        adopt_labels();
        return node;
    }

    /// `placed` leads from the space of `port` to the element's own.
    RenderNode viewport(const Element& element, const Box& port, const Affine& placed) {
        const Space inner = element.fitted_to(port);
        if (!(port.area() > 0))
            return {};
        RenderNode node = children(element, {inner.to_page.then(placed), inner.viewport});
        if (!is_one_of(element.own("overflow"), {"visible", "auto"}))
            node.clips.push_back(window(port, placed.then(element.space.to_page)));
        return node;
    }

    RenderNode shape(const Element& element) {
        const Figure figure = figure_of(element, reading_.report);
        Paths paths = figure.flattened(element.space.to_page, reading_.curve_tolerance());
        check_reach(paths);
        RenderNode node;
        const Affine to_user = element.space.to_page.inverse();
        for (const Path& path : paths) {
            reading_.budget.add_points(static_cast<double>(path.size()));
            std::ranges::for_each(path, [&](Point point) { node.box.add(to_user(point)); });
        }
        if (!element.is_visible())
            return node;
        const FillRule rule = element.inherited(clipping_ ? "clip-rule" : "fill-rule") == "evenodd"
                                  ? FillRule::EvenOdd
                                  : FillRule::NonZero;
        if (clipping_) {
            node.items.push_back({Shape{std::move(paths), rule}});
            return node;
        }
        std::array<std::string_view, 3> parts{"fill", "stroke", "markers"};
        if (const std::string& order = element.inherited("paint-order"); !order.empty())
            std::ranges::stable_sort(parts, {}, [&](std::string_view part) { return order.find(part); });
        for (const std::string_view part : parts) {
            if (part == "markers")
                add_markers(element, figure, node);
            else if (part == "fill" && element.paint(part) != "none" && may_enclose(paths))
                add_paint(element, "fill", {paths, rule}, node);
            else if (part == "stroke" && !is_one_of(element.paint(part), {"", "none"}) && !paths.empty())
                if (auto stroke = stroke_of(element, paths))
                    add_paint(element, "stroke", {paths, FillRule::NonZero, std::move(stroke)}, node);
        }
        return node;
    }

    void add_paint(const Element& element, const std::string& property, Shape shape, RenderNode& node) {
        Item item{std::move(shape)};
        std::string paint = element.paint(property).empty() ? "#000" : element.paint(property);
        if (const auto link = url_in(paint)) {
            const xmlNode* server = drawing_.reach(*link, property);
            if (server != nullptr && is_one_of(svg_name(server), {"linearGradient", "radialGradient", "pattern"})) {
                measure(item);
                node.children.push_back(painted(element, item.box, property == "fill" ? "stroke" : "fill"));
                return;
            }
            paint = lower_case(trimmed(paint.substr(paint.find(')') + 1)));
        }
        if (paint == "currentcolor")
            paint = element.inherited("color").empty() ? "#000" : element.inherited("color");
        const auto& colour =
            drawing_.validator.colour(paint == "none" || paint.starts_with("context-") ? "" : paint);
        item.opacity = colour ? colour->alpha * opacity_in(element.inherited(property + "-opacity")) : 0;
        if (item.opacity == 0)
            return;
        reading_.budget.add_objects(1);
        item.colour.rgb = colour->rgb;
        (node.children.empty() ? node : node.children.emplace_back()).items.push_back(std::move(item));
    }

    void add_markers(const Element& element, const Figure& figure, RenderNode& node) {
        const std::array markers{linked(element, "marker-start", "marker"), linked(element, "marker-mid", "marker"),
                                 linked(element, "marker-end", "marker")};
        if (std::ranges::count(markers, nullptr) == std::ssize(markers))
            return;
        const std::vector<Vertex> vertices = figure.vertices();
        for (size_t i = 0; i < vertices.size(); ++i)
            if (xmlNode* found = markers.at(i == 0 ? 0 : i + 1 < vertices.size() ? 1 : 2))
                node.children.push_back(marker(drawing_.definition(found, element), element, vertices[i], i == 0));
    }

    RenderNode marker(Element marker, const Element& user, const Vertex& vertex, bool is_first) {
        marker.context = &user;
        marker.space = user.space;
        const std::string& orient = marker.own("orient");
        const Point way = orient.starts_with("auto")
                              ? vertex.bisector() * (is_first && orient == "auto-start-reverse" ? -1 : 1)
                              : heading(angle_in(orient).value_or(0));
        const double scale = marker.own("markerUnits") == "userSpaceOnUse"
                                 ? 1
                                 : user.length(user.inherited("stroke-width")).value_or(1);
        const Box port{{0, 0}, marker.point("markerWidth", "markerHeight", {3, 3})};
        const Point anchor = marker.fitted_to(port).to_page(marker.point("refX", "refY"));
        const Affine placed = Affine::shift(anchor * -1)
                                  .then(Affine::scale(scale, scale))
                                  .then(Affine::turn(way))
                                  .then(Affine::shift(vertex.at));
        RenderNode node = viewport(marker, port, placed);
        node.opacity = opacity_in(marker.own("opacity"));
        return node;
    }

    /// What a property links to, if it is of this kind.
    xmlNode* linked(const Element& element, std::string_view property, std::string_view kind) const {
        const auto link = url_in(kind == "marker" ? element.inherited(property) : element.own(property));
        xmlNode* target = link ? drawing_.reach(*link, property) : nullptr;
        return target != nullptr && svg_name(target) == kind && drawing_.may_enter(target, element) ? target
                                                                                                    : nullptr;
    }

    RenderNode with_effects(RenderNode node, const Element& element) {
        add_clip(element, element, node);
        if (clipping_)
            return node;
        add_mask(element, element, node.box, node);
        node.opacity = opacity_in(element.own("opacity"));
        const Declaration* blend = element.find("mix-blend-mode");
        node.multiplies = blend != nullptr && blend->of_css && is_one_of(blend->value, {"multiply", "darken"});
        if (blend != nullptr && blend->of_css && !node.multiplies && blend->value != "normal")
            warn_of_blend_mode(reading_.report);
        if (element.has("clip") && element.own("clip") != "auto")
            drawn_without("its clip property", Level::Doubt, reading_.report);
        return node;
    }

    /// `owner` has the property: the clipped element, or a clipping path that is clipped itself.
    void add_clip(const Element& owner, const Element& clipped, RenderNode& node) {
        xmlNode* found = linked(owner, "clip-path", "clipPath");
        if (found == nullptr)
            return;
        Element path = drawing_.definition(found, owner);
        const Affine units = path.own("clipPathUnits") == "objectBoundingBox" ? onto(node.box) : Affine();
        path.space = clipped.space;
        const Affine inner = units.then(path.transform);
        const auto& [xx, yx, xy, yy, x0, y0] = inner.then(path.space.to_page);
        auto& shared = clips_[{found, {xx, yx, xy, yy, x0, y0, path.space.viewport.x, path.space.viewport.y}}];
        const bool before = std::exchange(clipping_, true);
        shared = shared ? shared : std::make_shared<RenderNode>(children(path, {inner, path.space.viewport}));
        clipping_ = before;
        node.clips.push_back(shared);
        add_clip(path, clipped, node);
    }

    void add_mask(const Element& owner, const Element& masked, const Box& box, RenderNode& node) {
        xmlNode* found = linked(owner, "mask", "mask");
        if (found == nullptr)
            return;
        Element mask = drawing_.definition(found, owner);
        mask.space = masked.space;
        const Affine units = mask.own("maskContentUnits") == "objectBoundingBox" ? onto(box) : Affine();
        node.mask = std::make_unique<RenderNode>(children(mask, {units, mask.space.viewport}));
        node.by_alpha = mask.own("mask-type") == "alpha";
        const bool fitted = mask.own("maskUnits") != "userSpaceOnUse";
        const Point whole = mask.space.viewport = fitted ? Point{1, 1} : mask.space.viewport;
        const Point corner = mask.point("x", "y", whole * -0.1);
        node.mask->clips.push_back(window({corner, corner + mask.point("width", "height", whole * 1.2)},
                                          (fitted ? onto(box) : Affine()).then(mask.space.to_page)));
        add_mask(mask, masked, box, *node.mask);
    }

    /// Has librsvg paint an element, but not its effects, its markers or the paint that is `left_out`. `box` is
    /// around it on the page, or empty if that is not known.
    RenderNode painted(Element element, const Box& box, const std::string& left_out) {
        std::erase_if(element.declarations, is_effect);
        for (const char* property : {"fill", "stroke", "marker-start", "marker-mid", "marker-end"})
            if (property == left_out || property[0] == 'm' || clipping_)
                element.set(property, clipping_ && property[0] == 'f' ? "#000" : "none");
        return inset(markup_of({element}, drawing_), box, element.space);
    }

    RenderNode inset(const Markup& markup, Box box, const Space& space) {
        box = box.empty() ? inked_box(markup) : box;
        RenderNode node{.box = space.to_page.inverse()(box)};
        // The inset's edge must not touch what is on it. Cairo also loses the parts of a pattern's first tile that
        // miss the surface, and editors put that tile on the page or near it.
        Box area = box.grown(1);
        if (contains(markup.xml, "<pattern"))
            area.add(pages_.grown(nearby_mm));
        if (!box.empty())
            node.inset = insets.add(markup, area, false);
        return node;
    }

    /// A filter may paint anywhere on the pages, and a little around its shapes. Each pixel of that costs memory.
    RenderNode filtered(const Element& element) {
        constexpr double blur_mm = 10;
        const Markup markup = markup_of({element}, drawing_);
        const Box inked = inked_box(markup);
        Box area = inked.grown(blur_mm).common(pages_.grown(nearby_mm));
        area.add(pages_.grown(blur_mm));
        return {.inset = insets.add(markup, area, true), .box = element.space.to_page.inverse()(inked)};
    }

    Drawing& drawing_;
    const Reading& reading_;
    Box pages_;
    /// Some programs give the same clip to each of thousands of shapes.
    std::map<std::pair<const xmlNode*, std::array<double, 8>>, std::shared_ptr<RenderNode>> clips_;
    bool clipping_ = false; ///< Within a clipping path, only the shapes' areas count.
};

} // namespace

std::vector<Item> walk(Drawing& drawing, const Box& pages) {
    Walker walker(drawing, pages);
    const Element root = drawing.root();
    RenderNode tree = root.own("display") != "none" ? walker.draw(root) : RenderNode();
    std::set<std::string> layers;
    for (const xmlNode* element : elements_of(root.element))
        if (const std::string name = layer_name(element); !name.empty())
            layers.insert(name);
    check_layer_names({layers.begin(), layers.end()}, drawing.reading);
    std::vector<Item> items;
    const auto flatten = [&](const InsetReader& read) { items = items_of(std::move(tree), read); };
    if (const std::string pdf = walker.insets.finish(); pdf.empty())
        flatten(nullptr);
    else
        read_insets(pdf, drawing.reading, flatten);
    return items;
}

} // namespace burin::svg
