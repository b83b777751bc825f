#include "rasterizer/readers/svg/stand_ins.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/strokes.h"
#include "rasterizer/readers/svg/values.h"

namespace burin::svg {
namespace {

/// Quarters, which neither an author nor a deferred stroke has.
constexpr double first_frame = 90000.25;

bool is_unset(const std::string& value) {
    return value.empty() || value == "none";
}

bool shows_fully(const Style& style) {
    return style.own("display") != "none" && style.inherited("visibility") != "hidden" &&
           (style.own("opacity").empty() || parse_number(style.own("opacity")) == 1);
}

bool is_outline(const Style& style) {
    const std::string& stroke = style.inherited("stroke");
    return (style.inherited("fill") == "none" || svg_name(style.element) == "line") && !is_unset(stroke) &&
           !url_in(stroke) && !stroke.starts_with("context-") && shows_fully(style) &&
           std::ranges::all_of(std::array{"marker", "marker-start", "marker-mid", "marker-end"},
                               [&](const char* name) { return is_unset(style.inherited(name)); });
}

/// All of an element that has a bearing on how it is painted.
std::string paint_of(const xmlNode* element) {
    std::string all = svg_name(element) == "line" ? "line" : "";
    for (const xmlAttr* each = element->properties; each != nullptr; each = each->next)
        if (const std::string_view name = view(each->name); name != "id" && !is_form(name) && each->ns == nullptr)
            all.append(1, '\0').append(name).append("=").append(
                each->children != nullptr ? view(each->children->content) : "");
    return all;
}

} // namespace

StandIns::StandIns(xmlNode* root, const StyleSheets& sheets, double dpi) : sheets_(sheets), dpi_(dpi) {
    for (const xmlNode* element : elements_of(root))
        if (svg_name(element) == "use")
            reused_.insert(link_of(element));
    // Otherwise an element may be painted in more ways than its attributes and its parents show.
    if (sheets.go_by_class())
        look_within(sheets.style_of(root, nullptr));
}

bool StandIns::is_reused(const xmlNode* element) const {
    return !reused_.empty() && reused_.contains("#" + attribute(element, "id"));
}

StandIns::~StandIns() {
    for (const Row& row : rows_) {
        for (xmlNode* element : row.elements)
            xmlAddPrevSibling(row.frame, element);
        xmlUnlinkNode(row.frame);
        xmlFreeNode(row.frame);
    }
}

void StandIns::look_within(const Style& container) {
    if (!shows_fully(container) || is_reused(container.element)) {
        after_fill_ = true;
        return;
    }
    Row row;
    std::string paint;
    for (xmlNode* child : children_of(container.element)) {
        const std::string_view name = svg_name(child);
        std::string its_paint = paint_of(child);
        std::optional<Figure> figure = is_reused(child) ? std::nullopt : figure_of(child);
        if (!figure || its_paint != paint)
            replace(std::exchange(row, {}), container);
        paint = std::move(its_paint);
        if (name == "g" || name == "a" || name == "svg") {
            look_within(sheets_.style_of(child, &container));
        } else if (figure) {
            row.elements.push_back(child);
            row.figures.push_back(std::move(*figure));
        } else {
            after_fill_ = true;
        }
    }
    replace(std::move(row), container);
}

void StandIns::replace(Row row, const Style& container) {
    constexpr size_t least_points = 100;
    if (row.elements.empty())
        return;
    const Style style = sheets_.style_of(row.elements[0], &container);
    const std::string& given_width = style.inherited("stroke-width");
    const auto px = given_width.empty() ? 1 : length_in(given_width).value_or(Length()).px(dpi_);
    // An outline is known as the edge of the fill before it by having the very same points.
    if (const bool outline = is_outline(style); std::exchange(after_fill_, !outline) && outline) {
        row.elements.erase(row.elements.begin());
        row.figures.erase(row.figures.begin());
    }
    size_t points = 0;
    for (const Figure& figure : row.figures) {
        points += figure.points.size();
        row.box.add(bounds(figure.points));
    }
    if (after_fill_ || points < least_points || !px || *px <= 0)
        return;
    row.width = *px;
    row.join = join_of(style);
    row.mitre_limit = mitre_limit_of(style);
    row.box = row.box.grown(std::min(row.mitre_limit, 100.0) * *px + (row.box.width() + row.box.height()) / 100);
    if (!std::isfinite(row.box.area()))
        return;

    row.frame = xmlAddPrevSibling(row.elements[0], xmlDocCopyNode(row.elements[0], row.elements[0]->doc, 2));
    xmlNodeSetName(row.frame, xml("path"));
    set_attribute(
        row.frame, "d",
        fmt::format("M{} {}H{}V{}H{}", row.box.min.x, row.box.min.y, row.box.max.x, row.box.max.y, row.box.min.x));
    const Style of_frame(row.frame, nullptr, {});
    of_frame.force("fill", "none");
    of_frame.force("stroke-linejoin", "round");
    of_frame.force("stroke-miterlimit", decimal(first_frame + static_cast<double>(rows_.size()), 2));
    for (xmlNode* element : row.elements)
        xmlUnlinkNode(element);
    rows_.push_back(std::move(row));
}

bool StandIns::expand(const Item& frame, const Row& row, const Box& canvas, const Reading& reading,
                      std::vector<Item>& items) {
    const Shape& shape = *frame.shape();
    if (shape.paths.size() != 1 || shape.paths[0].size() != 4 || !canvas.contains(bounds(shape.paths)))
        return false;
    const Path& corners = shape.paths[0];
    const Point across = (corners[1] - corners[0]) * (1 / row.box.width());
    const Point down = (corners[3] - corners[0]) * (1 / row.box.height());
    const Affine to_page =
        Affine::shift(row.box.min * -1).then({across.x, across.y, down.x, down.y, corners[0].x, corners[0].y});
    // Cairo's coordinates wrap around a few km away, which the stroke's own scale gives away.
    const double scale = shape.stroke->pen.determinant() * std::pow(shape.stroke->width / row.width, 2);
    if (!(std::abs(scale / to_page.determinant() - 1) < 0.1))
        return false;
    Item model = frame;
    auto& blank = std::get<Shape>(model.content);
    blank.paths.clear();
    blank.stroke->join = row.join;
    blank.stroke->mitre_limit = row.mitre_limit;
    for (const Figure& figure : row.figures) {
        Item item = model;
        reading.budget.add_objects(1);
        for (const Path& path :
             std::get<Shape>(item.content).paths = figure.flattened(to_page, reading.curve_tolerance()))
            reading.budget.add_points(static_cast<double>(path.size()));
        measure(item);
        if (!item.box.empty())
            items.push_back(std::move(item));
    }
    return true;
}

bool StandIns::fill_in(Scene& scene, const Reading& reading) const {
    const auto row_of = [&](const Item& item) -> const Row* {
        const double number = item.is_stroke() ? item.shape()->stroke->mitre_limit - first_frame : -1;
        const bool known =
            number >= 0 && number == std::floor(number) && number < static_cast<double>(rows_.size());
        return known ? &rows_[static_cast<size_t>(number)] : nullptr;
    };
    std::vector<Item> items;
    size_t found = 0;
    for (Item& item : scene.items) {
        if (const Row* row = row_of(item); row == nullptr)
            items.push_back(std::move(item));
        else if (row == rows_.data() + found && expand(item, *row, scene.page.box, reading, items))
            ++found;
        else
            return false;
    }
    scene.items = std::move(items);
    // Cairo leaves out a frame that it takes to be out of sight, which one stray point can bring about.
    return found == rows_.size();
}

} // namespace burin::svg
