#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/encodings.h"
#include "rasterizer/readers/dxf/findings.h"
#include "rasterizer/readers/dxf/shapes.h"
#include "rasterizer/readers/dxf/text.h"
#include "rasterizer/readers/dxf/units.h"
#include "rasterizer/readers/fonts.h"
#include "rasterizer/readers/layers.h"
#include "rasterizer/readers/printouts/headers.h"
#include "rasterizer/separation/colours.h"

#include <numeric>

namespace burin {
namespace dxf {
namespace {

/// What an entity takes from the INSERT that places it.
struct Surroundings {
    Space space;
    const Layer* layer = nullptr; ///< For entities on layer 0.
    Rgb colour;
    std::string line_type;
    std::optional<Pen> pen; ///< Of the nearest enclosing layer that the user has given one.
    size_t depth = 0;
};

bool is_on_paper(const Record& entity) {
    return entity.integer(67) != 0;
}

/// Draws entities, and the blocks that they insert, as items of a scene.
class Drawer {
public:
    Drawer(Tables& tables, const Reading& reading)
        : tables_(tables), reading_(reading), dash_scale_(tables.variable("$LTSCALE").number(40, 1)) {}

    /// `on_paper` chooses between the model and the layout, which share a section.
    void draw_all(std::span<const Record> entities, const Surroundings& outer, std::optional<bool> on_paper = {}) {
        for (auto entity = entities.begin(); entity != entities.end();) {
            const auto end = std::find_if(entity + 1, entities.end(), [](const Record& next) {
                return next.type != "VERTEX" && next.type != "ATTRIB";
            });
            if (!on_paper || is_on_paper(*entity) == *on_paper)
                draw(*entity, {entity + 1, end}, outer);
            else if (!*on_paper && entity->type != "VIEWPORT" && entity->type != "SEQEND")
                ++findings.on_paper;
            entity = end;
        }
    }

    std::vector<Item> items;
    Findings findings;

private:
    Surroundings style_of(const Record& entity, const Surroundings& outer) {
        Surroundings own = outer;
        if (const Layer& layer = tables_.layer(entity.text(8)); layer.name != "0" || outer.layer == nullptr)
            own.layer = &layer;
        const int index = entity.integer(62, by_layer);
        if (entity.find(420) != nullptr || (index != by_block && index != by_layer))
            own.colour = colour_of(entity);
        else if (index == by_layer)
            own.colour = own.layer->colour;
        if (const std::string type = lower_case(trimmed(entity.text(6))); type != "byblock")
            own.line_type = type.empty() || type == "bylayer" ? own.layer->line_type : type;
        if (const auto pen = layer_pen(own.layer->name, reading_.settings))
            own.pen = pen;
        return own;
    }

    void draw(const Record& entity, std::span<const Record> followers, const Surroundings& outer) {
        const std::string_view type = entity.type;
        if (outer.depth > 0)
            reading_.budget.add_objects(1 + static_cast<double>(followers.size() + entity.tags.size()) / 100);
        if (type == "SEQEND" || type == "VIEWPORT" || entity.integer(60) != 0)
            return;
        const Surroundings own = style_of(entity, outer);
        if (own.layer->frozen || (own.layer->off && type != "INSERT")) {
            findings.hidden_layers.insert(own.layer->name);
        } else if (type == "INSERT") {
            insert(entity, own);
            for (const Record& attribute : followers)
                draw(attribute, {}, {outer.space, own.layer, own.colour, own.line_type, own.pen, outer.depth});
        } else if (type == "TEXT" || type == "MTEXT" || type == "ATTRIB" || type == "ATTDEF") {
            write(entity, own);
        } else if (auto figure =
                       figure_of(entity, followers, own.space, reading_.curve_tolerance(), reading_.budget)) {
            add_figure(std::move(*figure), entity, own);
        } else {
            ++findings.left_out[type == "POLYLINE" ? "MESH" : std::string(type)];
        }
    }

    void insert(const Record& entity, Surroundings inner) {
        constexpr unsigned is_external = 4;
        const Block* block = tables_.block(entity.text(2));
        if (block == nullptr)
            fail_damaged(fmt::format("it inserts the block {}, which it does not have", in_quotes(entity.text(2))));
        if ((static_cast<unsigned>(block->head->integer(70)) & is_external) != 0)
            findings.linked_files.insert(tables_.decoded(block->head->text(block->head->text(1).empty() ? 2 : 1)));
        Budget::check_nesting(++inner.depth);
        findings.layers.try_emplace(inner.layer->name);
        const Point way = heading(entity.number(50));
        const Space turned = inner.space.plane_of(entity, 0).holding(
            {{way.x, way.y, 0}, {-way.y, way.x, 0}, {0, 0, 1}, vector_of(entity, 10)});
        const Space scaled{
            {entity.number(41, 1), 0, 0}, {0, entity.number(42, 1), 0}, {0, 0, entity.number(43, 1)}};
        // An array without spacing shows one copy.
        const int columns = entity.number(44) != 0 ? std::max(1, entity.integer(70)) : 1;
        const int rows = entity.number(45) != 0 ? std::max(1, entity.integer(71)) : 1;
        reading_.budget.add_objects(1.0 * columns * rows - 1);
        for (int row = 0; row < rows; ++row) {
            for (int column = 0; column < columns; ++column) {
                inner.space = turned.moved({column * entity.number(44), row * entity.number(45), 0})
                                  .holding(scaled)
                                  .moved(vector_of(*block->head, 10) * -1);
                draw_all(block->entities, inner);
            }
        }
    }

