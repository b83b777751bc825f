#include "common/families/grbl.h"
#include "ppd/models/catalogue.h"

namespace burin::grbl {
namespace {

constexpr Model row(std::string_view id, std::string_view name, double width, double height) {
    constexpr double hundredths_per_inch = 2540;
    return {id, "GRBL", name, &family, width, height, hundredths_per_inch};
}

constexpr std::array models{
    row("grbl-150x150", "150 x 150 mm", 150, 150), row("grbl-300x180", "300 x 180 mm", 300, 180),
    row("grbl-300x200", "300 x 200 mm", 300, 200), row("grbl-300x300", "300 x 300 mm", 300, 300),
    row("grbl-400x400", "400 x 400 mm", 400, 400), row("grbl-410x400", "410 x 400 mm", 410, 400),
    row("grbl-400x430", "400 x 430 mm", 400, 430), row("grbl-600x600", "600 x 600 mm", 600, 600),
    row("grbl-400x850", "400 x 850 mm", 400, 850),
};

void declare_job(OptionTable& t) {
    t.flag({"AirAssist", "Air assist", "On for the length of the job."}, t.settings.air_assist, true);
}

void declare_installation(OptionTable& t) {
    auto& own = t.settings.machine.installation.emplace<Installation>();
    declare_flip_x(t, false);
    declare_flip_y(t, true);
    t.number({"Acceleration", "Acceleration",
              "The lower of $120 and $121. It gives engraving its run-up and its top speed."},
             t.settings.machine.acceleration, 500, {1, 100000, "mm/s2"},
             {10, 50, 100, 250, 500, 1000, 1500, 2000, 2500, 3000, 5000});
    t.flag(
        {"HomeWhenLocked", "Home a locked machine", "Otherwise a job is held until somebody homes or unlocks it."},
        own.homes_when_locked, false);
    t.number({"FullPowerS", "S for full power in files",
              "Set it to $30 for files that another program will send. Burin asks the machine."},
             own.full_power, 1000, {1, 100000}, {100, 255, 1000, 10000});
}

} // namespace

extern const Catalogue catalogue{
    .models = models, .typical = "grbl-400x400", .job_options = declare_job, .installation = declare_installation};

} // namespace burin::grbl
