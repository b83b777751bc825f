#include "ppd/models/catalogue.h"
#include "ppd/options/rotary.h"

// The options that belong to the administrator.
namespace burin {
namespace {

void declare_administration(OptionTable& t) {
    MachineSettings& m = t.settings.machine;
    const Model& model = t.model;
    t.begin_group(administrator_group);
    if (!model.family->knife)
        t.number({"PowerLimit", "Power limit", "A job above it is refused."}, m.power_limit, 100, {0, 100, "%"},
                 series(0, 100));
    if (const auto usual = model.family->laser.value_or(LaserTraits()).firing_threshold)
        t.number({"FiringThreshold", "Least power that fires",
                  "When Burin slows an engraving, it lowers the power to match, but never below this."},
                 m.firing_threshold, *usual, {4, 100, "%"}, series(4, 30));
    const bool any_size = model.family->any_bed_size;
    const Range widths{10, any_size ? 3000 : model.width, "mm"};
    const Range heights{10, any_size ? 3000 : model.height, "mm"};
    t.number({"BedWidth", "Bed width", "The usable width."}, m.bed_width, model.width, widths,
             series(100, widths.most, 50));
    t.number({"BedHeight", model.family->knife ? "Longest job" : "Bed height",
              "The usable height, or length along the roll."},
             m.bed_height, model.height, heights,
             model.family->knife ? series(1000, heights.most, 1000) : series(100, heights.most, 50));
    catalogue_of(*model.family).installation(t);
    declare_rotary_drive(t);
    Option& hold = t.choice<Holding>(
        {"HoldJobs", "Hold jobs",
         "A queue checks a job and then holds it until somebody releases it. Doubtful holds those with a doubt."},
        m.hold_jobs,
        {{"True", "All", Holding::All},
         {"False", "None", Holding::None},
         {"Doubtful", "Those with a doubt", Holding::Doubtful}});
    hold.aliases = flag_aliases();
    t.change_default("HoldJobs", model.family->fires_on_arrival() ? "True" : "False");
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

void declare_steps(OptionTable& t, const Range& range, const std::vector<double>& listed) {
    MachineSettings& m = t.settings.machine;
    t.number({"StepsX", "Steps per inch, across", "Corrects the size along the width."}, m.steps_x,
             t.model.steps_per_inch, range, listed);
    t.number({"StepsY", "Steps per inch, down", "Corrects the size along the height."}, m.steps_y,
             t.model.steps_per_inch, range, listed);
}

void declare_flip_x(OptionTable& t, bool initial) {
    t.flag({"FlipX", "X counts from the right", "For a machine whose zero is at the right of the bed."},
           t.settings.machine.flip_x, initial);
}

void declare_flip_y(OptionTable& t, bool initial) {
    t.flag({"FlipY", "Y counts from the bottom", "For a machine whose zero is at the front of the bed."},
           t.settings.machine.flip_y, initial);
}

void declare_machine_options(OptionTable& table) {
    table.begin_group(table.model.family->knife ? "Cutter" : "Laser");
    catalogue_of(*table.model.family).job_options(table);
    declare_rotary_job(table);
    declare_administration(table);
}

} // namespace burin
