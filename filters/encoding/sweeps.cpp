#include "filters/encoding/sweeps.h"

#include "common/text.h"
#include "filters/encoding/program.h"

namespace burin {

double for_each_motion(const Engraving& engraving, double speed, double room, const Box& bed,
                       const std::function<void(Motion, Point, double)>& visit) {
    // Stopping, jumping and starting again is quicker than coasting for a second.
    const double long_gap = 2 * room + speed;
    double shortfall = 0;
    const auto beyond = [&](Point end, Point way) {
        const Point wanted = end + way * room;
        const Point allowed{std::clamp(wanted.x, bed.min.x, bed.max.x), std::clamp(wanted.y, bed.min.y, bed.max.y)};
        shortfall = std::max(shortfall, distance(wanted, allowed));
        return allowed;
    };
    std::optional<Point> end;
    Point way;
    for_each_run(engraving, [&](Point from, Point to, double strength) {
        const Point next_way = unit(to - from);
        const Point gap = from - end.value_or(from);
        if (!end || dot(way, next_way) < 0.5 || std::abs(cross(way, gap)) > 1e-6 || dot(way, gap) < 0 ||
            norm(gap) > long_gap) {
            if (end)
                visit(Motion::Coast, beyond(*end, way), 0);
            visit(Motion::Jump, beyond(from, next_way * -1), 0);
        }
        visit(Motion::Coast, from, 0);
        visit(Motion::Burn, to, strength);
        end = to;
        way = next_way;
    });
    if (end)
        visit(Motion::Coast, beyond(*end, way), 0);
    return shortfall;
}

void warn_if_slower(Report& report, Pen pen, double asked, double sustained) {
    if (sustained < asked)
        report.warn("speed-lowered"_code,
                    "{} engraves at {} mm/s, not {}, because the machine cannot take such fine detail faster. The "
                    "same power then burns {} times as hard: lower the power, or the Resolution.",
                    pen_names[pen], decimal(sustained, 1), decimal(asked, 1), decimal(asked / sustained, 1));
}

} // namespace burin