    void write(const Record& entity, const Surroundings& own) {
        constexpr unsigned invisible = 1;
        constexpr unsigned constant = 2;
        const auto flags = static_cast<unsigned>(entity.type.starts_with("ATT") ? entity.integer(70) : 0);
        // A definition is only a blank for the ATTRIB of each INSERT, unless it is constant.
        if ((flags & invisible) != 0 || (entity.type == "ATTDEF" && (flags & constant) == 0))
            return;
        const std::string words = words_of(entity, tables_);
        if (trimmed(words).empty() || drops_licence_stamp(words, reading_))
            return;
        check_glyphs(words);
        const std::string font = tables_.font(entity.text(7));
        const bool available = font_available(font);
        if (!available)
            warn_of_missing_font(font, reading_.report);
        const std::string family = available ? font : "sans-serif";
        Typeface& face = faces_.try_emplace(family, family).first->second;
        for (Paths& letter : typeset(entity, words, own.space, face, reading_.budget))
            add({std::move(letter), FillRule::NonZero, {}, true}, own);
    }

    void add_figure(Figure figure, const Record& entity, const Surroundings& own) {
        constexpr double flat_enough = 0.5;
        findings.leaning += figure.depth > flat_enough ? 1 : 0;
        if (length(figure.paths) == 0)
            return;
        if (figure.filled) {
            add({std::move(figure.paths), FillRule::EvenOdd}, own);
            return;
        }
        // A stroke of no width is cut whatever CutWidth is.
        Stroke stroke{.dashes = tables_.dashes(own.line_type)};
        for (double& dash : stroke.dashes)
            dash *= std::abs(dash_scale_ * entity.number(48, 1)) * own.space.scale();
        // CAD shows a line as solid if its pattern is too fine to see, or too long for it.
        constexpr double finest_pattern = 0.5;
        const double period = std::accumulate(stroke.dashes.begin(), stroke.dashes.end(), 0.0);
        if (!(period >= finest_pattern && period <= length(figure.paths)))
            stroke.dashes.clear();
        Findings::Lines& lines = findings.layers[own.layer->name];
        ++lines.count;
        lines.dashed += stroke.dashes.empty() ? 0 : 1;
        add({std::move(figure.paths), FillRule::NonZero, std::move(stroke)}, own);
    }

    void add(Shape shape, const Surroundings& own) {
        check_reach(shape.paths);
        // CAD has no order of painting to speak of, so a fill hides no line.
        Item item{.content = std::move(shape), .colour = {own.colour}, .multiplies = true, .layer_pen = own.pen};
        ++findings.layers[own.layer->name].pens[own.pen.value_or(ink_for(item.colour, reading_.settings.pens).pen)];
        measure(item);
        items.push_back(std::move(item));
    }

    Tables& tables_;
    const Reading& reading_;
    double dash_scale_;
    std::map<std::string, Typeface> faces_;
};

/// Notepad saves "Unicode" so.
std::optional<std::string> from_utf16(std::string_view bytes) {
    return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ? in_utf8(bytes, "UTF-16") : std::nullopt;
}

} // namespace
} // namespace dxf

bool is_dxf(std::string_view bytes) {
    constexpr size_t enough = 4096;
    const auto narrowed = dxf::from_utf16(bytes.substr(0, enough));
    return dxf::looks_like_dxf(narrowed ? *narrowed : bytes);
}

Source read_dxf(std::string_view bytes, const Reading& reading) {
    using namespace dxf;
    reading.chosen_pages(1);
    const auto narrowed = from_utf16(bytes);
    const Sections sections = read_sections(narrowed ? *narrowed : bytes, reading.budget);
    Tables tables(sections);
    const Unit unit = unit_numbered(tables.variable("$INSUNITS").integer(70));
    const double mm = reading.settings.read.mm_per_dxf_unit.value_or(unit.mm);

    Drawer drawer(tables, reading);
    const bool only_paper = std::ranges::all_of(sections.entities, [](const Record& entity) {
        return is_on_paper(entity) || entity.type == "VERTEX" || entity.type == "SEQEND" || entity.type == "ATTRIB";
    });
    drawer.draw_all(sections.entities, {{{mm, 0, 0}, {0, -mm, 0}, {0, 0, mm}}}, only_paper);
    Scene scene{{.kind = PageKind::None}, std::move(drawer.items)};
    for (const Item& item : scene.items)
        scene.page.box.add(item.box);
    if (scene.items.empty())
        scene.page.box = {{0, 0}, {1, 1}};
    else if (!reading.settings.read.mm_per_dxf_unit)
        judge_unit(unit, scene, reading.report);
    drawer.findings.explain(reading);
    Source source{{.format = "DXF"}};
    source.scenes.push_back(std::move(scene));
    return source;
}

} // namespace burin
