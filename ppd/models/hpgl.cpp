#include "common/families/hpgl.h"
#include "common/geometry/units.h"
#include "ppd/models/catalogue.h"

namespace burin::hpgl {
namespace {

constexpr Model row(std::string_view id, std::string_view maker, std::string_view name, double width) {
    return {id, maker, name, &family, width, 25000, plotter_units};
}

constexpr std::array models{
    row("hpgl-300", "HP-GL", "Cutter 300 mm", 300),
    row("hpgl-600", "HP-GL", "Cutter 600 mm", 600),
    row("hpgl-1300", "HP-GL", "Cutter 1300 mm", 1300),
    row("hpgl-roland-sv-8", "Roland", "Stika SV-8", 200),
    row("hpgl-roland-sv-12", "Roland", "Stika SV-12", 305),
    row("hpgl-roland-sv-15", "Roland", "Stika SV-15", 340),
    row("hpgl-roland-cm-24", "Roland", "CM-24", 610),
    row("hpgl-roland-cx-24", "Roland", "CX-24", 600),
    row("hpgl-roland-gx-24", "Roland", "GX-24", 580),
    row("hpgl-roland-gs-24", "Roland", "GS-24", 580),
    row("hpgl-uscutter-mh-721", "US Cutter", "MH-721", 600),
    row("hpgl-uscutter-mh-1351", "US Cutter", "MH-1351", 1200),
    row("hpgl-uscutter-laser-point", "US Cutter", "Laser Point", 610),
    row("hpgl-vevor-smart-1", "Vevor", "Smart 1", 305),
    row("hpgl-graphtec-ce5000-60", "Graphtec", "CE5000-60", 600),
    row("hpgl-graphtec-fc8000-130", "Graphtec", "FC8000-130", 1300),
    row("hpgl-summa-d120r", "Summa", "D120R", 1200),
    row("hpgl-mimaki-cg-60st", "Mimaki", "CG-60ST", 600),
    row("hpgl-creation-ct-630", "Creation", "CT-630", 610),
    row("hpgl-redsail-rs1360c", "Redsail", "RS1360C", 1200),
    row("hpgl-seikitech-sk-870t", "SeikiTech", "SK-870T", 860),
    row("hpgl-secabo-c60ii", "Secabo", "C60ii", 600),
};

void declare_pen(OptionTable& t, Pen pen) {
    PenSettings& p = t.settings.pens[pen];
    KnifePenOptions about(pen);
    about.force.help = "In grams on a Roland. Other cutters may have a scale of their own.";
    const Choice panel{"Machine", "As set on the machine"};
    t.number_or(about.force, p.force, panel, {}, {1, 600, "g", true}, series(1, 250) + series(260, 600, 10));
    t.number_or(about.speed, p.speed, panel, {}, speed_range(t.model), listed_speeds(t.model));
}

void declare_job(OptionTable& t) {
    // The cheap makes are taken to have no correction of their own for the blade's offset.
    if (contains("US Cutter Vevor, Creation, Redsail, SeikiTech, Secabo", t.model.maker))
        t.change_default("Compensation", "Driver");
}

void declare_installation(OptionTable& t) {
    MachineSettings& m = t.settings.machine;
    m.installation.emplace<Installation>().camm = t.model.maker == "Roland";
    declare_steps(t, {250, 5080}, series(1000, 1030));
    t.flag({"SwapAxes", "Swap the axes", "Sends the horizontal value first."}, m.swap_axes,
           t.model.name.starts_with("Stika"));
    declare_flip_x(t, false);
}

} // namespace

extern const Catalogue catalogue{.models = models,
                                 .typical = "hpgl-600",
                                 .pen_options = declare_pen,
                                 .job_options = declare_job,
                                 .installation = declare_installation};

} // namespace burin::hpgl
