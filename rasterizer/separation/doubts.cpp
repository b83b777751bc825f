#include "rasterizer/separation/doubts.h"

#include "common/geometry/polygons.h"
#include "common/geometry/units.h"
#include "common/messages/text.h"
#include "rasterizer/separation/centre_lines.h"
#include "rasterizer/separation/drawn_parts.h"
#include "rasterizer/separation/line_work.h"
#include "rasterizer/separation/outlines.h"

namespace burin {
namespace {

std::string advice(const Cure& cure, std::string_view purpose, std::string_view otherwise) {
    return cure.empty() ? std::string(otherwise) : fmt::format("Set {} {}.", spelt(cure), purpose);
}

bool is_outlined_stroke(const Item& mark) {
    if (mark.shape() == nullptr || mark.is_stroke() || mark.is_text() ||
        !may_be_outlined_stroke(mark.shape()->paths))
        return false;
    const std::vector<Paths> pieces = pieces_of(visible_area(mark));
    double thin = 0;
    double all = 0;
    for (const Paths& piece : pieces) {
        all += length(piece);
        thin += centre_lines(piece) ? length(piece) : 0;
    }
    return 2 * thin > all;
}

class Doubter {
public:
    Doubter(const Division& page, const std::vector<Cut>& cuts, Report& report)
        : page_(page), settings_(page.settings), cuts_(cuts), report_(report),
          // A pen that is told to engrave has settled the matter.
          open_(those(page.engraved,
                      [&](const Item& mark) { return settings_.pens[mark.pen].mode == PenMode::Auto; })) {}

    void run() {
        if (open_.empty() || settings_.engrave.mode == EngraveMode::Stamp)
            return;
        if (settings_.read.engrave && !cuts_.empty() && !settings_.chosen.contains("Engrave")) {
            doubt_border();
            doubt_filled_parts();
        }
        if (!settings_.read.cut)
            return;
        const bool outlined = doubt_outlined_strokes();
        if (!cuts_.empty())
            doubt_wide_outlines();
        else if (!outlined)
            explain_no_cuts();
    }

private:
    const Parts& parts() {
        if (!parts_)
            parts_ = parts_drawn_by(cuts_);
        return *parts_;
    }

    bool has_part_within(const Box& box) {
        std::vector<size_t> near;
        parts().index.meeting(box, near);
        return std::ranges::any_of(near,
                                   [&](size_t i) { return box.grown(-hairline).contains(parts().faces[i].box); });
    }

    bool width_is_settled() const { return settings_.read.cut_width && settings_.chosen.contains("CutWidth"); }

    /// A cutting service's template frames the sheet, and writes its instructions beside it.
    void doubt_border() {
        // Half an hour's sweeping at 100 mm/s.
        constexpr double notable_sweeps = 180'000;
        const Box work = bounds(cuts_);
        const auto border = std::ranges::find_if(open_, [&](const Item* mark) {
            return mark->shape() != nullptr && !mark->is_stroke() && mark->box.contains(work) &&
                   mark->box.area() * settings_.engrave.dpi / mm_per_inch > notable_sweeps &&
                   !parts().faces.empty() && !lies_on(parts(), *mark);
        });
        if (border == open_.end())
            return;
        const Item& frame = **border;
        const Marks unwanted = those(open_, [&](const Item& mark) {
            return &mark == &frame ||
                   ((mark.pen == frame.pen || !frame.box.meets(mark.box)) && !lies_on(parts(), mark));
        });
        const Cure cure = cure_to_leave_out(unwanted, page_);
        report_.doubt(
            "template-border"_code, cure,
            "A border or background of {}, in {}, goes around the parts, as in a template, and engraving it "
            "would take very long. {}",
            spoken_size(frame.box.width(), frame.box.height()), lower_case(pen_names[frame.pen]),
            advice(cure, "to leave it out", "Delete it from the drawing."));
        std::erase_if(
            open_, [gone = std::set(unwanted.begin(), unwanted.end())](Item* mark) { return gone.contains(mark); });
    }

    /// Drawing programs fill a new shape with a tint, which would be engraved over the whole part.
    void doubt_filled_parts() {
        constexpr double darkest_tint = 0.6;
        constexpr double least_area = 100;
        const Marks fills = those(open_, [&](const Item& mark) {
            if (mark.edge == nullptr || mark.edge->painted || mark.is_text() || mark.ink > darkest_tint ||
                mark.box.area() < least_area)
                return false;
            return !parts().hold(mark.box.grown(2 * hairline), mark.shape()->paths[0][0], 0);
        });
        if (fills.empty())
            return;
        const Marks unwanted = those(open_, [&](const Item& mark) {
            return mark.edge != nullptr && !mark.edge->painted && mark.colour.rgb == fills[0]->colour.rgb;
        });
        const Cure cure = cure_to_leave_out(unwanted, page_);
        report_.doubt("filled-part"_code, cure, "The fill of {} is engraved from edge to edge. {}",
                      counted(fills.size(), "part"),
                      advice(cure, "if it only shows what is material",
                             "Remove the fill if it only shows what is material."));
    }

    bool doubt_outlined_strokes() {
        const Marks fills = those(open_, is_outlined_stroke);
        const Marks bare = those(fills, [&](const Item& mark) { return !lies_on(parts(), mark); });
        // Rules and fine lines among other engraving are no outlines.
        const bool closed =
            std::ranges::any_of(bare, [](const Item* mark) { return visible_area(*mark).size() > 1; });
        if (bare.empty() || (!closed && fills.size() < open_.size()))
            return false;
        const Cure cure = cure_to_outline(fills, page_);
        report_.doubt("outlined-stroke"_code, cure,
                      "Engraved, not cut: {} drawn as a thin fill, as Stroke to Path leaves it. {}",
                      counted(bare.size(), "line"),
                      advice(cure, "to cut along the middle", "Draw it as a stroke to have it cut."));
        return true;
    }

