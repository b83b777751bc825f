#include "rasterizer/engraving/engraver.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/system/second_thread.h"
#include "rasterizer/engraving/diffusion.h"
#include "rasterizer/engraving/halftone.h"
#include "rasterizer/engraving/line_screen.h"
#include "rasterizer/engraving/stamp.h"
#include "rasterizer/scene/limits.h"
#include "rasterizer/scene/painter.h"

namespace burin {
namespace {

constexpr int band_rows = 64;

std::optional<ToneCurve> tone_curve(const EngraveSettings& settings) {
    if (settings.brightness == 0 && settings.contrast == 0 && settings.gamma == 1)
        return std::nullopt;
    const double slope = (100 + settings.contrast) / std::max(0.1, 100 - settings.contrast);
    ToneCurve curve{};
    for (int ink = 0; ink < 256; ++ink) {
        const double light = std::clamp((0.5 - ink / 255.0) * slope + 0.5 + settings.brightness / 100, 0.0, 1.0);
        curve.at(ink) = static_cast<uint8_t>(255 - std::llround(255 * std::pow(light, 1 / settings.gamma)));
    }
    return curve;
}

/// Lines would blur small grey lettering, and a little grey takes little time in any case.
Halftone halftone_for(const Scene& scene, const ReaderSettings& settings, Pen pen) {
    constexpr double large = 100;
    if (settings.engrave.halftone != Halftone::Auto)
        return settings.engrave.halftone;
    double greys = 0;
    for_each_leaf(scene.items, [&](const Item& item) {
        const bool varies = item.picture() != nullptr || item.shape()->ramp || !item.covers();
        if (item.painted && item.pen == pen && item.ink > 0 && (item.ink < 1 || varies) && !item.is_text())
            greys += item.is_stroke() ? length(item.shape()->paths) * item.width : item.box.area();
    });
    return settings.slow_dots && greys > large ? Halftone::Lines : Halftone::FloydSteinberg;
}

/// Makes the rasters of one pen.
class PenEngraver {
public:
    PenEngraver(const Scene& scene, const ReaderSettings& settings, const Affine& to_dots, Pen pen,
                const DotRange& range)
        : scene_(scene), settings_(settings.engrave), to_dots_(to_dots), range_(range), left_(range.left / 8 * 8),
          width_((range.right - left_ + 7) / 8 * 8), painter_(to_dots, tone_curve(settings_)),
          halftone_(halftone_for(scene, settings, pen)), diffuser_(halftone_, width_) {
        // A negative has one background, so its pen takes the ink of all.
        for (const Pen other : all_pens) {
            const PenMode mode = settings.pens[other].mode;
            pens_[static_cast<size_t>(other)] =
                other == pen || (negative() && (mode == PenMode::Auto || mode == PenMode::Engrave));
        }
        const int levels = settings_.mode == EngraveMode::Flat ? 1 : settings_.levels;
        for (int level = 1; level <= levels; ++level)
            rasters_.push_back({pen, 1.0 * level / levels, settings_.axis, mm_per_dot(settings_), range.top, {}});
    }

    static double mm_per_dot(const EngraveSettings& settings) { return mm_per_inch / settings.dpi; }

    std::vector<Raster> run(Budget& budget) {
        const bool stamp = settings_.mode == EngraveMode::Stamp;
        if (stamp && 1.0 * width_ * range_.height() > limits::stamp_dots)
            throw Error("over-limit"_code,
                        "The stamp has more than the limit of {} million dots. Lower the Resolution.",
                        limits::stamp_dots / 1'000'000);
        const int rows = stamp ? range_.height() : band_rows;
        const std::vector<bool> inked = inked_bands(rows);
        budget.add_dots(1.0 * width_ * rows *
                        static_cast<double>(std::ranges::count(inked, true) * rasters_.size()));
        // A second thread halftones each band while the next ones are painted.
        std::vector<Tile> tiles(3, {left_, 0, width_, 0});
        std::deque<std::future<Dots>> pending;
        SecondThread<Dots> halftoner;
        const auto leave_pending = [&](size_t most) {
            for (; pending.size() > most; pending.pop_front())
                keep(pending.front().get());
        };
        for (size_t band = 0, turn = 0; band < inked.size(); ++band) {
            if (!inked[band])
                continue;
            leave_pending(tiles.size() - 1);
            Tile& tile = tiles[turn++ % tiles.size()];
            tile.top = range_.top + static_cast<int>(band) * rows;
            tile.height = std::min(rows, range_.bottom - tile.top);
            render(tile);
            pending.push_back(halftoner.start([this, &tile] { return dots_of(tile); }));
        }
        leave_pending(0);
        return std::move(rasters_);
    }

private:
    bool negative() const { return settings_.invert || settings_.mode == EngraveMode::Stamp; }

