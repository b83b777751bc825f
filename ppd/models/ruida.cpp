#include "common/families/ruida.h"
#include "ppd/models/catalogue.h"

namespace burin::ruida {
namespace {

constexpr Model row(std::string_view id, std::string_view name, double width, double height) {
    constexpr double micrometres_per_inch = 25400;
    return {id, "Ruida", name, &family, width, height, micrometres_per_inch};
}

constexpr std::array models{
    row("ruida-500x300", "500 x 300 mm", 500, 300),       row("ruida-600x400", "600 x 400 mm", 600, 400),
    row("ruida-700x500", "700 x 500 mm", 700, 500),       row("ruida-900x600", "900 x 600 mm", 900, 600),
    row("ruida-1000x600", "1000 x 600 mm", 1000, 600),    row("ruida-1300x900", "1300 x 900 mm", 1300, 900),
    row("ruida-1600x1000", "1600 x 1000 mm", 1600, 1000),
};

void declare_pen(OptionTable& t, Pen pen) {
    const std::string name(pen_names[pen]);
    t.number_or({name + "MinPower", name + " least power", "For cuts, where the head slows for a corner."},
                t.own<JobSettings>().least_power[pen], {"Same", "As its power"}, {}, {0.1, 100, "%"},
                series(1, 100));
}

void declare_job(OptionTable& t) {
    t.flag({"AirAssist", "Air assist", "On for the length of the job."}, t.settings.air_assist, true);
    t.choice<bool>({"Origin", "Start from",
                    "Head puts the work's corner that is nearest to the machine's zero where the head stands."},
                   t.own<JobSettings>().from_head,
                   {{"Bed", "The machine's zero", false}, {"Head", "Where the head is", true}});
}

void declare_installation(OptionTable& t) {
    declare_flip_x(t, false);
    declare_flip_y(t, false);
    t.choice<uint8_t>({"ScrambleKey", "Key of the controller", "In hexadecimal. The 634XG has 11."},
                      t.settings.machine.installation.emplace<Installation>().key,
                      {{"88", "88 (644X and most)", 0x88}, {"11", "11 (634XG)", 0x11}});
    t.number_or(
        {"Overscan", "Room beside rasters", "What the head needs at each end of a sweep. Auto assumes 3000 mm/s2."},
        t.settings.machine.overscan, {"Auto", "By speed"}, {}, {0, 200, "mm"}, series(0, 30));
}

} // namespace

extern const Catalogue catalogue{.models = models,
                                 .typical = "ruida-900x600",
                                 .pen_options = declare_pen,
                                 .job_options = declare_job,
                                 .installation = declare_installation};

} // namespace burin::ruida
