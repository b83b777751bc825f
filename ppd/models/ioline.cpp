#include "common/families/ioline.h"
#include "common/geometry/units.h"
#include "ppd/models/catalogue.h"

namespace burin::ioline {
namespace {

constexpr auto models = std::to_array<Model>({
    {"ioline-30", "Ioline", "30 inch", &family, inches(30), inches(838), plotter_units},
    {"ioline-40", "Ioline", "40 inch", &family, inches(40), inches(838), plotter_units},
    {"ioline-52", "Ioline", "52 inch", &family, inches(52), inches(838), plotter_units},
});

void declare_pen(OptionTable& t, Pen pen) {
    PenSettings& p = t.settings.pens[pen];
    const auto [force, speed, acceleration] = KnifePenOptions(pen);
    const Choice knob{"Machine", "As set on the machine"};
    t.number_or(force, p.force, knob, {}, {1, 500, "g", true}, series(1, 250) + series(260, 500, 10));
    t.number_or(speed, p.speed, knob, {}, speed_range(t.model), listed_speeds(t.model));
    t.number_or(acceleration, p.acceleration, knob, {}, {0.1, 4, "g"}, series(0.1, 3, 0.1));
}

void declare_job(OptionTable& t) {
    auto& own = t.settings.of_family.emplace<JobSettings>();
    const Choice machine{"Machine", "As set on the machine"};
    const std::vector<OptionTable::Alternative<Switch>> three_ways{
        {machine.value, machine.label, Switch::Machine}, {"On", "On", Switch::On}, {"Off", "Off", Switch::Off}};
    const std::vector<Choice> as_flag{{"True", "On"}, {"False", "Off"}};
    t.choice<bool>({"Language", "Drawing language", "HP-GL or DM/PL."}, own.dmpl,
                   {{"HPGL", "HP-GL", false}, {"DMPL", "DM/PL", true}})
        .aliases = {{"HP-GL", "HPGL"}, {"DM/PL", "DMPL"}};
    t.number({"SteeringAngle", "Steering angle", "Only larger turns get a steering arc."}, own.steering_angle, 30,
             {0, 180, "degrees"}, series(0, 90, 5));
    t.number_or({"CornerAngle", "Speedy corner angle", "Smaller turns are taken at speed."}, own.corner_angle,
                machine, {}, {0, 180, "degrees", true}, series(0, 15));
    t.number_or({"TravelSpeed", "Travel speed", "With the knife up. The machine takes it in tens."},
                own.travel_speed, machine, {}, speed_range(t.model), listed_speeds(t.model));
    t.number({"UpDelay", "Knife up delay", "The pause after lifting."}, own.up_delay_ms, 50, {0, 1000, "ms"},
             series(0, 100, 10));
    t.number({"DownDelay", "Knife down delay", "The pause after lowering."}, own.down_delay_ms, 50, {0, 1000, "ms"},
             series(0, 100, 10));
    t.flag({"Smoothing", "Curve smoothing", "The machine's own smoothing."}, own.smoothing, false);
    t.flag({"Tangential", "Tangential cutting", "Turns the blade at light force before each corner."},
           own.tangential, false);
    t.number({"TangentialForce", "Tangential force", "While the blade turns."}, own.tangential_force, 10,
             {1, 100, "g"}, series(5, 100, 5));
    t.number({"TangentialLength", "Tangential move", "The move that turns the blade."}, own.tangential_length, 1,
             {0.254, 5.08, "mm"}, series(0.5, 5, 0.5));
    t.choice<Pattern>({"Pattern", "Line pattern", "Dashed cutting or perforating, done by the machine."},
                      own.pattern,
                      {{"Solid", "Solid", Pattern::Solid},
                       {"CutOut", "Cut-out", Pattern::CutOut},
                       {"Pounce", "Pounce", Pattern::Pounce}});
    t.number({"PatternDash", "Pattern dash", "The cut part of the pattern."}, own.dash, 1, {0.03, 500, "mm"},
             {0.5, 1, 2, 5, 10, 15});
    t.number({"PatternGap", "Pattern gap", "The uncut part."}, own.dash_gap, 5, {0.03, 500, "mm"},
             {0.5, 1, 2, 5, 10, 15});
    t.choice<Switch>({"AutoLoop", "Auto loop", "Pulls slack from the roll during the job."}, own.auto_loop,
                     three_ways)
        .aliases = as_flag;
    t.number({"LoopLength", "Loop length", "The slack that AutoLoop pulls."}, own.loop_length, 1000,
             {25, 20000, "mm"}, {250, 500, 1000, 2000});
    t.choice<Switch>({"RollFeed", "Roll feed", "Roll or cut sheet, on Studio and Signature 5000 models."},
                     own.roll_feed, three_ways)
        .aliases = as_flag;
}

void declare_installation(OptionTable& t) {
    t.flag({"ForceKnob", "Has a force knob", "False for the Signature 5000 and other models without one."},
           std::any_cast<JobSettings&>(t.settings.of_family).force_knob, true);
}

} // namespace

extern const Catalogue catalogue{.models = models,
                                 .typical = "ioline-30",
                                 .pen_options = declare_pen,
                                 .job_options = declare_job,
                                 .installation = declare_installation};

} // namespace burin::ioline
