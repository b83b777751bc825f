#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/svg/markup.h"
#include "rasterizer/readers/svg/walker.h"
#include "rasterizer/readers/viewer.h"

namespace burin {
namespace svg {
namespace {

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

/// In mm.
std::vector<Box> pages_of(const Sizing& sizing) {
    std::vector<Box> pages =
        sizing.pages.empty() ? std::vector{Box{{0, 0}, sizing.size.value_or(sizing.viewport)}} : sizing.pages;
    constexpr double longest_side = 100'000;
    for (Box& page : pages) {
        page = Affine::scale(mm_per_inch / sizing.dpi, mm_per_inch / sizing.dpi)(page);
        if (std::max({page.max.x, page.max.y, -page.min.x, -page.min.y}) > longest_side)
            throw Error("over-limit"_code,
                        "The SVG page is more than 100 m long. Check its width, height and units.");
    }
    return pages;
}

/// librsvg paints the whole of each page, so that its picture is a witness of the walk.
void add_originals(std::vector<Scene>& scenes, Drawing& drawing, int pixels) {
    const Markup markup = markup_of({drawing.root()}, drawing);
    for (Scene& scene : scenes) {
        InsetPdf pdf;
        pdf.add(markup, scene.page.box, true);
        const std::string bytes = pdf.finish();
        scene.page.original = Viewer(bytes).picture(1, pixels);
    }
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
    const Sizing sizing = size_of(sheets.style_of(root, nullptr), elements, reading.settings.read);
    std::vector<Box> pages = pages_of(sizing);
    const std::vector<int> chosen = reading.chosen_pages(static_cast<int>(pages.size()));
    Box all_pages;
    for (const Box& page : pages)
        all_pages.add(page);

    Drawing drawing(elements, sheets, sizing, reading);
    std::vector<Item> items = walk(drawing, all_pages);
    if (!sizing.size) {
        // A file that gives no size reaches from its origin to the far side of what it draws.
        pages[0].max = pages[0].min + Point{1, 1};
        for (const Item& item : items)
            pages[0].add(item.box);
    }
    Source source{{"SVG", static_cast<int>(pages.size()), title_of(root), sizing.creator}};
    for (const int number : chosen) {
        const Box& page = pages[number - 1];
        source.scenes.push_back(
            {{number, page, sizing.size ? PageKind::Stated : PageKind::None},
             pages.size() == 1 ? std::exchange(items, {}) : items_for(items, page, pages, number == chosen[0])});
    }
    if (const int pixels = reading.settings.read.original_pixels; pixels > 0) {
        Budget apart;
        Report unheard;
        const Reading again{reading.settings, apart, unheard};
        Drawing shown(elements, sheets, sizing, again);
        add_originals(source.scenes, shown, pixels);
    }
    if (!reading.settings.read.svg_dpi)
        judge_px(sizing, source.scenes[0], reading.report);
    return source;
}

} // namespace burin
