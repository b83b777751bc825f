#include "filters/plan/plan.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/plan/cutting/blade.h"
#include "filters/plan/cutting/cuts.h"
#include "filters/plan/placing/placement.h"
#include "filters/plan/placing/roll.h"
#include "filters/plan/scanning/run_up.h"
#include "filters/plan/scanning/scan_axis.h"
#include "filters/plan/sheets/sheets.h"

namespace burin {
namespace {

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
        : page_(page), placed_(page.as_placed(settings)), settings_(settings), report_(report),
          oriented_(orient(page.page, settings)) {}

    Toolpath run() {
        toolpath_.page_number = page_.page.number;
        if (page_.extent().empty())
            return std::move(toolpath_);
        const Box drawn = oriented_(placed_.extent());
        const Affine rough =
            Affine::shift(position(drawn, settle_position(placed_.page, drawn, settings_), settings_));
        check_fits(rough(oriented_(page_.extent())), settings_, {}, oriented_(bounds(page_.cuts)));

        const Box cuts = plan_own_cuts(rough.inverse()(Point()));
        const Box engraved = oriented_(placed_.engraved_bounds());
        Box needed = with_run_up(engraved, run_up_margin(settings_.machine), settings_.engrave.axis);
        needed.add(cuts);
        needed = needed.empty() ? drawn : needed;
        const Position where = settle_position(placed_.page, needed, settings_);
        const Affine shift = Affine::shift(position(needed, where, settings_));
        for (Cut& cut : toolpath_.cuts)
            cut.path = transformed(std::move(cut.path), shift);
        toolpath_.marked = bounds(toolpath_.cuts);
        toolpath_.drawing = shift(cuts);
        // Dots are whole, so they may reach a little beyond what is drawn.
        if (!engraved.empty())
            toolpath_.drawing.add(shift(engraved).grown(mm_per_inch / settings_.machine.family->laser->usual_dpi));
        check_fits(toolpath_.marked, settings_, settings_.plan.kerf != 0 ? "its kerf" : "");
        if (page_.rasterize)
            engrave(oriented_.then(shift));
        note_position(placed_.page, where, settings_, report_);
        return std::move(toolpath_);
    }

private:
    /// Returns the box around all the cuts of the drawing, with their kerf, whether this job runs them or not.
    Box plan_own_cuts(Point start) {
        std::vector<Cut> cuts = (settings_.plan.goes_by_parts() ? placed_ : page_).cuts;
        for (Cut& cut : cuts)
            cut.path = transformed(std::move(cut.path), oriented_);
        Report unheard;
        toolpath_.cuts = plan_cuts(std::move(cuts), settings_, start, page_.cuts.empty() ? unheard : report_);
        const Box all = settings_.plan.kerf != 0 ? bounds(toolpath_.cuts) : oriented_(bounds(placed_.cuts));
        drop_idle_cuts(toolpath_.cuts, settings_);
        allow_for_blade(toolpath_.cuts, settings_);
        return all;
    }

    void engrave(const Affine& page_to_bed) {
        report_.progress("Rendering page {}", page_.page.number);
        check_fits(page_to_bed(page_.engraved_bounds()), settings_);
        std::vector<Box> boxes;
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
            Box& marked = boxes.emplace_back();
            for (const ScanLine& line : once)
                marked.add(
                    Box::around(engraving.at(line, line.columns.first), engraving.at(line, line.columns.last)));
            toolpath_.marked.add(marked);
            warn_of_cutting_speed(pen);
        }
        check_fits(toolpath_.marked, settings_);
        double most_room = 0;
        for (size_t i = 0; i < boxes.size(); ++i) {
            Engraving& engraving = toolpath_.engravings[i];
            fit_run_up(engraving, boxes[i], toolpath_.marked, settings_, report_);
            most_room = std::max(most_room, settings_.machine.sweep_room(engraving.speed(settings_)));
        }
        offer_other_axis(most_room);
    }

