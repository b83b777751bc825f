#include "common/families/gcc.h"
#include "common/geometry/units.h"
#include "ppd/models/catalogue.h"

namespace burin::gcc {
namespace {

constexpr auto models = std::to_array<Model>({
    {"gcc-expert24", "GCC", "Expert 24", &family, 600, 25000, plotter_units},
});

void declare_pen(OptionTable& t, Pen pen) {
    PenSettings& p = t.settings.pens[pen];
    const auto [force, speed, acceleration] = KnifePenOptions(pen);
    t.number(force, p.force, 70, {1, 250, "g", true}, series(1, 250));
    t.number(speed, p.speed, family.speeds.cutting, speed_range(t.model), listed_speeds(t.model));
    t.number(acceleration, p.acceleration, 0.7, {0.1, 4, "g"}, series(0.1, 2, 0.1));
}

} // namespace

extern const Catalogue catalogue{.models = models, .typical = "gcc-expert24", .pen_options = declare_pen};

} // namespace burin::gcc
