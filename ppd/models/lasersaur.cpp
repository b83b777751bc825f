#include "common/families/lasersaur.h"
#include "ppd/models/catalogue.h"

namespace burin::lasersaur {
namespace {

constexpr auto models = std::to_array<Model>({
    {"lasersaur", "Nortd Labs", "Lasersaur", &family, 1220, 610},
});

void declare_job(OptionTable& t) {
    Settings& s = t.settings;
    auto& own = t.settings.of_family.emplace<JobSettings>();
    t.flag({"AirAssist", "Air assist", "On for the length of the job."}, s.air_assist, true);
    t.flag({"Aux1", "Aux 1 output", "On for the length of the job."}, own.aux1, false);
    t.flag({"Aux2", "Aux 2 output", "On for the length of the job. DriveBoard only."}, own.aux2, false);
    t.flag({"Home", "Home first", "Runs the homing cycle, which cannot be interrupted."}, own.home, false);
    t.number({"TravelSpeed", "Travel speed", "With the beam off."}, s.travel_speed, 130, {1, 400, "mm/s"},
             series(10, 400, 10));
    t.number({"CustomOffsetX", "Custom origin, right",
              "Runs the job in the custom coordinate system, this far from the table's origin."},
             s.origin.x, 0, {0, 3000, "mm"}, series(0, 600, 100));
    t.number({"CustomOffsetY", "Custom origin, down", "The same for Y."}, s.origin.y, 0, {0, 3000, "mm"},
             series(0, 500, 100));
}

void declare_installation(OptionTable& t) {
    auto& own = t.settings.machine.installation.emplace<Installation>();
    own.standard_bed = {t.model.width, t.model.height};
    const Choice firmware{"Firmware", "As the firmware has it"};
    t.number_or({"TableOffsetX", "Table origin, X", "From the home switch. The firmware's own is 5 mm."},
                own.table_x, firmware, {}, {0, 500, "mm"}, series(0, 20));
    t.number_or({"TableOffsetY", "Table origin, Y", "The same for Y."}, own.table_y, firmware, {}, {0, 500, "mm"},
                series(0, 20));
}

} // namespace

extern const Catalogue catalogue{
    .models = models, .typical = "lasersaur", .job_options = declare_job, .installation = declare_installation};

} // namespace burin::lasersaur
