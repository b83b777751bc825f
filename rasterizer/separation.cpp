#include "rasterizer/separation.h"

#include "common/text.h"
#include "rasterizer/colours.h"
#include "rasterizer/cut_lines.h"
#include "rasterizer/engraver.h"
#include "rasterizer/outlines.h"

namespace burin {
namespace {

/// Files round widths, often to thousandths of a point after a change of units.
bool within_cut_width(double width, double limit) {
    return width <= limit * 1.015 + 0.002;
}

bool is_photograph(const Item& item) {
    const auto* picture = std::get_if<Picture>(&item.content);
    return picture != nullptr && picture->darkness;
}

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

class Separator {
public:
    Separator(Scene& scene, const Settings& settings, Budget& budget, Report& report)
        : scene_(scene), settings_(settings), budget_(budget), report_(report),
          knife_(is_knife(settings.machine.family)) {}

    Artwork run() {
        assign_pens(scene_.items);
        for_each_leaf(scene_.items, [&](const Item& item) {
            contour_only_ = contour_only_ || (knife_ && is_cut_contour(item.colour));
        });
        take_all(scene_.items);
        drop_covered_lines();
        for (const Pen pen : all_pens)
            for (Path& path : welders_[pen].outlines())
                artwork_.cuts.push_back({pen, std::move(path)});
        frame_negative();
        explain();
        artwork_.page_number = scene_.page_number;
        artwork_.page = scene_.page;
        return std::move(artwork_);
    }

private:
    struct Cover {
        const Item* item;
        size_t cuts_before;
    };

    PenMode mode(Pen pen) const { return settings_.pens[pen].mode; }

    void assign_pens(std::vector<Item>& items) {
        for (Item& item : items) {
            if (auto* group = std::get_if<Group>(&item.content)) {
                assign_pens(group->items);
                if (group->gradient)
                    unify_gradient(item, *group);
                continue;
            }
            Ink ink = is_photograph(item) ? Ink{settings_.read.image_pen, 1} : ink_for(item.colour, settings_.pens);
            constexpr double solid_text_from = 0.7;
            const auto* shape = std::get_if<Shape>(&item.content);
            if (shape != nullptr && shape->text && ink.amount >= solid_text_from)
                ink.amount = 1;
            item.pen = item.layer_pen.value_or(ink.pen);
            item.ink = ink.amount;
        }
    }

    /// A gradient goes whole to one pen: its own if it has one hue, otherwise the pen for images.
    void unify_gradient(Item& item, Group& gradient) const {
        std::optional<Pen> hue;
        bool mixed = false;
        for (const Item& slice : gradient.items) {
            constexpr double too_pale_to_tell = 0.2;
            if (slice.ink > too_pale_to_tell)
                mixed = std::exchange(hue, slice.pen).value_or(slice.pen) != slice.pen || mixed;
        }
        item.pen = mixed || !hue ? settings_.read.image_pen : *hue;
        for (Item& slice : gradient.items) {
            const Rgb c = slice.colour.rgb;
            slice.pen = item.pen;
            slice.ink = mixed ? darkness_of(c.r, c.g, c.b) / 255.0 : 1 - std::min({c.r, c.g, c.b}) / 255.0;
            item.ink = std::max(item.ink, slice.ink);
        }
    }

    void take_all(std::vector<Item>& items) {
        for (size_t i = 0; i < items.size(); ++i) {
            Item& item = items[i];
            if (item.opacity <= 0)
                continue;
            if (item.mask)
                masks_.push_back(item.mask.get());
            auto* group = std::get_if<Group>(&item.content);
            const auto* shape = std::get_if<Shape>(&item.content);
            if (group != nullptr && !group->gradient) {
                ++group_depth_;
                take_all(group->items);
                --group_depth_;
            } else if (contour_only_ && !is_cut_contour(item.colour)) {
                beside_contour_ += item.ink > 0 ? 1 : 0;
            } else if (shape != nullptr && shape->stroke) {
                take_stroke(item, *shape);
            } else {
                take_area(item, i + 1 < items.size() && outlines_in_other_pen(items[i + 1], item));
            }
            if (item.mask)
                masks_.pop_back();
        }
    }

