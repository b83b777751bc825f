#include "filters/plan/placing/roll.h"

#include "common/geometry/polygons.h"
#include "common/job/join.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/plan/cutting/cuts.h"
#include "filters/plan/placing/placement.h"

namespace burin {
namespace {

using Cuts = std::vector<Cut>;

Cuts moved(Cuts cuts, const Affine& by) {
    for (Cut& cut : cuts)
        cut.path = transformed(std::move(cut.path), by);
    return cuts;
}

bool weeds(const KnifeSettings& knife) {
    return knife.weed_border || knife.weed_spacing;
}

/// The room around the cuts that the blade holder and the kerf need.
double tool_room(const Cuts& cuts, const PlannerSettings& settings) {
    double swing = 0;
    if (settings.knife.driver_compensates)
        for (const Cut& cut : cuts)
            swing = std::max(swing, settings.blade_offset(cut.settings(settings)));
    return swing + 1.5 * std::abs(settings.plan.kerf);
}

void add_weeding(Cuts& cuts, const Box& border, const PlannerSettings& settings) {
    const KnifeSettings& knife = settings.knife;
    const Pen pen = std::ranges::min(cuts, {}, [&](const Cut& cut) {
                        return std::pair(cut.settings(settings).scores, cut.pen);
                    }).pen;
    if (knife.weed_spacing) {
        // The lines stop just short of the artwork, and never enter a part.
        constexpr double clearance = 0.3;
        Paths lines;
        Paths artwork;
        std::ranges::transform(cuts, std::back_inserter(lines), &Cut::path);
        const Parts parts = parts_cut_by(cuts, settings);
        for (const Cluster& cluster : parts.clusters)
            std::ranges::move(filled({parts.outline(cluster).ring}, FillRule::NonZero),
                              std::back_inserter(artwork));
        std::ranges::move(thickened(lines, clearance), std::back_inserter(artwork));
        const Region keep_clear(artwork, FillRule::NonZero);
        const int strips = static_cast<int>(std::ceil(border.height() / *knife.weed_spacing));
        for (int line = 1; line < strips; ++line) {
            const double y = border.min.y + border.height() * line / strips;
            for (Path& piece : keep_clear.outside({{border.min.x, y}, {border.max.x, y}}, 0))
                cuts.push_back({pen, std::move(piece)});
        }
    }
    cuts.push_back({pen, outline(border)});
}

/// Closed shapes stay closed along the panel's edges, so that each panel can be weeded by itself.
Cuts within(const Cuts& cuts, const Box& panel) {
    const Region region({outline(panel)}, FillRule::NonZero);
    Cuts kept;
    for (const Cut& cut : cuts) {
        const Paths pieces = panel.contains(bounds(cut.path)) ? Paths{cut.path}
                             : is_closed(cut.path)
                                 ? intersection(filled({cut.path}, FillRule::NonZero), {outline(panel)})
                                 : region.inside(cut.path, 0);
        for (const Path& piece : pieces)
            kept.push_back({cut.pen, piece, nullptr, cut.border});
    }
    return kept;
}

/// Each panel comes back with its left edge at 0.
std::vector<Cuts> split_into_panels(const Cuts& cuts, double width, const PlannerSettings& settings,
                                    Report& report) {
    const Box all = bounds(cuts);
    const double advance = width - settings.knife.panel_overlap;
    if (advance < 1)
        throw Error("bad-option"_code, "PanelOverlap={} leaves nothing of a {} mm panel. Make it smaller.",
                    decimal(settings.knife.panel_overlap), decimal(width, 1));
    const int count = static_cast<int>(std::ceil((all.width() - settings.knife.panel_overlap) / advance - 1e-9));
    std::vector<Cuts> panels;
    for (int i = 0; i < count; ++i) {
        const double left = all.min.x + i * advance;
        if (Cuts panel = within(cuts, {{left, all.min.y - 1}, {left + width, all.max.y + 1}}); !panel.empty())
            panels.push_back(moved(std::move(panel), Affine::shift({-left, 0})));
    }
    report.note("panels"_code,
                "The artwork is {} mm wide, and is cut as {}, from left to right, that overlap by {} mm.",
                decimal(all.width(), 1), counted(panels.size(), "panel"), decimal(settings.knife.panel_overlap));
    return panels;
}

class Roll {
public:
    Roll(const PlannerSettings& settings, Report& report)
        : settings_(settings), report_(report), bed_(usable_bed(settings)) {}

