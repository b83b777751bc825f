#include "ppd/option_table.h"

// The options that one family has, and those that belong to the administrator.
namespace burin {
namespace {

void declare_uls(OptionTable& t) {
    Settings& s = t.settings;
    t.flag({"AirAssist", "Air assist", "Turns the air on high for the job."}, s.air_assist, false);
    t.flag({"PanelPens", "Use the panel's pens",
            "Takes power and speed from pens 1 to 8 on the laser's panel, not from the job."},
           s.uls.panel_pens, false);
    t.number_or({"IdByte", "ID byte", "Sent in the header if given. Its meaning is not published."}, s.uls.id_byte,
                {"None", "None"}, {}, {0, 255, "", true}, {});
}

void declare_g3v8(OptionTable& t) {
    G3v8Settings& g = t.settings.g3v8;
    t.number({"Slot", "Store as file", "The file on the machine. Further pages take the following numbers."},
             g.slot, 1, {1, 9}, series(1, 9));
    t.flag({"AutoStart", "Start at once", "Runs the file as soon as it is stored."}, g.auto_start, false);
    t.number({"TravelSpeed", "Travel speed", "With the beam off. The machine takes it in tens."},
             t.settings.travel_speed, 100, {10, 1000, "mm/s"}, series(10, 500, 10));
    t.number({"CutCurrent", "Motor current, cutting", "VP."}, g.cut_current, 100, {1, 100, "%"}, series(1, 100));
    t.number({"TravelCurrent", "Motor current, travelling", "VK."}, g.travel_current, 100, {1, 100, "%"},
             series(1, 100));
    t.number({"CornerSpeed", "Corner speed", "VQ, in the controller's own unit."}, g.corner_speed, 20, {1, 255},
             series(5, 50, 5));
    t.number_or({"Acceleration", "Acceleration length", "VJ. Auto is 8 to 18 mm, by speed."}, g.acceleration,
                {"Auto", "By speed"}, {}, {1, 100, "mm", true}, series(1, 30));
    t.number_or({"PWMFrequency", "PWM frequency", "PL. Off leaves the controller's own setting."}, g.pwm_khz,
                {"Off", "Leave as it is"}, {}, {1, 100, "kHz", true}, series(1, 20));
    t.number({"Backlash", "Backlash", "BC, for rasters, in the controller's own unit."}, g.backlash, 0, {0, 255},
             series(0, 20));
    t.number({"LaserOnDelay", "Laser on delay", "Fires in place at the start of each cut."}, g.on_delay_ms, 0,
             {0, 5000, "ms"}, {0, 5, 10, 20, 50, 100, 200});
    t.number({"LaserOffDelay", "Laser off delay", "Waits with the beam off after each cut."}, g.off_delay_ms, 0,
             {0, 5000, "ms"}, {0, 5, 10, 20, 50, 100, 200});
}

void declare_lasersaur(OptionTable& t) {
    Settings& s = t.settings;
    t.flag({"AirAssist", "Air assist", "On for the length of the job."}, s.air_assist, true);
    t.flag({"Aux1", "Aux 1 output", "On for the length of the job."}, s.lasersaur.aux1, false);
    t.flag({"Aux2", "Aux 2 output", "On for the length of the job. DriveBoard only."}, s.lasersaur.aux2, false);
    t.flag({"Home", "Home first", "Runs the homing cycle, which cannot be interrupted."}, s.lasersaur.home, false);
    t.number({"TravelSpeed", "Travel speed", "With the beam off."}, s.travel_speed, 130, {1, 400, "mm/s"},
             series(10, 400, 10));
    t.number({"CustomOffsetX", "Custom origin, right",
              "Runs the job in the custom coordinate system, this far from the table's origin."},
             s.lasersaur.custom_origin.x, 0, {0, 3000, "mm"}, series(0, 600, 100));
    t.number({"CustomOffsetY", "Custom origin, down", "The same for Y."}, s.lasersaur.custom_origin.y, 0,
             {0, 3000, "mm"}, series(0, 500, 100));
}

void declare_ioline(OptionTable& t) {
    IolineSettings& i = t.settings.ioline;
    const Choice machine{"Machine", "As set on the machine"};
    const std::vector<OptionTable::Alternative<Switch>> three_ways{
        {machine.value, machine.label, Switch::Machine}, {"On", "On", Switch::On}, {"Off", "Off", Switch::Off}};
    const std::vector<Choice> as_flag{{"True", "On"}, {"False", "Off"}};
    t.choice<bool>({"Language", "Drawing language", "HP-GL or DM/PL."}, i.dmpl,
                   {{"HPGL", "HP-GL", false}, {"DMPL", "DM/PL", true}})
        .aliases = {{"HP-GL", "HPGL"}, {"DM/PL", "DMPL"}};
    t.number({"SteeringAngle", "Steering angle", "Only larger turns get a steering arc."}, i.steering_angle, 30,
             {0, 180, "degrees"}, series(0, 90, 5));
    t.number_or({"CornerAngle", "Speedy corner angle", "Smaller turns are taken at speed."}, i.corner_angle,
                machine, {}, {0, 180, "degrees", true}, series(0, 15));
    t.number_or({"TravelSpeed", "Travel speed", "With the knife up. The machine takes it in tens."}, i.travel_speed,
                machine, {}, speed_range(t.model), listed_speeds(t.model));
    t.number({"UpDelay", "Knife up delay", "The pause after lifting."}, i.up_delay_ms, 50, {0, 1000, "ms"},
             series(0, 100, 10));
    t.number({"DownDelay", "Knife down delay", "The pause after lowering."}, i.down_delay_ms, 50, {0, 1000, "ms"},
             series(0, 100, 10));
    t.flag({"Smoothing", "Curve smoothing", "The machine's own smoothing."}, i.smoothing, false);
    t.flag({"Tangential", "Tangential cutting", "Turns the blade at light force before each corner."}, i.tangential,
           false);
    t.number({"TangentialForce", "Tangential force", "While the blade turns."}, i.tangential_force, 10,
             {1, 100, "g"}, series(5, 100, 5));
    t.number({"TangentialLength", "Tangential move", "The move that turns the blade."}, i.tangential_length, 1,
             {0.254, 5.08, "mm"}, series(0.5, 5, 0.5));
    t.choice<Pattern>({"Pattern", "Line pattern", "Dashed cutting or perforating, done by the machine."}, i.pattern,
                      {{"Solid", "Solid", Pattern::Solid},
                       {"CutOut", "Cut-out", Pattern::CutOut},
                       {"Pounce", "Pounce", Pattern::Pounce}});
    t.number({"PatternDash", "Pattern dash", "The cut part of the pattern."}, i.dash, 1, {0.03, 500, "mm"},
             {0.5, 1, 2, 5, 10, 15});
    t.number({"PatternGap", "Pattern gap", "The uncut part."}, i.dash_gap, 5, {0.03, 500, "mm"},
             {0.5, 1, 2, 5, 10, 15});
    t.choice<Switch>({"AutoLoop", "Auto loop", "Pulls slack from the roll during the job."}, i.auto_loop,
                     three_ways)
        .aliases = as_flag;
    t.number({"LoopLength", "Loop length", "The slack that AutoLoop pulls."}, i.loop_length, 1000,
             {25, 20000, "mm"}, {250, 500, 1000, 2000});
    t.choice<Switch>({"RollFeed", "Roll feed", "Roll or cut sheet, on Studio and Signature 5000 models."},
                     i.roll_feed, three_ways)
        .aliases = as_flag;
}

void declare_axes(OptionTable& t) {
    MachineSettings& m = t.settings.machine;
    const bool g3v8 = t.model.family == Family::G3v8;
    const Range steps = g3v8 ? Range{100, 5000} : Range{950, 1050};
    const std::vector<double> listed = g3v8 ? std::vector<double>{803, 1000, 1016} : series(990, 1010);
    t.number({"StepsX", "Steps per inch, across", "Corrects the size along the width."}, m.steps_x,
             t.model.steps_per_inch, steps, listed);
    t.number({"StepsY", "Steps per inch, down", "Corrects the size along the height."}, m.steps_y,
             t.model.steps_per_inch, steps, listed);
    t.flag({"FlipY", "Y counts from the bottom", "For a machine whose zero is at the front of the bed."}, m.flip_y,
           false);
    if (!g3v8) {
        t.number({"FlipYOffset", "Y offset when flipped", "Added to Y with FlipY. Some drivers use 25.4."},
                 m.y_offset, 0, {0, 500, "mm"}, {0, 25.4});
        return;
    }
    t.flag({"FlipX", "X counts from the right", "For a machine whose zero is at the right of the bed."}, m.flip_x,
           false);
    t.choice<Corner>({"HomeCorner", "Home corner",
                      "Where the head rests at zero. Auto is the corner that FlipX and FlipY count from."},
                     m.home,
                     {{"Auto", "Where both axes count from", Corner::ByFlips},
                      {"TopLeft", "Top left", Corner::TopLeft},
                      {"TopRight", "Top right", Corner::TopRight},
                      {"BottomLeft", "Bottom left", Corner::BottomLeft},
                      {"BottomRight", "Bottom right", Corner::BottomRight}});
    t.flag({"SwapAxes", "Swap the axes", "Sends the horizontal value first."}, m.swap_axes, false);
    t.choice<bool>({"BitOrder", "Raster bit order", "Which bit of a raster byte is burnt first."}, m.high_bit_first,
                   {{"MSB", "Highest first", true}, {"LSB", "Lowest first", false}});
    t.number_or({"Overscan", "Room beside rasters",
                 "What the head needs at each end of a sweep. Auto is the acceleration length."},
                m.overscan, {"Auto", "Acceleration length"}, {}, {0, 200, "mm"}, series(0, 30));
    t.flag({"AllowAutoStart", "Allow starting at once", "Whether jobs may ask for AutoStart."}, m.allow_auto_start,
           true);
}

void declare_administration(OptionTable& t) {
    MachineSettings& m = t.settings.machine;
    const Model& model = t.model;
    t.begin_group(administrator_group);
    if (!is_knife(model.family))
        t.number({"PowerLimit", "Power limit", "A job above it is refused."}, m.power_limit, 100, {0, 100, "%"},
                 series(0, 100));
    // These two are built in many sizes. The others have a table or a carriage that ends.
    const bool any_size = model.family == Family::G3v8 || model.family == Family::Lasersaur;
    const Range widths{10, any_size ? 3000 : model.width, "mm"};
    const Range heights{10, any_size ? 3000 : model.height, "mm"};
    t.number({"BedWidth", "Bed width", "The usable width."}, m.bed_width, model.width, widths,
             series(100, widths.most, 50));
    t.number({"BedHeight", is_knife(model.family) ? "Longest job" : "Bed height",
              "The usable height, or length along the roll."},
             m.bed_height, model.height, heights,
             is_knife(model.family) ? series(1000, heights.most, 1000) : series(100, heights.most, 50));
    if (model.family == Family::Uls || model.family == Family::G3v8)
        declare_axes(t);
    if (model.family == Family::Lasersaur) {
        const Choice firmware{"Firmware", "As the firmware has it"};
        t.number_or({"TableOffsetX", "Table origin, X", "From the home switch. The firmware's own is 5 mm."},
                    m.table_x, firmware, {}, {0, 500, "mm"}, series(0, 20));
        t.number_or({"TableOffsetY", "Table origin, Y", "The same for Y."}, m.table_y, firmware, {}, {0, 500, "mm"},
                    series(0, 20));
    }
    if (model.family == Family::Ioline)
        t.flag({"ForceKnob", "Has a force knob", "False for the Signature 5000 and other models without one."},
               t.settings.ioline.force_knob, true);
    t.flag({"HoldJobs", "Hold each job", "A queue checks each job and then holds it until somebody releases it."},
           m.hold_jobs, model.family == Family::Lasersaur);
    t.flag({"AllowRaw", "Allow raw jobs",
            "Whether a queue takes files of machine bytes. They are checked like any job."},
           m.allow_raw, false);
    t.number({"WaitTimeout", "Wait for the machine",
              "How long a queue waits for a machine that is off or busy, before it holds the job."},
             m.wait_seconds, 3600, {1, 86400, "s"}, {10, 60, 600, 3600, 28800});
    t.number(
        {"StallTimeout", "Wait during a job", "How long the machine may take no data before the job is given up."},
        m.stall_seconds, 1800, {1, 86400, "s"}, {10, 60, 600, 1800, 7200});
}

} // namespace

void declare_machine_options(OptionTable& table) {
    table.begin_group(is_knife(table.model.family) ? "Cutter" : "Laser");
    switch (table.model.family) {
    case Family::Uls: declare_uls(table); break;
    case Family::G3v8: declare_g3v8(table); break;
    case Family::Lasersaur: declare_lasersaur(table); break;
    case Family::Ioline: declare_ioline(table); break;
    case Family::Gcc: break;
    }
    declare_administration(table);
}

} // namespace burin