    /// Whether `next` cuts the very edge of `fill` already. Within one pen the planner sees to that.
    bool outlines_in_other_pen(const Item& next, const Item& fill) const {
        const auto* line = std::get_if<Shape>(&next.content);
        const auto* area = std::get_if<Shape>(&fill.content);
        return line != nullptr && area != nullptr && line->stroke && next.pen != fill.pen && next.ink > 0 &&
               next.opacity > 0 && mode(next.pen) == PenMode::Cut && line->paths == area->paths;
    }

    void take_stroke(Item& item, const Shape& shape) {
        double width = 0;
        for (const Path& path : shape.paths)
            width = std::max(width, width_on_page(*shape.stroke, path));
        const bool thin = within_cut_width(width, settings_.read.cut_width) || is_cut_contour(item.colour);
        const PenMode how = mode(item.pen);
        const bool cut = how == PenMode::Cut || (thin && how != PenMode::Engrave);
        item.painted = item.ink > 0 ? !cut : !thin;
        if (item.ink == 0 || how == PenMode::Skip)
            return;
        if (!cut) {
            if (how == PenMode::Auto && item.box.meets(scene_.page))
                thinnest_uncut_ = std::min(thinnest_uncut_, width);
            engrave(item);
        } else if (settings_.read.cut) {
            for (const Path& path : shape.paths)
                cut_line(item, path, *shape.stroke);
        }
    }

    void cut_line(const Item& item, const Path& path, const Stroke& stroke) {
        // With butt ends, such a line cannot be seen either.
        dots_ += stroke.cap != 0 && length(path) == 0 ? 1 : 0;
        Paths lines = dashes_of(path, stroke, budget_);
        const Box drawn = bounds(lines);
        const size_t pieces = lines.size();
        lines = clipped(std::move(lines), {item.clip.box.common(scene_.page), item.clip.shapes});
        for (const Mask* mask : masks_)
            lines = masked(lines, *mask);
        const bool opened =
            stroke.dashes.empty() && is_closed(path) && (lines.size() != pieces || !is_closed(lines[0]));
        if (!scene_.page.grown(edge_slack).contains(drawn))
            ++(lines.empty() ? off_page_ : cut_short_by_page_);
        else if (opened && !lines.empty())
            ++opened_by_clip_;
        for (Path& line : lines)
            if (length(line) > 0)
                artwork_.cuts.push_back({item.pen, std::move(line)});
    }

    void take_area(Item& item, bool outlined) {
        const auto* picture = std::get_if<Picture>(&item.content);
        const bool opaque = item.covers() && group_depth_ == 0 && (picture == nullptr || !picture->alpha);
        if (opaque && !artwork_.cuts.empty() && (item.ink == 0 || mode(item.pen) != PenMode::Cut) &&
            !std::holds_alternative<Group>(item.content))
            covers_.push_back({&item, artwork_.cuts.size()});
        if (item.ink == 0) {
            if (opaque && picture == nullptr && std::ranges::any_of(welders_.values, std::not_fn(&Welder::empty))) {
                const Paths hole = visible_area(item);
                for (Welder& welder : welders_.values)
                    welder.erase(hole);
            }
        } else if (mode(item.pen) == PenMode::Cut && picture != nullptr) {
            ++uncut_images_;
        } else if (mode(item.pen) == PenMode::Cut) {
            if (settings_.read.cut && !outlined)
                outline_area(item);
        } else if (mode(item.pen) != PenMode::Skip) {
            engrave(item);
        }
    }

