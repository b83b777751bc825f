#pragma once

#include "ppd/materials/materials.h"
#include "ppd/options/option_table.h"

namespace burin {

/// A family's models, and the options that are its own. Model ids and options are public: add, but never rename or
/// remove.
struct Catalogue {
    std::span<const Model> models;
    std::string_view typical; ///< The model that stands for the family in the manual.
    /// These three follow the common options of each pen, of the job, and of the bed.
    void (*pen_options)(OptionTable& table, Pen pen) = [](OptionTable&, Pen) {};
    void (*job_options)(OptionTable& table) = [](OptionTable&) {};
    void (*installation)(OptionTable& table) = [](OptionTable&) {};
    /// What a new queue starts with, so that nothing fires without a person at the machine.
    OptionValues (*cautious_defaults)() = [] { return OptionValues(); };
    std::vector<Material> (*materials)() = [] { return std::vector<Material>(); };
};

const Catalogue& catalogue_of(const Family& family);

/// For the installation of a machine that counts in steps.
void declare_steps(OptionTable& t, const Range& range, const std::vector<double>& listed);

void declare_flip_x(OptionTable& t, bool initial);
void declare_flip_y(OptionTable& t, bool initial);

/// A knife's pen has a force, a speed and an acceleration, with ranges that are its family's own.
struct KnifePenOptions {
    explicit KnifePenOptions(Pen pen);

    OptionTable::About force, speed, acceleration;
};

} // namespace burin
