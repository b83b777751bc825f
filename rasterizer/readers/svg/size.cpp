#include "rasterizer/readers/svg/size.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/round_numbers.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

constexpr double standard_dpi = 96;
constexpr double old_inkscape_dpi = 90;

void identify_producer(xmlNode* root, Sizing& sizing) {
    const auto found = [&](double dpi, std::string creator, std::string reason) {
        sizing.dpi = dpi;
        sizing.creator = std::move(creator);
        sizing.reason = std::move(reason);
    };
    found(standard_dpi, "", "the SVG standard says");
    for (xmlNode* child : children_of(root))
        if (svg_name(child) == "title" && text_of(child) == "OpenSCAD Model")
            found(mm_per_inch, "OpenSCAD", "OpenSCAD means mm");
    // Where it gives a unit, its px are the standard's.
    if (length_in(attribute(root, "width")).value_or(Length()).physical())
        found(standard_dpi, sizing.creator, "the SVG standard says");
    for (const xmlNode* first : {root->doc->children, root->children})
        for (const xmlNode* node = first; node != nullptr; node = node->next)
            if (node->type == XML_COMMENT_NODE && contains(view(node->content), "Illustrator"))
                found(Points::per_inch, "Adobe Illustrator", "Illustrator uses");
    if (const std::string version = inkscape_attribute(root, "version"); !version.empty()) {
        const bool old = version.starts_with("0.") && parse_integer(version.substr(2, 2)).value_or(99) < 92;
        found(old ? old_inkscape_dpi : standard_dpi, "Inkscape " + split(version, ' ')[0],
              old ? "Inkscape before 0.92 uses" : "Inkscape uses");
    }
}

/// The names that Illustrator makes up, which outlast its comment.
bool has_illustrator_names(const std::vector<xmlNode*>& elements) {
    return std::ranges::any_of(elements,
                               [](const xmlNode* element) {
                                   const std::string kind = attribute(element, "class");
                                   return kind == "st0" || kind == "cls-1" ||
                                          !attribute(element, "data-name").empty();
                               }) ||
           attribute(elements[0], "id") == "Layer_1";
}

std::optional<Length> side_of(const Style& root, const char* name) {
    const Declaration* given = root.find(name);
    std::string text = given != nullptr ? lower_case(given->value) : "";
    // A style that sizes the drawing by its window says nothing of the drawing.
    if (given != nullptr && given->of_css && (text.ends_with('%') || !length_in(text) || !length_in(text)->px(1)))
        text = lower_case(trimmed(attribute(root.element, name)));
    if (text.empty() || text == "auto" || text.ends_with('%'))
        return std::nullopt;
    auto length = length_in(text);
    if (!length || !(length->px(1) > 0))
        throw Error("damaged"_code,
                    "The SVG file's {} is {}, which is no true size. Give it in mm, such as 100mm or 12.5mm.", name,
                    in_quotes(text));
    return length;
}

std::optional<Point> view_box_size(const Style& root) {
    const std::string& given = root.own("viewBox");
    if (given.empty())
        return std::nullopt;
    const std::vector<double> numbers = numbers_in(given).value_or(std::vector<double>());
    if (numbers.size() != 4 || !(numbers[2] > 0) || !(numbers[3] > 0))
        throw Error("damaged"_code,
                    "The SVG file's viewBox is {}. It must be four numbers, with a point for decimals.",
                    in_quotes(given));
    return Point{numbers[2], numbers[3]};
}

std::vector<Box> inkscape_pages(const std::vector<xmlNode*>& elements, double px_per_unit) {
    std::vector<Box> pages;
    for (const xmlNode* element : elements) {
        if (view(element->name) != "page" || view(element->parent->name) != "namedview")
            continue;
        const auto px = [&](const char* name) {
            return parse_number(attribute(element, name)).value_or(0) * px_per_unit;
        };
        if (const Point corner{px("x"), px("y")}; px("width") > 0 && px("height") > 0)
            pages.push_back({corner, corner + Point{px("width"), px("height")}});
    }
    return pages.size() > 1 ? pages : std::vector<Box>();
}

