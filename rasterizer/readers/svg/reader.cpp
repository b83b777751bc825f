#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/layers.h"
#include "rasterizer/readers/svg/inspection.h"
#include "rasterizer/readers/svg/librsvg.h"
#include "rasterizer/readers/svg/size.h"
#include "rasterizer/readers/svg/stand_ins.h"
#include "rasterizer/readers/viewer.h"

namespace burin {
namespace svg {
namespace {

/// Cairo leaves out whatever misses its surface, and nothing later could tell. So the document is drawn within a
/// larger one, and its pages are cut out of that afterwards.
class Canvas {
public:
    Canvas(xmlNode* root, const Sizing& sizing, const Box& pages, bool filled) : root_(root), dpi_(sizing.dpi) {
        constexpr double all_round_mm = 50'000;
        cover(pages.grown(all_round_mm / mm_per_px()));
        if (!filled)
            return;
        // Masks and filters cost memory and time for every pixel of the canvas, and are as fine as its pixels.
        constexpr double nearby_mm = 3000;
        constexpr double most_pixels = 4e6;
        constexpr double most_zoom = 4;
        cover(pages.grown(nearby_mm / mm_per_px()));
        Box needed = Affine::shift(area_.min)(
            inked_box(drawing("<style>*{filter:none !important;mask:none !important;opacity:1 "
                              "!important;clip-path:none !important;mix-blend-mode:normal !important}</style>")));
        constexpr double blur_mm = 10;
        needed = needed.grown(blur_mm / mm_per_px());
        needed.add(pages);
        cover(needed);
        zoom_ = std::clamp(std::floor(std::sqrt(most_pixels / area_.area()) / points_per_px()), 1.0, most_zoom);
    }

    std::string pdf() const { return as_pdf(drawing(), points_per_px() * zoom_); }
    Scene read(const Reading& reading) const { return read_lone_page(pdf(), 1 / zoom_, reading); }
    /// From the document's px to the scene's mm.
    Affine to_scene() const { return Affine::shift(area_.min * -1).then(Affine::scale(mm_per_px(), mm_per_px())); }

private:
    double mm_per_px() const { return mm_per_inch / dpi_; }
    double points_per_px() const { return Points::per_inch / dpi_; }

    /// In whole points, so that the margin does not change how cairo rounds.
    void cover(const Box& area) {
        const Box points = Affine::scale(points_per_px(), points_per_px())(area);
        area_ = {Point{std::floor(points.min.x), std::floor(points.min.y)} * (1 / points_per_px()),
                 Point{std::ceil(points.max.x), std::ceil(points.max.y)} * (1 / points_per_px())};
    }

    Drawing drawing(std::string_view rules = "") const {
        // librsvg keeps lengths as single floats, so it is the transform that carries the margin.
        // The wrapping must not take on what the document's rules give to every svg element. An `a` is the
        // container that rules are least likely to name.
        constexpr std::string_view neutral =
            "opacity:1 !important;filter:none !important;mask:none !important;display:inline !important;"
            "width:100% !important;height:100% !important";
        const Point size = area_.max - area_.min;
        return {fmt::format(
                    R"(<svg xmlns="http://www.w3.org/2000/svg" style="{}">{}<a transform="{}">{}</a></svg>)",
                    neutral, rules, fmt::format("translate({} {})", -area_.min.x, -area_.min.y), serialised(root_)),
                size, dpi_};
    }

