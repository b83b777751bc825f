#include "filters/plan/scanning/run_up.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/plan/placing/placement.h"

namespace burin {
namespace {

/// The offset that makes the room, as the option and its value. Empty if the bed has none to spare.
Cure offset_for(const Box& swept, const PlannerSettings& settings) {
    const Box bed = usable_bed(settings);
    const bool across = settings.engrave.axis == Axis::X;
    const auto along = [&](Point point) { return across ? point.x : point.y; };
    const double by = along(swept.min) < along(bed.min) ? std::ceil(along(bed.min - swept.min))
                                                        : std::floor(along(bed.max - swept.max));
    if (!is_on_bed(Affine::shift(across ? Point{by, 0} : Point{0, by})(swept), settings))
        return {};
    return {{across ? "OffsetX" : "OffsetY", decimal(along(settings.place.offset) + by)}};
}

} // namespace

Box with_run_up(const Box& box, double room, Axis axis) {
    const Point by = axis == Axis::X ? Point{room, 0} : Point{0, room};
    return box.empty() ? box : Box{box.min - by, box.max + by};
}

double run_up_margin(const MachineSettings& machine) {
    if (!machine.family->laser)
        return 0;
    const double room = machine.sweep_room(machine.family->speeds.engraving);
    // One dot more than the run-up, because dots are whole.
    return room > 0 ? room + mm_per_inch / machine.family->laser->usual_dpi : 0;
}

void fit_run_up(Engraving& engraving, const Box& marked, const Box& all, const PlannerSettings& settings,
                Report& report) {
    // Some machines sweep only at whole tens.
    constexpr double each_step = 10;
    // The margin always holds the run-up of this share of the usual speed, however coarse the dots are.
    constexpr double share_of_usual = 0.8;
    const MachineSettings& machine = settings.machine;
    const auto swept_at = [&](double speed) {
        Box swept = with_run_up(marked, machine.sweep_room(speed), settings.engrave.axis);
        swept.add(all);
        return swept;
    };
    const double asked = engraving.speed(settings);
    const bool dims = machine.family->laser->dims_when_slow;
    const double least =
        std::max(share_of_usual * machine.family->speeds.engraving, dims ? 0 : engraving.least_speed(settings));
    if (is_on_bed(swept_at(dims ? std::min(asked, least) : asked), settings))
        return;
    const Cure cure = offset_for(swept_at(asked), settings);
    const std::string room = decimal(machine.sweep_room(asked), 1);
    double speed = std::ceil(asked / each_step - 1) * each_step;
    while (speed >= least && !is_on_bed(swept_at(speed), settings))
        speed -= each_step;
    if (speed >= least) {
        engraving.pace = speed / asked;
        report.warn("short-run-up"_code,
                    "{} engraves at {} mm/s, with the power lowered to match, because the edge of the bed leaves "
                    "less than the {} mm of run-up that {} mm/s needs.{}",
                    pen_names[engraving.raster.pen], decimal(speed), room, decimal(asked),
                    cure.empty() ? "" : fmt::format(" {} makes the room.", spelt(cure)));
    } else if (cure.empty()) {
        check_fits(swept_at(asked), settings,
                   fmt::format("the {} mm of overscan that the head needs beside the engraving", room));
    } else {
        throw Error("off-bed"_code, cure,
                    "The head needs {} mm of overscan beside the engraving, which would take it off the bed. Move "
                    "the work with {}, in each of its passes.",
                    room, spelt(cure));
    }
}

} // namespace burin
