#include "common/families/uls.h"
#include "common/geometry/units.h"
#include "ppd/models/catalogue.h"

namespace burin::uls {
namespace {

constexpr auto models = std::to_array<Model>({
    {"uls-m360", "ULS", "M-360", &family, inches(24), inches(12)},
    {"uls-v460", "ULS", "V-460", &family, inches(24), inches(18)},
    {"uls-x660", "ULS", "X-660", &family, inches(32), inches(18)},
    {"uls-x2-660", "ULS", "X2-660", &family, inches(32), inches(18)},
    {"uls-x2-660ss", "ULS", "X2-660SS", &family, inches(32), inches(18)},
});

void declare_pen(OptionTable& t, Pen pen) {
    const std::string name(pen_names[pen]);
    t.number({name + "PPI", name + " pulses per inch", "The laser takes it in tens."}, t.settings.pens[pen].ppi,
             500, {10, 1000}, series(10, 1000, 10));
}

void declare_job(OptionTable& t) {
    auto& own = t.settings.of_family.emplace<JobSettings>();
    t.flag({"AirAssist", "Air assist", "Turns the air on high for the job."}, t.settings.air_assist, false);
    t.flag({"PanelPens", "Use the panel's pens",
            "Takes power and speed from pens 1 to 8 on the laser's panel, not from the job."},
           own.panel_pens, false);
    t.number_or({"IdByte", "ID byte", "Sent in the header if given. Its meaning is not published."}, own.id_byte,
                {"None", "None"}, {}, {0, 255, "", true}, {});
}

void declare_installation(OptionTable& t) {
    declare_steps(t, {950, 1050}, series(990, 1010));
    declare_flip_y(t, false);
    t.number({"FlipYOffset", "Y offset when flipped", "Added to Y with FlipY. Some drivers use 25.4."},
             t.settings.machine.y_offset, 0, {0, 500, "mm"}, {0, 25.4});
}

std::vector<Material> materials() {
    const auto acrylic = [](const std::string& watts, const std::string& speed) {
        return Material{"acrylic-6mm-" + watts + "w",
                        "Starting point: 6 mm acrylic, " + watts + " W, from ULS's VLS guide",
                        {},
                        {{"uls", {{"RedPower", "100"}, {"RedSpeed", speed}, {"RedPPI", "1000"}}}}};
    };
    return {acrylic("25", "0.1"), acrylic("40", "0.9"), acrylic("60", "2")};
}

} // namespace

extern const Catalogue catalogue{.models = models,
                                 .typical = "uls-x660",
                                 .pen_options = declare_pen,
                                 .job_options = declare_job,
                                 .installation = declare_installation,
                                 .materials = materials};

} // namespace burin::uls