    /// Queues from before release 0.3 have a number as each pen's speed, which was meant for cutting.
    void warn_of_cutting_speed(Pen pen) {
        const Speeds& usual = settings_.machine.family->speeds;
        const std::string option = pen_option(pen, "Speed");
        const double speed = settings_.engrave_speed(pen);
        if (settings_.engrave.speed || settings_.chosen.contains(option) || speed > usual.cutting)
            return;
        const Cure cure =
            speed == usual.cutting ? Cure{{option, "Auto"}} : Cure{{"EngraveSpeed", decimal(usual.engraving)}};
        report_.add({"cutting-speed"_code, Level::Warning,
                     fmt::format("{} engraves at the queue's {} {}, which is a speed for cutting. That burns {} "
                                 "times as hard as the usual {}. Set {}, for the job or on the queue.",
                                 pen_names[pen], decimal(speed), usual.unit, decimal(usual.engraving / speed, 1),
                                 decimal(usual.engraving), spelt(cure)),
                     cure});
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
    const Artwork& placed_;
    const PlannerSettings& settings_;
    Report& report_;
    Affine oriented_;
    Toolpath toolpath_;
};

Toolpath plan_roll(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report) {
    Toolpath toolpath;
    RollLayout layout = lay_out_on_roll(pages, settings, report);
    for (std::vector<Cut>& row : layout.rows) {
        const Point start = toolpath.cuts.empty() ? Point() : toolpath.cuts.back().path.back();
        std::ranges::move(plan_cuts(std::move(row), settings, start, report), std::back_inserter(toolpath.cuts));
    }
    layout.extent.add(bounds(toolpath.cuts));
    drop_idle_cuts(toolpath.cuts, settings);
    add_aligning_cut(toolpath.cuts, layout.extent, settings, report);
    allow_for_blade(toolpath.cuts, settings);
    toolpath.marked = bounds(toolpath.cuts);
    check_fits(toolpath.marked, settings,
               settings.knife.driver_compensates ? "the swing of the blade holder" : "its kerf");
    return toolpath;
}

[[noreturn]] void fail_empty(const PlannerSettings& settings) {
    std::string hint = "Check that the drawing is on the page and not white";
    if (std::ranges::any_of(settings.pens.values, [](const PenSettings& pen) { return pen.mode == PenMode::Skip; }))
        hint = "Check which pens are set to Skip or Ignore";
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

/// Skipped lines may be those of another pass, or a frame that is never cut. Nothing in the drawing tells which.
void tell_of_idle_cuts(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report) {
    const bool shapes_parts = settings.plan.goes_by_parts() && settings.cuts;
    if (const Cure cure = cure_to_ignore(pages, settings);
        !cure.empty() && (shapes_parts || settings.sheets.in_use()))
        report.add({"skipped-lines"_code, shapes_parts ? Level::Warning : Level::Note,
                    fmt::format("Skipped lines {}, so that another pass fits this one. If they are only frames or "
                                "guides, use {}.",
                                shapes_parts ? "still tell holes from parts, for the kerf and the tabs"
                                             : "keep their room in the layout",
                                spelt(cure)),
                    cure});
}

std::vector<Toolpath> place_and_plan(const std::vector<Artwork>& pages, const PlannerSettings& settings,
                                     Report& report) {
    tell_of_idle_cuts(pages, settings, report);
    if (settings.sheets.in_use())
        return plan_pages(lay_out_sheets(pages, settings, report), for_sheets(settings), report);
    return plan_pages(pages, settings, report);
}

/// What a job leaves out may be what does not fit, such as the border of a template for a larger machine.
bool fits_only_alone(const std::vector<Artwork>& pages, const PlannerSettings& settings) {
    if (std::ranges::none_of(pages, [](const Artwork& page) { return page.whole != nullptr; }))
        return false;
    if (settings.sheets.in_use())
        return !fits_sheets(pages, settings);
    const Box bed = usable_bed(settings);
    return !settings.knife.panels && std::ranges::any_of(pages, [&](const Artwork& page) {
        const Box whole = orient(page.page, settings)(page.as_placed(settings).extent());
        return page.whole && !whole.empty() && !is_on_bed({bed.min, bed.min + whole.max - whole.min}, settings);
    });
}

} // namespace

std::vector<Toolpath> plan(const std::vector<Artwork>& pages, const PlannerSettings& settings, Report& report) {
    if (settings.by_whole_drawing && fits_only_alone(pages, settings)) {
        PlannerSettings alone = settings;
        alone.by_whole_drawing = false;
        std::vector<Toolpath> toolpaths = plan(pages, alone, report);
        if (settings.sheets.in_use() || !std::ranges::all_of(pages, [&](const Artwork& page) {
                const Box own = orient(page.page, settings)(page.extent());
                const Position where = settle_position(page.page, own, settings);
                return where == Position::Page || where == Position::Offset;
            }))
            report.warn("placed-alone"_code,
                        "The whole drawing does not fit, so this job is placed without what it leaves out. Another "
                        "pass may not land on it.");
        return toolpaths;
    }
    try {
        return place_and_plan(pages, settings, report);
    } catch (const Error& error) {
        const Notice refusal = error.notice();
        const bool too_large = refusal.code == "off-bed"_code &&
                               (refusal.cure.empty() || refusal.cure[0].first == "Panels") && settings.copies == 1;
        if (!too_large || settings.sheets.in_use() || settings.chosen.contains("Arrange") ||
            !could_be_arranged(pages, settings))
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
