#include "filters/plan/plan.h"

#include "common/error.h"
#include "common/text.h"
#include "common/units.h"
#include "filters/plan/blade.h"
#include "filters/plan/cuts.h"
#include "filters/plan/placement.h"
#include "filters/plan/roll.h"
#include "filters/plan/scan_axis.h"
#include "filters/plan/sheets/sheets.h"

namespace burin {
namespace {

Box with_run_up(const Box& box, double room, Axis axis) {
    const Point by = axis == Axis::X ? Point{room, 0} : Point{0, room};
    return box.empty() ? box : Box{box.min - by, box.max + by};
}

ScanCosts scan_costs(double speed, const MachineSettings& machine) {
    constexpr ScanCosts of_plain_lines{200, 0.05};
    const MotionFigures& motion = machine.family->motion;
    double run_up = machine.sweep_room(speed);
    // A head that does not halt for the beam takes a run-up, though it can do without the room.
    if (run_up == 0 && !motion.switch_seconds)
        run_up = speed * speed / (2 * motion.acceleration);
    // The head stops within the run-up and comes back, at half its speed on average.
    return run_up > 0 ? ScanCosts{speed, 4 * run_up / speed} : of_plain_lines;
}

std::vector<Engraving> engravings_of(const std::vector<Raster>& rasters, const LaserTraits& laser) {
    std::vector<Engraving> engravings;
    for (auto first = rasters.begin(); first != rasters.end();) {
        const auto end = std::find_if(first + 1, rasters.end(), [&](const Raster& other) {
            return !laser.shades || other.pen != first->pen;
        });
        Engraving& engraving = engravings.emplace_back(Engraving{merged({first, end})});
        if (end - first > 1)
            engraving.shades.assign(first, end);
        first = end;
    }
    return engravings;
}

class PagePlanner {
public:
    PagePlanner(const Artwork& page, const PlannerSettings& settings, Report& report)
        : page_(page), settings_(settings), report_(report), oriented_(orient(page.page, settings)) {}

    Toolpath run() {
        std::vector<Cut> cuts = page_.cuts;
        for (Cut& cut : cuts)
            cut.path = transformed(std::move(cut.path), oriented_);
        const Box drawn = oriented_(extent_of_artwork());
        toolpath_.page_number = page_.page.number;
        if (drawn.empty())
            return std::move(toolpath_);
        const Point rough = position(drawn, settle_position(page_.page, drawn, settings_), settings_);
        check_fits(Affine::shift(rough)(drawn), settings_, {}, bounds(cuts));

        toolpath_.cuts = plan_cuts(std::move(cuts), settings_, rough * -1, report_);
        allow_for_blade(toolpath_.cuts, settings_);
        Box needed = bounds(toolpath_.cuts);
        // One dot more than the run-up, because dots are whole.
        const double dot = mm_per_inch / settings_.engrave.dpi;
        for (const Pen pen : all_pens)
            needed.add(with_run_up(oriented_(page_.engraved[pen]), room(pen) > 0 ? room(pen) + dot : 0,
                                   settings_.engrave.axis));
        needed = needed.empty() ? drawn : needed;
        const Position where = settle_position(page_.page, needed, settings_);
        const Affine shift = Affine::shift(position(needed, where, settings_));
        for (Cut& cut : toolpath_.cuts)
            cut.path = transformed(std::move(cut.path), shift);
        toolpath_.marked = bounds(toolpath_.cuts);
        check_fits(toolpath_.marked, settings_, settings_.plan.kerf != 0 ? "its kerf" : "");
        if (page_.rasterize)
            engrave(oriented_.then(shift));
        note_position(page_.page, where, settings_, report_);
        return std::move(toolpath_);
    }

private:
    Box extent_of_artwork() const {
        Box box = page_.engraved_bounds();
        box.add(bounds(page_.cuts));
        return box;
    }

    double room(Pen pen) const { return settings_.machine.sweep_room(settings_.engrave_speed(pen)); }

    void engrave(const Affine& page_to_bed) {
        report_.progress("Rendering page {}", page_.page.number);
        check_fits(page_to_bed(page_.engraved_bounds()), settings_);
        Box swept = toolpath_.marked;
        double most_room = 0;
        for (Engraving& unplanned :
             engravings_of(page_.rasterize(page_to_bed, page_.engraved), *settings_.machine.family->laser)) {
            const Raster& raster = unplanned.raster;
            const Pen pen = raster.pen;
            const std::vector<ScanLine> once =
                plan_scan(raster, settings_.engrave, scan_costs(settings_.engrave_speed(pen), settings_.machine));
            if (once.empty())
                continue;
            Engraving& engraving = toolpath_.engravings.emplace_back(std::move(unplanned));
            for (int pass = 0; pass < settings_.pens[pen].passes; ++pass)
                engraving.lines.insert(engraving.lines.end(), once.begin(), once.end());
            Box marked;
            for (const ScanLine& line : once)
                marked.add(
                    Box::around(engraving.at(line, line.columns.first), engraving.at(line, line.columns.last)));
            toolpath_.marked.add(marked);
            swept.add(with_run_up(marked, room(pen), settings_.engrave.axis));
            most_room = std::max(most_room, room(pen));
        }
        check_fits(swept, settings_,
                   most_room > 0 ? fmt::format("the {} mm of overscan that the head needs beside the engraving",
                                               decimal(most_room, 1))
                                 : "");
        offer_other_axis(most_room);
    }