    xmlNode* root_;
    double dpi_;
    Box area_; ///< In px.
    double zoom_ = 1;
};

/// Makes the root fit to stand within the canvas.
void nest(const Style& root, Point size) {
    for (const auto& [name, side] : {std::pair{"width", size.x}, {"height", size.y}}) {
        set_attribute(root.element, name, decimal(side, 8));
        root.force(name, decimal(side, 8) + "px");
    }
    for (const char* name : {"x", "y"})
        xmlUnsetProp(root.element, xml(name));
    root.force("overflow", "visible");
}

/// What lies on a page, and what lies on none, so that its loss is reported.
std::vector<Item> items_for(const std::vector<Item>& items, const Box& page, const std::vector<Box>& pages,
                            bool with_strays) {
    std::vector<Item> kept;
    for (const Item& item : items) {
        const auto* group = std::get_if<Group>(&item.content);
        if (group != nullptr && !group->gradient) {
            kept.push_back(item);
            kept.back().content = Group{items_for(group->items, page, pages, with_strays)};
            measure(kept.back());
        } else if (item.box.meets(page) || (with_strays && std::ranges::none_of(pages, [&](const Box& other) {
                                                return item.box.meets(other);
                                            }))) {
            kept.push_back(item);
        }
    }
    return kept;
}

void assign_svg_layers(Scene& scene, const Inspection& inspection, const Reading& reading,
                       const std::function<Scene(const Reading&)>& read) {
    std::vector<std::string> names;
    for (const auto& [name, group] : inspection.layers)
        names.push_back(name);
    assign_layers(scene, names, reading, [&](const std::string& hidden, const Reading& again) {
        std::vector<std::pair<xmlNode*, std::string>> styles;
        for (const auto& [name, group] : inspection.layers) {
            if (same_ignoring_case(name, hidden)) {
                styles.emplace_back(group, attribute(group, "style"));
                Style(group, nullptr, {}).force("display", "none");
            }
        }
        Scene without = read(again);
        for (const auto& [group, style] : styles)
            set_attribute(group, "style", style);
        return without;
    });
}

void name_linked_sheets(const xmlDoc& document, Report& report) {
    for (const xmlNode* node = document.children; node != nullptr; node = node->next)
        if (node->type == XML_PI_NODE && view(node->name) == "xml-stylesheet")
            report.doubt("linked-file"_code, "Left out: the linked style sheet {}. Put its rules in the SVG file.",
                         in_quotes(view(node->content)));
}

std::string title_of(xmlNode* root) {
    for (xmlNode* child : children_of(root))
        if (svg_name(child) == "title")
            return std::string(trimmed(text_of(child)));
    return "";
}

} // namespace
} // namespace svg

Source read_svg(std::string_view bytes, const Reading& reading) {
    using namespace svg;
    const XmlDocument document = parse_xml(bytes, reading.report);
    xmlNode* root = xmlDocGetRootElement(document.get());
    if (root == nullptr || svg_name(root) != "svg")
        throw Error("unknown-format"_code,
                    "The file is XML or HTML, but not SVG. Export the drawing as SVG or PDF.");
    name_linked_sheets(*document, reading.report);
    const std::vector<xmlNode*> elements = elements_of(root);
    const StyleSheets sheets(elements, reading.report);
    const Style root_style = sheets.style_of(root, nullptr);
    const Sizing sizing = size_of(root_style, elements, reading.settings.read);
    const Point size = sizing.size.value_or(sizing.viewport);
    std::vector<Box> pages = sizing.pages.empty() ? std::vector{Box{{0, 0}, size}} : sizing.pages;
    Box all_pages;
    for (const Box& page : pages)
        all_pages.add(page);
    constexpr double longest_side = 100'000;
    if (std::max({all_pages.max.x, all_pages.max.y, -all_pages.min.x, -all_pages.min.y}) / sizing.dpi *
            mm_per_inch >
        longest_side)
        throw Error("over-limit"_code, "The SVG page is more than 100 m long. Check its width, height and units.");
    const std::vector<int> chosen = reading.chosen_pages(static_cast<int>(pages.size()));

    nest(root_style, size);
    const Inspection inspection = inspect(elements, sheets, sizing.viewport, sizing.dpi, reading);
    const Canvas canvas(root, sizing, all_pages, inspection.fills_surface);
    bool briefly = !inspection.fills_surface;
    const auto read = [&](const Reading& each) {
        Scene scene;
        if (briefly) {
            const StandIns stand_ins(root, sheets, sizing.dpi);
            scene = canvas.read(each);
            briefly = stand_ins.fill_in(scene, each);
        }
        if (!briefly)
            scene = canvas.read(each);
        inspection.strokes.finish(scene.items);
        return scene;
    };
    Scene whole = read(reading);
    assign_svg_layers(whole, inspection, reading, read);
    const int pixels = reading.settings.read.original_pixels;
    const std::string pdf = pixels > 0 ? canvas.pdf() : "";

    const Box surface = whole.page.box;
    std::ranges::transform(pages, pages.begin(), canvas.to_scene());
    if (!sizing.size) {
        // A file that gives no size reaches from its origin to the far side of what it draws.
        pages[0].max = pages[0].min + Point{1, 1};
        for (const Item& item : whole.items)
            pages[0].add(item.box);
    }
    Source source{{"SVG", static_cast<int>(pages.size()), title_of(root), sizing.creator}};
    for (const int number : chosen) {
        const Box& page = pages[number - 1];
        Scene& scene =
            source.scenes.emplace_back(Scene{{number, page, sizing.size ? PageKind::Stated : PageKind::None}});
        scene.items = pages.size() == 1 ? std::exchange(whole.items, {})
                                        : items_for(whole.items, page, pages, number == chosen[0]);
        if (pixels > 0)
            scene.page.original =
                Viewer(pdf).picture(1, pixels, Affine::scale(1 / surface.width(), 1 / surface.height())(page));
    }
    if (!reading.settings.read.svg_dpi)
        judge_px(sizing, source.scenes[0], reading.report);
    return source;
}

} // namespace burin