    std::vector<bool> inked_bands(int rows) const {
        std::vector<bool> inked(static_cast<size_t>((range_.height() + rows - 1) / rows), negative());
        for_each_leaf(scene_.items, [&](const Item& item) {
            if (!item.painted || item.ink == 0 || !pens_[static_cast<size_t>(item.pen)])
                return;
            const DotRange dots(to_dots_(item.box).grown(1));
            const int last = std::min(dots.bottom, range_.bottom) - 1;
            for (int y = std::max(dots.top, range_.top); y <= last; y += rows - (y - range_.top) % rows)
                inked[static_cast<size_t>((y - range_.top) / rows)] = true;
        });
        return inked;
    }

    void render(Tile& band) {
        const int top = band.top;
        const int rows = band.height;
        band.values.assign(static_cast<size_t>(band.stride) * rows, 0);
        painter_.paint(scene_.items, pens_, band);
        if (settings_.invert)
            for (uint8_t& ink : band.values)
                ink = 255 - ink;
        if (settings_.mode == EngraveMode::Stamp)
            carve_stamp(band, settings_.shoulder / mm_per_dot(settings_), settings_.levels);
        for (int y = top; y < top + rows; ++y) {
            std::fill(band.at(left_, y), band.at(range_.left, y), 0);
            std::fill(band.at(range_.right, y), band.at(left_ + width_, y), 0);
        }
    }

    /// The rows of each raster, from `top` on.
    struct Dots {
        int top = 0;
        std::vector<std::vector<BitRow>> rows;
    };

    Dots dots_of(const Tile& band) {
        Dots dots{band.top, std::vector<std::vector<BitRow>>(rasters_.size())};
        if (settings_.mode == EngraveMode::Flat && !is_screen(halftone_) && halftone_ != Halftone::Lines) {
            diffuser_.add(band, dots.rows[0]);
            return dots;
        }
        for (int y = band.top; y < band.top + band.height; ++y) {
            const std::span ink(band.at(left_, y), static_cast<size_t>(width_));
            if (settings_.mode != EngraveMode::Flat)
                add_levels(ink.data(), dots);
            else if (halftone_ == Halftone::Lines)
                dots.rows[0].push_back(lines_.row(ink, left_, y));
            else
                dots.rows[0].push_back(screened(halftone_, ink, left_, y));
        }
        return dots;
    }

    void keep(const Dots& dots) {
        for (size_t i = 0; i < dots.rows.size(); ++i) {
            rasters_[i].rows.resize(static_cast<size_t>(dots.top - range_.top));
            for (const BitRow& row : dots.rows[i])
                rasters_[i].rows.push_back(row);
        }
    }

    /// Each dot is burnt once, at the level nearest to its tone.
    void add_levels(const uint8_t* ink, Dots& all) const {
        std::vector<uint8_t> levels(static_cast<size_t>(width_));
        std::vector<uint8_t> dots(levels.size());
        std::transform(ink, ink + width_, levels.begin(),
                       [count = settings_.levels](uint8_t tone) { return (tone * count + 127) / 255; });
        for (size_t i = 0; i < rasters_.size(); ++i) {
            std::ranges::transform(levels, dots.begin(), [&](uint8_t level) { return level == i + 1; });
            all.rows[i].push_back(pack_dots(dots, left_));
        }
    }

    const Scene& scene_;
    const EngraveSettings& settings_;
    Affine to_dots_;
    DotRange range_;
    int left_;
    int width_;
    PenSet pens_;
    Painter painter_;
    Halftone halftone_;
    Diffuser diffuser_;
    LineScreen lines_{mm_per_dot(settings_)};
    std::vector<Raster> rasters_;
};

} // namespace

std::vector<Raster> rasterize(const Scene& scene, const PerPen<Box>& areas, const Affine& page_to_bed,
                              const ReaderSettings& settings, Budget& budget) {
    const double dots_per_mm = 1 / PenEngraver::mm_per_dot(settings.engrave);
    const Affine bed_to_dots = Affine::scale(dots_per_mm, dots_per_mm)
                                   .then(settings.engrave.axis == Axis::X ? Affine() : Affine::transpose());
    const Affine to_dots = page_to_bed.then(bed_to_dots);
    Box bed = bed_to_dots(settings.bed);
    bed.max.x = std::floor(bed.max.x + 1e-6); // The head runs to the far side of the last dot.

    std::vector<Raster> rasters;
    for (const Pen pen : all_pens) {
        // Lines narrower than a dot are drawn one dot wide, so they can reach just beyond their area.
        const double fringe = settings.engrave.invert || settings.engrave.mode == EngraveMode::Stamp ? 0 : 0.51;
        const DotRange range(
            to_dots(areas[pen]).grown(fringe).common(to_dots(scene.page.box).grown(0.01)).common(bed));
        if (!range.empty())
            std::ranges::move(PenEngraver(scene, settings, to_dots, pen, range).run(budget),
                              std::back_inserter(rasters));
    }
    return rasters;
}

} // namespace burin