    void doubt_wide_outlines() {
        constexpr double least_side = 3;
        const Marks strokes = those(open_, [](const Item& mark) {
            return mark.is_stroke() && !mark.is_text() && mark.shape()->stroke->dashes.empty();
        });
        if (strokes.empty() || width_is_settled())
            return;
        Paths bare;
        bool around = false;
        const Parts wide = parts_drawn_by(strokes);
        for (const Cluster& cluster : wide.clusters) {
            const Face& face = wide.outline(cluster);
            if (std::min(face.box.width(), face.box.height()) >= least_side &&
                !parts().hold(face.box, face.ring[0], 1)) {
                bare.push_back(face.ring);
                around = around || has_part_within(face.box);
            }
        }
        if (bare.empty()) {
            doubt_wide_holes(strokes);
            return;
        }
        // The outlines themselves, and whatever is drawn in their style: their holes, most likely.
        const Region region(bare, FillRule::NonZero);
        std::set<std::pair<Pen, std::string>> styles;
        for (const Item* stroke : strokes)
            if (std::ranges::any_of(stroke->shape()->paths, [&](const Path& path) {
                    // The start of a line may overshoot its corner.
                    const Point further = path.size() > 1 ? between(path[0], path[1], 0.5) : path[0];
                    return region.locate(path[0], touching) == Region::Side::Edge ||
                           region.locate(further, touching) == Region::Side::Edge;
                }))
                styles.emplace(stroke->pen, decimal(stroke->width, 1));
        const Marks lines =
            those(strokes, [&](const Item& mark) { return styles.contains({mark.pen, decimal(mark.width, 1)}); });
        Marks shading;
        for (const Item* line : lines)
            if (line->fill != nullptr && is_grey_shading(*line->fill))
                shading.push_back(line->fill);
        const Cure cure = cure_for(lines, shading);
        const Box largest =
            bounds(std::ranges::max(bare, {}, [](const Path& ring) { return bounds(ring).area(); }));
        report_.doubt(
            "wide-outline"_code, cure,
            "Not cut: {} {} the cuts, drawn with a line of {} mm; the largest is {}. Set {} to cut such lines too.",
            counted(bare.size(), "outline"), around ? "around" : "beside",
            decimal((*std::ranges::max_element(lines, {}, &Item::width))->width),
            spoken_size(largest.width(), largest.height()), spelt(cure));
    }

    /// Within a part, people engrave wider lines on purpose, but not in the very colour that says "cut".
    void doubt_wide_holes(const Marks& strokes) {
        std::vector<Rgb> colours;
        for (const Item* mark : page_.all)
            if (mark->is_stroke() && !mark->painted && mark->pen != Pen::Black &&
                std::ranges::count(colours, mark->colour.rgb) == 0)
                colours.push_back(mark->colour.rgb);
        const Marks holes = those(strokes, [&](const Item& mark) {
            return mark.fill == nullptr && within_width(mark.width, default_line) &&
                   std::ranges::count(colours, mark.colour.rgb) > 0 &&
                   std::ranges::all_of(mark.shape()->paths, [](const Path& path) { return is_closed(path); });
        });
        if (holes.empty())
            return;
        const Cure cure = cure_to_cut(holes, page_);
        report_.doubt(
            "wide-outline"_code, cure,
            "Not cut: {} in the colour of the cuts, but drawn with a line of {} mm. Set {} to cut such lines too.",
            counted(holes.size(), "closed shape"), decimal(holes[0]->width), spelt(cure));
    }

    Cure cure_for(const Marks& lines, const Marks& shading) const {
        Cure cure = cure_to_cut(lines, page_);
        if (!shading.empty() && settings_.read.engrave)
            std::ranges::move(cure_to_leave_out(shading, page_, lines), std::back_inserter(cure));
        return cure;
    }

    void explain_no_cuts() {
        const Marks strokes = those(open_, [](const Item& mark) { return mark.is_stroke(); });
        if (strokes.empty()) {
            if (settings_.read.engrave && std::ranges::any_of(open_, &Item::is_photograph))
                report_.note("engraved-only"_code,
                             "The page is engraved only: no cut lines found. Lines inside an image cannot be cut.");
            return;
        }
        const double thinnest = (*std::ranges::min_element(strokes, {}, &Item::width))->width;
        const auto work = settings_.engrave.invert ? std::nullopt : find_line_work(open_);
        const Cure cure = work ? cure_for(work->lines, work->shading) : Cure{{"CutWidth", cut_width_for(thinnest)}};
        const std::string text =
            fmt::format("Nothing is cut: the thinnest line is {} mm wide, and {}. To cut such lines, set {}.",
                        decimal(thinnest, 3),
                        settings_.read.cut_width ? "CutWidth is " + decimal(*settings_.read.cut_width, 3) + " mm"
                        : work                   ? "so wide a line, or the edge of a fill, is not cut unasked"
                                                 : "the page is not plainly line work",
                        spelt(cure));
        if (work && !width_is_settled())
            report_.add({"nothing-cut"_code, Level::Doubt, text, cure});
        else
            report_.add({"nothing-cut"_code, Level::Warning, text});
    }

    const Division& page_;
    const ReaderSettings& settings_;
    const std::vector<Cut>& cuts_;
    Report& report_;
    Marks open_; ///< What is engraved without anybody having asked for that.
    std::optional<Parts> parts_;
};

} // namespace

void raise_doubts(const Division& page, const std::vector<Cut>& cuts, Report& report) {
    Doubter(page, cuts, report).run();
}

} // namespace burin
