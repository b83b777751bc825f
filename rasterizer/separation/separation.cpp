#include "rasterizer/separation/separation.h"

#include "common/geometry/polygons.h"
#include "common/messages/text.h"
#include "rasterizer/engraving/engraver.h"
#include "rasterizer/separation/centre_lines.h"
#include "rasterizer/separation/colours.h"
#include "rasterizer/separation/covers.h"
#include "rasterizer/separation/cut_lines.h"
#include "rasterizer/separation/doubts.h"
#include "rasterizer/separation/line_work.h"
#include "rasterizer/separation/mask_view.h"
#include "rasterizer/separation/negative.h"
#include "rasterizer/separation/omissions.h"
#include "rasterizer/separation/outlines.h"
#include "rasterizer/separation/page_edge.h"
#include "rasterizer/separation/welder.h"

namespace burin {
namespace {

/// What is drawn along the page's edge overhangs it by up to this, through its width or through rounding.
constexpr double slight_overhang = 0.5;

constexpr double too_faint_to_see = 0.02;

/// Around the pixels of an image that are neither white nor clear.
Box inked_box(const Picture& picture) {
    Box box{{0, 0}, {1, 1}};
    for (const Plane* plane : {picture.darkness.get(), picture.alpha.get()}) {
        if (plane == nullptr)
            continue;
        Box used;
        const auto inked = [](uint8_t value) { return value != 0; };
        for (int y = 0; y < plane->height; ++y) {
            const std::span row(plane->row(y), static_cast<size_t>(plane->width));
            if (const auto first = std::ranges::find_if(row, inked); first != row.end()) {
                const auto last = std::find_if(row.rbegin(), row.rend(), inked).base();
                used.add(Box{{static_cast<double>(first - row.begin()), 1.0 * y},
                             {static_cast<double>(last - row.begin()), y + 1.0}});
            }
        }
        box = box.common(Affine::scale(1.0 / plane->width, 1.0 / plane->height)(used));
    }
    return picture.to_page(box);
}

/// The settings under which nothing sits out.
ReaderSettings with_all_passes(ReaderSettings settings) {
    settings.read.cut = true;
    settings.read.engrave = !settings.knife;
    for (PenSettings& pen : settings.pens.values)
        pen.mode = pen.sits_out() ? pen.placed_as : pen.mode;
    return settings;
}

/// Divides the items of a page, which have their pens, into cuts and engraving.
class Separator {
public:
    Separator(const Page& page, const ReaderSettings& settings, double cut_width, bool contour_only, Budget& budget)
        : artwork{page}, page_(page.box), settings_(settings), budget_(budget), cut_width_(cut_width),
          contour_only_(contour_only) {}

    void run(std::vector<Item>& items) {
        take_all(items);
        omissions.hidden = drop_covered_lines(artwork.cuts, covers_);
        PerPen<std::vector<Paths>> pieces = welder_.take_pieces();
        for (const Pen pen : all_pens)
            cut_outlines(pen, std::move(pieces[pen]));
    }

    PerPen<bool> idle; ///< Pens whose lines only keep their place.
    Artwork artwork;
    Marks engraved;
    Omissions omissions;

private:
    PenMode mode(const Item& item) const { return settings_.pens[item.pen].mode; }

    bool takes_cuts() const { return settings_.read.cut; }

    bool has_named_spot(const Item& item) const {
        return std::ranges::any_of(settings_.pens[item.pen].spots, [&](const std::string& spot) {
            return same_ignoring_case(spot, item.colour.spot);
        });
    }

    /// On vinyl, whatever changes the colour of the shapes below makes a border in them.
    bool shows_on_vinyl(const Item& item) const {
        constexpr double noticeable = 0.1;
        return settings_.knife && item.picture() == nullptr && item.opacity > noticeable && !item.multiplies &&
               masks_.empty();
    }

    void take_all(std::vector<Item>& items) {
        constexpr size_t most_views = 8;
        for (Item& item : items) {
            if (item.opacity <= (settings_.knife ? too_faint_to_see : 0))
                continue;
            if (item.mask)
                masks_.push_back(&views_.try_emplace(item.mask.get(), *item.mask).first->second);
            auto* group = std::get_if<Group>(&item.content);
            if (group != nullptr && !group->gradient) {
                ++group_depth_;
                take_all(group->items);
                --group_depth_;
            } else if (contour_only_ && !is_cut_contour(item.colour) && !has_named_spot(item)) {
                omissions.beside_contour += item.ink > 0 ? 1 : 0;
            } else if (item.is_stroke()) {
                take_stroke(item, *item.shape());
            } else {
                take_area(item);
            }
            if (item.mask)
                masks_.pop_back();
            // Items in a row may share a mask, so its view is kept until others come.
            if (masks_.empty() && views_.size() > most_views)
                views_.clear();
        }
    }