/// How strongly the drawing's measures, which are `scale` times their size in the scene, look chosen by a person.
int roundness(const Scene& scene, bool of_page, double scale) {
    constexpr int of_a_width = 3;
    const Point page = (scene.page.box.max - scene.page.box.min) * scale;
    const auto width = commonest_width(scene);
    return (of_page ? roundness_of_sheet(page) : 0) + (width && is_round_in_mm(*width * scale) ? of_a_width : 0);
}

} // namespace

Sizing size_of(const Style& root, const std::vector<xmlNode*>& elements, const ReadSettings& settings) {
    Sizing sizing;
    identify_producer(root.element, sizing);
    sizing.dpi = settings.svg_dpi.value_or(sizing.dpi);
    const auto width = side_of(root, "width");
    const auto height = side_of(root, "height");
    const auto box = view_box_size(root);
    const auto px = [&](const std::optional<Length>& side) {
        return side.value_or(Length()).px(sizing.dpi).value_or(0);
    };
    if (width && height)
        sizing.size = Point{px(width), px(height)};
    else if (box)
        sizing.size = *box * (width ? px(width) / box->x : height ? px(height) / box->y : 1);
    constexpr Point roomy{1000, 1000};
    sizing.viewport = box.value_or(sizing.size.value_or(roomy));
    sizing.page_in_px = !(width || height) || (width && !width->physical()) || (height && !height->physical());
    sizing.drawing_in_px = sizing.page_in_px || !box;
    sizing.like_illustrator = sizing.drawing_in_px && sizing.creator.empty() && has_illustrator_names(elements);
    if (sizing.size)
        sizing.pages = inkscape_pages(
            elements, std::min(sizing.size->x / sizing.viewport.x, sizing.size->y / sizing.viewport.y));
    return sizing;
}

void judge_px(const Sizing& sizing, const Scene& scene, Report& report) {
    if (!sizing.drawing_in_px)
        return;
    constexpr int clear_lead = 2;
    const bool of_page = sizing.page_in_px && sizing.size;
    int best = roundness(scene, of_page, 1) + (sizing.creator.empty() ? 0 : clear_lead) + clear_lead - 1;
    std::optional<double> likelier;
    for (const double dpi : {Points::per_inch, old_inkscape_dpi, standard_dpi, mm_per_inch}) {
        const double scale = sizing.dpi / dpi;
        // Whole px are whole mm, so only a standard sheet speaks for that reading.
        const int score =
            dpi == mm_per_inch
                ? (of_page && is_standard_sheet((scene.page.box.max - scene.page.box.min) * scale) ? clear_lead + 1
                                                                                                   : 0)
                : roundness(scene, of_page, scale) +
                      (sizing.like_illustrator && dpi == Points::per_inch ? clear_lead : 0);
        if (dpi != sizing.dpi && score > best) {
            best = score;
            likelier = dpi;
        }
    }
    Box drawn;
    for (const Item& item : scene.items)
        drawn.add(item.shape() != nullptr ? bounds(item.shape()->paths).common(item.box) : item.box);
    if (drawn.empty())
        return;
    const auto size_at = [&](double dpi) {
        return spoken_size(drawn.width() * sizing.dpi / dpi, drawn.height() * sizing.dpi / dpi);
    };
    const std::string assumed =
        fmt::format("The SVG file measures in px. {} px to the inch is assumed, as {}, which makes the drawing {}",
                    sizing.dpi, sizing.reason, size_at(sizing.dpi));
    if (likelier)
        report.doubt("px-in-question"_code, {{"SvgDPI", decimal(*likelier)}},
                     "{}. Its {} SvgDPI={} better, which makes it {}.", assumed,
                     sizing.like_illustrator ? "names and measures suit" : "page and lines suit", *likelier,
                     size_at(*likelier));
    else
        report.note("px-assumed"_code, "{}; set SvgDPI to change that.", assumed);
}

} // namespace burin::svg