    void offer_other_axis(double run_up) {
        constexpr double much_less = 0.6;
        constexpr double least_saving = 120;
        const Axis other = settings_.engrave.axis == Axis::X ? Axis::Y : Axis::X;
        if (!settings_.machine.family->laser->sweeps_down || settings_.machine.wrap ||
            settings_.chosen.contains("ScanAxis") ||
            !usable_bed(settings_).contains(with_run_up(toolpath_.marked, run_up, other)))
            return;
        const auto costs_of = [&](const Engraving& engraving) {
            return scan_costs(settings_.engrave_speed(engraving.raster.pen), settings_.machine);
        };
        ScanEffort now;
        double turning = 0;
        for (const Engraving& engraving : toolpath_.engravings) {
            now.sweeps += static_cast<double>(engraving.lines.size());
            now.seconds += seconds_for(engraving.lines, engraving.raster.pitch, costs_of(engraving));
            turning += static_cast<double>(engraving.lines.size()) * costs_of(engraving).turnaround;
        }
        // It is the turns that the other axis saves.
        if (turning < std::max(least_saving, (1 - much_less) * now.seconds))
            return;
        ScanEffort then;
        for (const Engraving& engraving : toolpath_.engravings) {
            const ScanEffort once = effort_across(engraving.raster, costs_of(engraving));
            then.sweeps += once.sweeps * settings_.pens[engraving.raster.pen].passes;
            then.seconds += once.seconds * settings_.pens[engraving.raster.pen].passes;
        }
        const Cure cure{{"ScanAxis", other == Axis::X ? "X" : "Y"}};
        if (then.seconds < std::min(much_less * now.seconds, now.seconds - least_saving))
            report_.add(
                {"slow-axis"_code, Level::Note,
                 fmt::format(
                     "The engraving takes {} sweeps. With {} it takes about {}, and far less time in turns.",
                     now.sweeps, spelt(cure), then.sweeps),
                 cure});
    }

    const Artwork& page_;
    const PlannerSettings& settings_;

    Report& report_;
    Affine oriented_;
    Toolpath toolpath_;
};

Toolpath plan_roll(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report) {
    Toolpath toolpath;
    for (std::vector<Cut>& row : lay_out_on_roll(pages, settings, report)) {
        const Point start = toolpath.cuts.empty() ? Point() : toolpath.cuts.back().path.back();
        std::ranges::move(plan_cuts(std::move(row), settings, start, report), std::back_inserter(toolpath.cuts));
    }
    allow_for_blade(toolpath.cuts, settings);
    toolpath.marked = bounds(toolpath.cuts);
    check_fits(toolpath.marked, settings,
               settings.knife.driver_compensates ? "the swing of the blade holder" : "its kerf");
    return toolpath;
}

[[noreturn]] void fail_empty(const PlannerSettings& settings) {
    std::string hint = "Check that the drawing is on the page and not white";
    if (std::ranges::any_of(settings.pens.values, [](const PenSettings& pen) { return pen.mode == PenMode::Skip; }))
        hint = "Check which pens are set to Skip";
    else if (!settings.cuts || !settings.engraves)
        hint = "Check the Cut and Engrave options";
    throw Error("nothing-to-do"_code, "There is nothing to cut or engrave. {}.", hint);
}

std::vector<Toolpath> plan_pages(const std::vector<Artwork>& pages, const PlannerSettings& settings,
                                 Report& report) {
    std::vector<Toolpath> toolpaths;
    std::vector<std::string> blank;
    for (const Artwork& page : pages) {
        const bool knife = settings.machine.family->knife.has_value();
        report.progress("Planning page {}", page.page.number);
        Toolpath toolpath = knife ? Toolpath() : PagePlanner(page, settings, report).run();
        if (knife ? page.cuts.empty() : toolpath.marked.empty())
            blank.push_back(std::to_string(page.page.number));
        else if (!knife)
            toolpaths.push_back(std::move(toolpath));
    }
    if (settings.machine.family->knife)
        if (Toolpath roll = plan_roll(pages, settings, report); !roll.cuts.empty())
            toolpaths.push_back(std::move(roll));
    if (toolpaths.empty())
        fail_empty(settings);
    if (!blank.empty())
        report.warn("blank-page"_code, "Nothing to cut or engrave on page {}.", joined(blank, ", "));
    return toolpaths;
}

} // namespace

std::vector<Toolpath> plan(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report) {
    if (settings.sheets.in_use())
        return plan_pages(lay_out_sheets(pages, settings, report), for_sheets(settings), report);
    try {
        return plan_pages(pages, settings, report);
    } catch (const Error& error) {
        const Notice refusal = error.notice();
        const bool too_large = refusal.code == "off-bed"_code &&
                               (refusal.cure.empty() || refusal.cure[0].first == "Panels") && settings.copies == 1;
        if (!too_large || settings.chosen.contains("Arrange") || !could_be_arranged(pages, settings))
            throw;
        // A sign is meant to stay as it is drawn, so on a knife panels come first.
        if (!refusal.cure.empty())
            throw Error(refusal.code, refusal.cure, "{} If its parts need not stay together, use Arrange=True.",
                        refusal.text);
        throw Error(refusal.code, Cure{{"Arrange", "True"}},
                    "{} Each of its parts would fit: set Arrange=True to lay them out again.",
                    refusal.text.substr(0, refusal.text.find(". ") + 1));
    }
}

} // namespace burin