    /// A closed stroke in the colour of its own fill shows no line: the welded outline stands for both.
    bool merges_with_fill(const Item& stroke) const {
        const auto encloses = [](const Path& path) { return is_closed(path) && signed_area(path) != 0; };
        return stroke.fill != nullptr && mode(stroke) == PenMode::Cut && stroke.fill->pen == stroke.pen &&
               stroke.fill->colour.rgb == stroke.colour.rgb && stroke.fill->opacity > too_faint_to_see &&
               stroke.shape()->stroke->dashes.empty() && std::ranges::all_of(stroke.shape()->paths, encloses);
    }

    /// Whether a stroke cuts the very edge of the fill already. Within one pen the planner sees to that, except for
    /// letters, whose two outlines differ a little.
    bool is_outlined(const Item& fill) const {
        return fill.edge != nullptr && !idle[fill.edge->pen] && mode(*fill.edge) == PenMode::Cut &&
               !merges_with_fill(*fill.edge) && (fill.edge->pen != fill.pen || fill.is_text());
    }

    void take_stroke(Item& item, const Shape& shape) {
        const bool thin = within_width(item.width, cut_width_) || is_cut_contour(item.colour);
        const PenMode how = mode(item);
        const bool cut = how == PenMode::Cut || (thin && how != PenMode::Engrave);
        item.painted = item.ink > 0 ? !cut : !within_width(item.width, settings_.read.cut_width.value_or(hairline));
        if (item.ink == 0 && item.painted && shows_on_vinyl(item) && !welder_.empty())
            welder_.erase({stroked_area(item, budget_)});
        if (item.ink == 0 || how == PenMode::Skip)
            return;
        if (!cut) {
            engrave(item);
        } else if (takes_cuts() && merges_with_fill(item)) {
            // Vinyl should look like the drawing. A program's default line is not meant to be seen, though.
            if (settings_.knife && !thin && !within_width(item.width, default_line))
                outline_area(item);
        } else if (takes_cuts()) {
            constexpr double bar = 2;
            omissions.bars += settings_.knife && !thin && item.width >= bar ? 1 : 0;
            for (const Path& path : shape.paths)
                cut_line(item, path, *shape.stroke);
        }
    }

    void cut_line(const Item& item, const Path& path, const Stroke& stroke) {
        // With butt ends, such a line cannot be seen either.
        omissions.dots += stroke.cap != 0 && length(path) == 0 ? 1 : 0;
        Paths lines = dashes_of(path, stroke, budget_);
        if (!clips_to_page(item.clip, page_))
            lines = clipped(std::move(lines), item.clip);
        for (MaskView* mask : masks_)
            lines = mask->visible(lines);
        if (lines.empty())
            return;
        if (is_cropped(bounds(lines))) {
            lines = clipped(std::move(lines), {page_, nullptr});
            ++(lines.empty() ? omissions.off_page : omissions.cut_short_by_page);
        } else if (stroke.dashes.empty() && is_closed(path) && (lines.size() > 1 || !is_closed(lines[0]))) {
            ++omissions.opened_by_clip;
        }
        for (Path& line : lines)
            if (length(line) > 0)
                artwork.cuts.push_back({item.pen, std::move(line)});
    }

    /// A cut that is only just over the edge is kept whole, where the artwork is free to move onto the bed.
    bool is_cropped(const Box& box) {
        if (page_.grown(edge_slack).contains(box))
            return false;
        const Position position = settings_.place.position;
        if (position == Position::Page || position == Position::Offset ||
            !page_.grown(slight_overhang).contains(box))
            return true;
        if (artwork.page.kind == PageKind::Stated)
            artwork.page.kind = PageKind::Frame;
        return false;
    }

    void take_area(Item& item) {
        const Picture* picture = item.picture();
        const bool opaque = item.covers() && group_depth_ == 0 && (picture == nullptr || !picture->alpha);
        if (opaque && !artwork.cuts.empty() && (item.ink == 0 || mode(item) != PenMode::Cut) &&
            !std::holds_alternative<Group>(item.content))
            covers_.push_back({&item, artwork.cuts.size()});
        const bool welded =
            item.ink > 0 && mode(item) == PenMode::Cut && picture == nullptr && takes_cuts() && !is_outlined(item);
        if (!welded && !welder_.empty() &&
            (shows_on_vinyl(item) || (item.ink == 0 && opaque && picture == nullptr)))
            welder_.erase(visible_subject(item));
        if (item.ink == 0)
            return;
        if (mode(item) == PenMode::Cut && picture != nullptr) {
            ++omissions.uncut_images;
        } else if (mode(item) == PenMode::Cut) {
            if (welded)
                outline_area(item);
        } else if (mode(item) != PenMode::Skip) {
            engrave(item);
        }
    }

