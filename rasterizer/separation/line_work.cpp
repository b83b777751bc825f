#include "rasterizer/separation/line_work.h"

#include "common/messages/text.h"
#include "rasterizer/separation/colours.h"
#include "rasterizer/separation/drawn_parts.h"

namespace burin {
namespace {

/// OpenSCAD draws 0.5 mm.
constexpr double shaded_outline = 0.55;
/// Anything wider is drawn for its looks.
constexpr double widest_outline = 1.5;

double length_of(const Marks& strokes) {
    double sum = 0;
    for (const Item* stroke : strokes)
        sum += length(stroke->shape()->paths);
    return sum;
}

/// OpenSCAD's very style is known at any scale, as when a model in inches is given that unit.
bool is_shaded_outline(const Item& stroke) {
    constexpr Rgb light_gray{211, 211, 211};
    return stroke.fill != nullptr && is_grey_shading(*stroke.fill) &&
           (within_width(stroke.width, shaded_outline) ||
            (stroke.fill->colour.rgb == light_gray && stroke.colour.rgb == Rgb()));
}

/// The thinnest strokes, with all that are as wide as a default line, and those that scaling has made a little
/// wider.
LineWork thinnest_cluster(Marks strokes) {
    constexpr double next_step = 1.15;
    constexpr double whole_spread = 1.4;
    std::ranges::stable_sort(strokes, {}, &Item::width);
    const double first = std::max(default_line, strokes.front()->width);
    LineWork work;
    for (Item* stroke : strokes) {
        if (!within_width(stroke->width, first) && !is_shaded_outline(*stroke) &&
            stroke->width > std::min(work.width * next_step, first * whole_spread))
            break;
        work.lines.push_back(stroke);
        work.width = stroke->width;
    }
    return work;
}

/// Whether the lines are what the page is about, and not rules, boxes or underlines among text and pictures.
bool dominate(const LineWork& work, const Marks& marks) {
    const Marks others = those(marks, [&](const Item& mark) {
        const Item& line = mark.edge != nullptr ? *mark.edge : mark;
        return !line.is_stroke() || line.is_text() || line.width > work.width;
    });
    if (others.empty())
        return true;
    const Parts parts = parts_drawn_by(work.lines);
    double enclosed = 0;
    for (const Cluster& cluster : parts.clusters)
        enclosed += parts.outline(cluster).box.area();
    double outside = 0;
    for (const Item* mark : others)
        outside += lies_on(parts, *mark) ? 0 : mark->box.area();
    return enclosed > outside;
}

} // namespace

bool is_grey_shading(const Item& fill) {
    constexpr double palest_engraving = 0.25;
    const Rgb c = fill.colour.rgb;
    return fill.edge != nullptr && !fill.is_text() && c.r == c.g && c.g == c.b && fill.ink < palest_engraving;
}

std::optional<LineWork> find_line_work(const Marks& marks) {
    const Marks strokes = those(marks, [](const Item& mark) { return mark.is_stroke() && !mark.is_text(); });
    if (strokes.empty())
        return std::nullopt;
    LineWork work = thinnest_cluster(strokes);
    const double thinnest = work.lines.front()->width;
    const bool shaded = is_shaded_outline(*work.lines.front());
    if ((thinnest > widest_outline && !shaded) || !dominate(work, marks))
        return std::nullopt;

    const Marks edges =
        those(work.lines, [](const Item& line) { return line.fill != nullptr && !is_grey_shading(*line.fill); });
    for (const Item* line : work.lines)
        if (line->fill != nullptr && is_grey_shading(*line->fill))
            work.shading.push_back(line->fill);
    if (2 * length_of(edges) <= length_of(work.lines)) {
        work.plain = shaded || within_width(thinnest, default_line);
        return work.plain || !parts_drawn_by(work.lines).faces.empty() ? std::optional(work) : std::nullopt;
    }
    // Outlined shapes in one or two colours may be parts. In more, they are a picture.
    constexpr size_t most_colours = 2;
    std::vector<Rgb> colours;
    for (const Item* line : edges) {
        if (std::ranges::count(colours, line->fill->colour.rgb) == 0)
            colours.push_back(line->fill->colour.rgb);
        if (colours.size() > most_colours)
            return std::nullopt;
        work.shading.push_back(line->fill);
    }
    return work;
}

double choose_cut_width(Marks& marks, const ReaderSettings& settings, Report& report) {
    if (settings.read.cut_width)
        return *settings.read.cut_width;
    const auto mode = [&](const Item& mark) { return settings.pens[mark.pen].mode; };
    // Where the author or the user has said what is cut, wider lines are meant to be engraved.
    const bool said = std::ranges::any_of(marks, [&](const Item* mark) {
        return mode(*mark) == PenMode::Cut ||
               (mark->is_stroke() && (within_width(mark->width, hairline) || is_cut_contour(mark->colour)));
    });
    if (said || settings.engrave.invert || settings.engrave.mode == EngraveMode::Stamp)
        return hairline;
    const auto work = find_line_work(those(marks, [&](const Item& mark) { return mode(mark) == PenMode::Auto; }));
    if (!work || !work->plain)
        return hairline;
    for (Item* fill : work->shading) {
        fill->opacity = 0;
        fill->painted = false;
        fill->edge->fill = nullptr;
    }
    std::erase_if(marks, [](const Item* mark) { return mark->opacity == 0; });
    const std::string thinnest = decimal(work->lines.front()->width);
    const std::string widths =
        thinnest == decimal(work->width) ? thinnest : thinnest + " to " + decimal(work->width);
    report.note(
        "outlines-found"_code, "The page has no hairlines, so {}. Set CutWidth=0.2 to engrave them instead.",
        work->shading.empty() ? fmt::format("its lines of {} mm are taken for cuts", widths)
                              : "the edges of its grey shapes are taken for cuts, and the grey is not engraved");
    return work->width;
}

} // namespace burin