    void outline_area(Item& item) {
        const bool overhangs = !scene_.page.grown(edge_slack).contains(item.box);
        item.box = item.box.common(scene_.page);
        if (overhangs)
            ++(item.box.empty() ? off_page_ : cut_short_by_page_);
        if (!masks_.empty())
            report_.doubt(
                "mask-ignored"_code,
                "A filled shape has a transparency mask, and its whole outline is cut. Use a clipping path "
                "or a path operation to cut only the visible part.");
        welders_[item.pen].add(visible_area(item));
    }

    void engrave(const Item& item) {
        const auto* picture = std::get_if<Picture>(&item.content);
        const bool lightened =
            settings_.engrave.invert || settings_.engrave.brightness < 0 || settings_.engrave.contrast < 0;
        const Box inked = picture != nullptr && !lightened ? item.box.common(inked_box(*picture)) : item.box;
        if (inked.empty())
            return;
        has_images_ = has_images_ || is_photograph(item);
        if (knife_)
            ++(picture != nullptr ? uncut_images_ : unengraved_);
        else if (settings_.read.engrave)
            artwork_.engraved[item.pen].add(inked.common(scene_.page));
        // A stroke along the page's edge always overhangs it a little.
        constexpr double notable_overhang = 0.5;
        engraving_cropped_ =
            engraving_cropped_ || (settings_.read.engrave && !scene_.page.grown(notable_overhang).contains(inked));
    }

    static bool hides(const Item& item, std::optional<Region>& region, const Path& path) {
        // A fill that merely reaches its own outline leaves half of that line showing.
        constexpr double clearance = 0.11;
        if (!region) {
            const auto* picture = std::get_if<Picture>(&item.content);
            region.emplace(picture != nullptr ? Paths{transformed(outline({{0, 0}, {1, 1}}), picture->to_page)}
                                              : std::get<Shape>(item.content).paths,
                           picture != nullptr ? FillRule::NonZero : std::get<Shape>(item.content).rule);
        }
        for (const ClipShape* clip = item.clip.shapes.get(); clip != nullptr; clip = clip->outer.get())
            if (!clip->region.surrounds(path, clearance))
                return false;
        return item.box.contains(bounds(path).grown(clearance)) && region->surrounds(path, clearance);
    }

    void drop_covered_lines() {
        if (covers_.empty())
            return;
        std::vector<Box> boxes;
        boxes.reserve(covers_.size());
        for (const Cover& cover : covers_)
            boxes.push_back(cover.item->box);
        const BoxIndex index(boxes);
        std::vector<std::optional<Region>> regions(covers_.size());
        std::vector<size_t> near;
        for (size_t i = 0; i < artwork_.cuts.size(); ++i) {
            Path& path = artwork_.cuts[i].path;
            index.meeting({path[0], path[0]}, near);
            if (std::ranges::any_of(near, [&](size_t k) {
                    return covers_[k].cuts_before > i && hides(*covers_[k].item, regions[k], path);
                }))
                path.clear();
        }
        if (const size_t hidden = std::erase_if(artwork_.cuts, [](const Cut& cut) { return cut.path.empty(); }))
            report_.warn("hidden-lines"_code,
                         "Not cut: {} hidden under a later fill. Raise a line to the top to have it cut.",
                         counted(hidden, "line"));
    }

    /// A negative burns the background, so it needs an edge: that of the engraving, or of the stamp around it.
    void frame_negative() {
        const bool stamp = settings_.engrave.mode == EngraveMode::Stamp;
        Box frame = artwork_.engraved_bounds();
        if (frame.empty() || !(stamp || settings_.engrave.invert))
            return;
        if (stamp) {
            const Box rim = bounds(artwork_.cuts);
            frame = rim.contains(frame) ? rim
                                        : frame.grown(settings_.engrave.stamp_margin * 100 / settings_.place.scale);
        }
        const auto used = [&](Pen pen) { return !artwork_.engraved[pen].empty(); };
        const Pen first = *std::ranges::find_if(all_pens, used);
        if (std::ranges::count_if(all_pens, used) > 1)
            report_.warn("one-background"_code,
                         "A stamp or an inverted engraving has one background, so all of it uses the {} pen.",
                         pen_names[first]);
        artwork_.engraved = {};
        artwork_.engraved[first] = frame.common(scene_.page);
    }