    void outline_area(Item& item) {
        if (is_cropped(item.box)) {
            item.box = item.box.common(page_);
            ++(item.box.empty() ? omissions.off_page : omissions.cut_short_by_page);
        }
        omissions.masked_fills += masks_.empty() ? 0 : 1;
        // Each shade on vinyl is a piece of its own. A laser's pen does not tell shades apart.
        const double opacity = (item.is_stroke() ? *item.fill : item).opacity;
        const auto on_white = [&](int value) { return static_cast<int>(255 - (255 - value) * opacity); };
        const Rgb c = item.colour.rgb;
        welder_.add(item.is_stroke() ? Subject{stroked_area(item, budget_)} : visible_subject(item), item.pen,
                    settings_.knife ? Rgb{on_white(c.r), on_white(c.g), on_white(c.b)} : Rgb(),
                    shows_on_vinyl(item));
    }

    void cut_outlines(Pen pen, std::vector<Paths> pieces) {
        for (Paths& piece : pieces) {
            std::optional<Paths> lines = centre_lines(piece);
            if (lines) {
                piece = std::move(*lines);
                ++omissions.centred;
            }
            for (Path& path : piece)
                artwork.cuts.push_back({pen, std::move(path), nullptr, settings_.knife, !lines});
        }
    }

    void engrave(Item& item) {
        const Picture* picture = item.picture();
        const bool lightened =
            settings_.engrave.invert || settings_.engrave.brightness < 0 || settings_.engrave.contrast < 0;
        const Box inked = picture != nullptr && !lightened ? item.box.common(inked_box(*picture)) : item.box;
        if (inked.empty())
            return;
        if (settings_.knife) {
            ++(picture != nullptr ? omissions.uncut_images : omissions.unengraved[item.pen]);
            return;
        }
        if (inked.meets(page_))
            engraved.push_back(&item);
        if (settings_.read.engrave) {
            artwork.engraved[item.pen].add(inked.common(page_));
            if (inked.meets(page_))
                artwork.marks.emplace_back(item.pen, inked.common(page_));
            omissions.engraving_cropped =
                omissions.engraving_cropped || !page_.grown(slight_overhang + item.width / 2).contains(inked);
        }
    }

    Box page_;
    const ReaderSettings& settings_;
    Budget& budget_;
    double cut_width_;
    bool contour_only_;

    Welder welder_;
    std::vector<Cover> covers_;
    std::map<const Mask*, MaskView> views_;
    std::vector<MaskView*> masks_;
    int group_depth_ = 0;
};

} // namespace

Artwork separate(Scene scene, const ReaderSettings& settings, const std::shared_ptr<Budget>& budget,
                 Report& report) {
    if (!settings.read.crop)
        uncrop(scene);
    Marks marks = assign_pens(scene, settings);
    if (scene.page.kind == PageKind::Stated && bounds(marks).grown(slight_overhang).contains(scene.page.box))
        scene.page.kind = PageKind::Frame;
    const ReaderSettings all_passes = with_all_passes(settings);
    const double cut_width = choose_cut_width(marks, all_passes, report);
    const bool contour_only =
        settings.knife && std::ranges::any_of(marks, [](const Item* mark) { return is_cut_contour(mark->colour); });
    // This comes first, because each separation leaves its mark on the items, and the last is what is rasterized.
    std::shared_ptr<Artwork> whole;
    if (!settings.read.cut || settings.read.engrave != all_passes.read.engrave ||
        std::ranges::any_of(marks, [&](const Item* mark) { return settings.pens[mark->pen].sits_out(); })) {
        Budget apart = *budget;
        Separator of_all(scene.page, all_passes, cut_width, contour_only, apart);
        std::ranges::transform(settings.pens.values, of_all.idle.values.begin(), &PenSettings::sits_out);
        of_all.run(scene.items);
        whole = std::make_shared<Artwork>(std::move(of_all.artwork));
        // A pen that does not run cuts no border for its neighbour.
        for (Cut& cut : whole->cuts)
            cut.border = cut.border && !of_all.idle[cut.pen];
        Report unheard;
        frame_negative(*whole, all_passes, unheard);
    }
    Separator separator(scene.page, settings, cut_width, contour_only, *budget);
    separator.run(scene.items);
    Artwork artwork = std::move(separator.artwork);
    artwork.whole = whole;
    frame_negative(artwork, settings, report);
    raise_doubts({marks, separator.engraved, settings}, artwork.cuts, report);
    separator.omissions.explain(settings, report);
    if (!artwork.engraved_bounds().empty())
        artwork.rasterize = [kept = std::make_shared<const Scene>(std::move(scene)), settings,
                             budget](const Affine& page_to_bed, const PerPen<Box>& areas) {
            return rasterize(*kept, areas, page_to_bed, settings, *budget);
        };
    return artwork;
}

} // namespace burin