    void add_page(const Artwork& artwork) {
        const Artwork& page = artwork.as_placed(settings_);
        const Cuts cuts = join_paths(moved(page.cuts, orient(page.page, settings_)));
        if (cuts.empty())
            return;
        const double margin =
            tool_room(cuts, settings_) + (weeds(settings_.knife) ? settings_.knife.weed_margin : 0);
        const Box needed = bounds(cuts).grown(margin);
        if (!settings_.knife.panels || needed.width() <= bed_.width()) {
            const Position where = settle_position(page.page, needed, settings_);
            add_copies(moved(cuts, Affine::shift(position(needed, where, settings_))));
            note_position(page.page, where, settings_, report_);
            return;
        }
        const Point offset = settings_.place.offset;
        for (const Cuts& panel : split_into_panels(cuts, bed_.width() - 2 * margin - offset.x, settings_, report_))
            add_copies(moved(panel, Affine::shift(offset + Point{margin, margin - bounds(panel).min.y})));
    }

    RollLayout layout;

private:
    void add_copies(Cuts piece) {
        const bool weeded = weeds(settings_.knife);
        const Box box = bounds(piece).grown(weeded ? settings_.knife.weed_margin : 0);
        const double room = tool_room(piece, settings_);
        const Cuts whole = settings_.plan.goes_by_parts() ? piece : Cuts();
        drop_idle_cuts(piece, settings_);
        if (weeded && !piece.empty())
            add_weeding(piece, box, settings_);
        if (!piece.empty())
            check_fits(bounds(piece), settings_, weeded ? "its weeding border" : "");
        if (!piece.empty())
            std::ranges::copy_if(whole, std::back_inserter(piece),
                                 [&](const Cut& cut) { return settings_.pens[cut.pen].sits_out(); });
        const Point pitch =
            Point{box.width(), box.height()} + Point{1, 1} * (settings_.knife.gap + std::abs(settings_.plan.kerf));
        const bool centred = settings_.place.position == Position::Centre;
        const double spare =
            centred ? 2 * (std::min(box.min.x, bed_.max.x - box.max.x) - room) : bed_.max.x - box.max.x - room;
        const int across = std::min(settings_.copies, 1 + static_cast<int>(std::max(0.0, spare + 1e-6) / pitch.x));
        const double left = centred ? -(across - 1) * pitch.x / 2 : 0;
        double top = next_page_;
        for (int done = 0; done < settings_.copies;) {
            if (top + box.max.y > bed_.max.y + 0.02)
                throw Error(
                    "off-bed"_code,
                    "With its copies and pages the job is longer than the machine's {} mm. Cut fewer at a time.",
                    decimal(bed_.max.y, 0));
            Cuts& row = layout.rows.emplace_back();
            for (int column = 0; column < across && done < settings_.copies; ++column, ++done) {
                const Affine place = Affine::shift({left + column * pitch.x, top});
                std::ranges::move(moved(piece, place), std::back_inserter(row));
                layout.extent.add(place(box));
            }
            top += pitch.y;
        }
        next_page_ = top + box.min.y;
    }

    const PlannerSettings& settings_;
    Report& report_;
    Box bed_;
    double next_page_ = 0;
};

} // namespace

RollLayout lay_out_on_roll(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report) {
    constexpr size_t most_points = 10'000'000;
    uint64_t points = 0;
    for (const Artwork& page : pages)
        for (const Cut& cut : page.as_placed(settings).cuts)
            points += cut.path.size() * static_cast<uint64_t>(settings.copies);
    if (points > most_points)
        throw Error("over-limit"_code,
                    "With its copies the job has more than the limit of {} million points. Cut fewer at a time.",
                    most_points / 1'000'000);
    Roll roll(settings, report);
    for (const Artwork& page : pages)
        roll.add_page(page);
    std::erase_if(roll.layout.rows, [](const Cuts& row) { return row.empty(); });
    return std::move(roll.layout);
}

} // namespace burin