    void explain() {
        if (cut_short_by_page_ > 0)
            report_.doubt("off-page"_code,
                          "The page edge cuts short or opens {}. Enlarge the page to have all of the drawing cut.",
                          counted(cut_short_by_page_, "shape"));
        if (off_page_ > 0)
            report_.doubt("off-page"_code, "Not cut: {} outside the page.", counted(off_page_, "shape"));
        if (dots_ > 0)
            report_.warn("dots"_code, "Not cut: {} of no length. Draw a tiny circle or line instead.",
                         counted(dots_, "dot"));
        if (opened_by_clip_ > 0)
            report_.doubt("opened-by-clip"_code, "A clip or mask opens {}, which will not come free.",
                          counted(opened_by_clip_, "closed shape"));
        if (engraving_cropped_)
            report_.doubt("off-page"_code, "Part of the engraving lies outside the page and is left out.");
        if (uncut_images_ > 0)
            report_.doubt("image-not-cut"_code,
                          "Left out: {}. An image has no outline to cut; trace it to paths first.",
                          counted(uncut_images_, "image"));
        if (unengraved_ > 0)
            report_.doubt("not-engraved"_code,
                          "Left out: {} that a knife cannot engrave. Set the pen's mode to Cut for outlines.",
                          counted(unengraved_, "filled or wide shape"));
        if (beside_contour_ > 0)
            report_.note("contour-only"_code,
                         "Only the CutContour line is cut; the rest ({}) is taken to be the printed artwork.",
                         counted(beside_contour_, "object"));
        if (!artwork_.cuts.empty() || !settings_.read.cut)
            return;
        if (std::isfinite(thinnest_uncut_))
            report_.doubt(
                "nothing-cut"_code,
                "Nothing is cut: the thinnest line is {} mm wide, and CutWidth is {} mm. Use thinner lines, "
                "set CutWidth={}, or set the pen's mode to Cut.",
                decimal(thinnest_uncut_, 3), decimal(settings_.read.cut_width, 3),
                decimal(std::ceil(thinnest_uncut_ * 100 - 0.01) / 100));
        else if (has_images_ && !knife_)
            report_.doubt("nothing-cut"_code,
                          "The page is engraved only: no cut lines found. Lines inside an image cannot be cut.");
    }

    Scene& scene_;
    const Settings& settings_;
    Budget& budget_;
    Report& report_;
    bool knife_;

    Artwork artwork_;
    PerPen<Welder> welders_;
    std::vector<Cover> covers_;
    std::vector<const Mask*> masks_;
    int group_depth_ = 0;
    bool contour_only_ = false;

    double thinnest_uncut_ = Box::infinity;
    bool has_images_ = false;
    bool engraving_cropped_ = false;
    size_t cut_short_by_page_ = 0;
    size_t off_page_ = 0;
    size_t dots_ = 0;
    size_t opened_by_clip_ = 0;
    size_t uncut_images_ = 0;
    size_t unengraved_ = 0;
    size_t beside_contour_ = 0;
};

} // namespace

Artwork separate(Scene scene, const Settings& settings, const std::shared_ptr<Budget>& budget, Report& report) {
    Artwork artwork = Separator(scene, settings, *budget, report).run();
    if (!artwork.engraved_bounds().empty())
        artwork.rasterize = [kept = std::make_shared<const Scene>(std::move(scene)), areas = artwork.engraved,
                             settings, budget](const Affine& page_to_bed) {
            return rasterize(*kept, areas, page_to_bed, settings, *budget);
        };
    return artwork;
}

} // namespace burin
