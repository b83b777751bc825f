#include "common/families/epilog.h"
#include "common/geometry/units.h"
#include "ppd/models/catalogue.h"

namespace burin::epilog {
namespace {

constexpr auto of_legend = std::to_array<double>({600, 75, 150, 300, 1200});
constexpr auto of_mini = std::to_array<double>({600, 75, 150, 200, 300, 400, 1200});
constexpr auto of_zing = std::to_array<double>({500, 100, 200, 250, 400, 1000});

constexpr Model row(std::string_view id, std::string_view name, double width, double height,
                    std::span<const double> resolutions) {
    return {id, "Epilog", name, &family, inches(width), inches(height), resolutions[0], false, resolutions};
}

constexpr std::array models{
    row("epilog-legend-36ext", "Legend 36EXT", 36, 24, of_legend),
    row("epilog-mini-18", "Mini 18", 18, 12, of_mini),
    row("epilog-mini-24", "Mini 24", 24, 12, of_mini),
    row("epilog-helix", "Helix", 24, 18, of_mini),
    row("epilog-zing-16", "Zing 16", 16, 12, of_zing),
    row("epilog-zing-24", "Zing 24", 24, 12, of_zing),
};

void declare_pen(OptionTable& t, Pen pen) {
    const std::string name(pen_names[pen]);
    t.number({name + "Frequency", name + " frequency", "Pulses to the second, for cuts."},
             t.own<JobSettings>().frequency[pen], 2500, {10, 5000, "Hz"},
             std::vector<double>{10, 50} + series(100, 5000, 100));
}

void declare_job(OptionTable& t) {
    t.flag({"AutoFocus", "Focus first",
            "Moves the table before the job. The material must lie under the head's probe."},
           t.own<JobSettings>().autofocus, false);
}

void declare_installation(OptionTable& t) {
    t.settings.machine.installation.emplace<Installation>().zing = t.model.name.starts_with("Zing");
}

} // namespace

extern const Catalogue catalogue{.models = models,
                                 .typical = "epilog-legend-36ext",
                                 .pen_options = declare_pen,
                                 .job_options = declare_job,
                                 .installation = declare_installation};

} // namespace burin::epilog
