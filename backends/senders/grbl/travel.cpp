#include "backends/senders/grbl/travel.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/grbl/grbl.h"
#include "filters/grbl/replies.h"

namespace burin::grbl {
namespace {

/// More than the rounding of a report, and of a job's numbers.
constexpr double slack = 0.011;

double along(int axis, Point point) {
    return axis == 0 ? point.x : point.y;
}

bool is_zero(Point place) {
    return norm(place) <= slack;
}

constexpr std::array<std::string_view, 5> fix_names{"doubtful", "at-zero", "away", "lost", "by-hand"};

} // namespace

void Homing::found_at(Point head) {
    // Where home is zero, another program may as well have homed it as unlocked it.
    if (fix == Fix::Away && is_zero(head))
        fix = is_zero(place.value_or(Point())) ? Fix::Doubtful : Fix::Lost;
}

void Homing::sent_to(Point place_reached) {
    if (is_sure())
        fix = is_zero(place_reached) ? Fix::AtZero : Fix::Away;
}

void Homing::unlocked_at(Point head) {
    if (is_zero(head))
        fix = Fix::Lost;
    else if (is_sure())
        fix = Fix::Doubtful;
}

void Homing::origin_set() {
    if (fix == Fix::Lost)
        fix = Fix::ByHand;
}

std::string Homing::memo() const {
    return fmt::format("{} {} {}", fix_names.at(static_cast<size_t>(fix)),
                       place ? fmt::format("{:.3f},{:.3f}", place->x, place->y) : "none", settings);
}

Homing Homing::from_memo(std::string_view memo) {
    std::vector<std::string> words = split(memo, ' ');
    words.resize(3);
    const auto* name = std::ranges::find(fix_names, words[0]);
    return {name == fix_names.end() ? Fix::Doubtful : static_cast<Fix>(name - fix_names.begin()),
            parse_place(words[1]), words[2]};
}

Travel::Travel(const Firmware& firmware, const MachineSettings& machine, Point head, const Homing& homing)
    : firmware_(firmware), machine_(machine), head_(head), fix_(homing.fix),
      home_(homing.settings == firmware.homing_settings() ? homing.place : std::nullopt) {}

/// A rotary turns without end, unless the firmware is told to stop it.
bool Travel::is_limited(int axis) const {
    return axis == 0 || !machine_.wrap || firmware_.has_soft_limits();
}

std::optional<double> Travel::start(int axis) const {
    const std::optional<double> length = firmware_.travel(axis);
    if (!firmware_.homes() || !length || fix_ == Homing::Fix::Lost || fix_ == Homing::Fix::ByHand)
        return std::nullopt;
    const double head = along(axis, head_);
    const std::optional<bool> upwards = firmware_.homes_to_least(axis);
    if (home_ && upwards) {
        // It backs off from its switch, and then either counts that or calls the place zero.
        const double home = along(axis, *home_);
        const double backed_off = std::abs(home) > slack ? firmware_.pull_off() : 0;
        const double least = *upwards ? home - backed_off : home + backed_off - *length;
        if (head >= least - slack && head <= least + *length + slack)
            return least;
    }
    if (upwards && firmware_.homes_to_zero())
        return *upwards ? 0 : -*length;
    if (std::abs(head) > slack)
        return head > 0 ? 0 : -*length;
    return std::nullopt;
}

bool Travel::known() const {
    return !firmware_.homes() || fix_ == Homing::Fix::ByHand || (start(0) && (start(1) || !is_limited(1)));
}

void Travel::check_span(int axis, double least, double most) const {
    // The head stood within the travel when it was at zero, and does so now.
    const double head = along(axis, head_);
    const double span = std::max({most, head, 0.0}) - std::min({least, head, 0.0});
    if (const double bed = along(axis, machine_.bed().max); span > bed + slack && (axis == 0 || !machine_.wrap))
        throw Error("off-bed"_code,
                    "That would take {} {} mm from a place where the head has been, on a bed of {} mm. Stay nearer "
                    "to the origin. Or switch the machine off, push the head to the corner that the queue counts "
                    "from, switch it on, and run `burin machine QUEUE origin`.",
                    "XY"[axis], decimal(span, 1), decimal(bed, 1));
}

void Travel::check_axis(int axis, double least, double most, std::string_view cure) const {
    const std::optional<double> from = start(axis);
    if (!is_limited(axis))
        return;
    if (!from) {
        check_span(axis, least, most);
        return;
    }
    const double to = *from + *firmware_.travel(axis);
    if (least < *from - slack || most > to + slack)
        throw Error("off-bed"_code,
                    "That would take {} to {}, and the machine's travel ($13{}) is from {} to {}. {}", "XY"[axis],
                    decimal(least < *from - slack ? least : most, 1), axis, decimal(*from), decimal(to), cure);
}

void Travel::check_job(const Box& reach) const {
    if (reach.empty())
        return;
    for (const int axis : {0, 1}) {
        const double length = firmware_.travel(axis).value_or(0);
        const double left = start(axis).value_or(0) + length - along(axis, firmware_.offset());
        // With so much of the travel ahead of it, the origin is in the right corner.
        const bool has_origin = left > length / 2 && left <= length + slack;
        check_axis(axis, along(axis, reach.min), along(axis, reach.max),
                   has_origin ? fmt::format("Its origin leaves no more. Move the work, run `burin machine QUEUE "
                                            "origin` nearer to the corner, or set {}={} on the queue.",
                                            axis == 0 ? "BedWidth" : "BedHeight", decimal(std::floor(left + slack)))
                              : "Home it, jog the head to the corner that the queue counts from, and run `burin "
                                "machine QUEUE origin`.");
    }
}

void Travel::check_jog(Point to) const {
    const auto place = [&](Point own) { return on_bed(own - firmware_.offset(), machine_); };
    const Box bed = machine_.bed().grown(2 * slack);
    // Where the travel is known, the head may be on its way to a new origin.
    if (!start(0) && bed.contains(place(head_)) && !bed.contains(place(to)))
        throw Error("off-bed"_code,
                    "That would take the head to {}, off the bed. Move it less far. If the head is not "
                    "where the machine thinks, home it or run `burin machine QUEUE origin`.",
                    spoken_place(place(to).x, place(to).y, 2));
    for (const int axis : {0, 1})
        check_axis(axis, along(axis, to), along(axis, to), "Move it less far.");
}

} // namespace burin::grbl
