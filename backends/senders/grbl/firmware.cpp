#include "backends/senders/grbl/firmware.h"

#include "common/families/grbl.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/grbl/grbl.h"
#include "filters/grbl/replies.h"

namespace burin::grbl {
namespace {

// Where there is one for each axis, Y's follows X's.
constexpr int soft_limits = 20;
constexpr int homing_cycle = 22;
constexpr int homing_direction = 23;
constexpr int homing_pull_off = 27;
constexpr int most_power = 30;
constexpr int least_power = 31;
constexpr int laser_mode = 32;
constexpr int steps_per_mm = 100;
constexpr int top_feed = 110;
constexpr int acceleration = 120;
constexpr int most_travel = 130;

} // namespace

Firmware::Firmware(const std::vector<std::string>& lines) {
    for (const std::string& line : lines) {
        const size_t equals = line.find('=');
        const std::string value = line.substr(std::min(line.find_first_of(":="), line.size() - 1) + 1);
        if (line.starts_with('$') && equals != std::string::npos) {
            const auto number = parse_integer(line.substr(1, equals - 1));
            if (const auto found = parse_number(split(value, ' ')[0]); number && found)
                settings_[*number] = *found;
        } else if (line.starts_with("[OPT:")) {
            options_ = split(value, ',')[0];
        } else if (line.starts_with("[G54:")) {
            offset_ = parse_place(value).value_or(Point());
        } else if (line.starts_with("[G92:")) {
            may_have_g92_ = parse_place(value) != Point();
        }
        original_ =
            original_ && !contains(line, "FluidNC") && !contains(line, "grblHAL") && !line.starts_with("[NEWOPT");
    }
}

std::optional<double> Firmware::setting(int number) const {
    const auto found = settings_.find(number);
    return found != settings_.end() ? std::optional(found->second) : std::nullopt;
}

void Firmware::check_beam() const {
    if (setting(laser_mode) != 1)
        throw Error("machine"_code,
                    "The machine is not in laser mode ({}), so its beam would stay on between cuts. Run `burin "
                    "machine QUEUE set 32=1`.",
                    setting(laser_mode) ? "$32=" + decimal(*setting(laser_mode))
                                        : "it has no $32, which came with GRBL 1.1");
    if (setting(most_power).value_or(0) <= setting(least_power).value_or(0))
        throw Error("machine"_code,
                    "The machine has $30={} and $31={}, so its beam would be at full power even where it should be "
                    "off. Set $30 above $31 on it, as in $30=1000.",
                    decimal(setting(most_power).value_or(0)), decimal(setting(least_power).value_or(0)));
}

void Firmware::check_feed(Point feed) const {
    constexpr double most_steps = 30000;
    constexpr double rounding = 1.002;
    for (const int axis : {0, 1}) {
        const double asked = axis == 0 ? feed.x : feed.y;
        if (const auto most = setting(top_feed + axis); most && asked > *most * rounding)
            throw Error("machine"_code,
                        "The job moves {} at {} mm/s, but the machine's ${}={} allows {}, and it would dim the "
                        "beam to match. Lower the speed.",
                        "XY"[axis], decimal(asked / 60, 1), top_feed + axis, decimal(*most),
                        decimal(*most / 60, 1));
        if (const double steps = setting(steps_per_mm + axis).value_or(0);
            original_ && asked / 60 * steps > most_steps)
            throw Error("machine"_code,
                        "The job moves {} at {} mm/s, which at ${}={} is more than the firmware's 30000 steps a "
                        "second. Lower the speed.",
                        "XY"[axis], decimal(asked / 60, 1), steps_per_mm + axis, decimal(steps));
    }
}

bool Firmware::homes() const {
    return (static_cast<int64_t>(setting(homing_cycle).value_or(0)) & 1) != 0;
}

std::optional<bool> Firmware::homes_to_least(int axis) const {
    const std::optional<double> mask = setting(homing_direction);
    return mask ? std::optional((static_cast<int64_t>(*mask) >> axis & 1) != 0) : std::nullopt;
}

bool Firmware::homes_to_zero() const {
    return contains(options_, "Z");
}

bool Firmware::has_soft_limits() const {
    return setting(soft_limits) == 1;
}

double Firmware::pull_off() const {
    return setting(homing_pull_off).value_or(0);
}

std::optional<double> Firmware::travel(int axis) const {
    return setting(most_travel + axis);
}

std::string Firmware::homing_settings() const {
    std::vector<std::string> values;
    for (const int number : {homing_cycle, homing_direction, homing_pull_off, most_travel, most_travel + 1})
        values.push_back(decimal(setting(number).value_or(-1), 3));
    return joined(values, ",");
}

std::string Firmware::check_speeds(const Footprint& footprint, const MachineSettings& machine) const {
    check_feed(Affine::scale(60, 60 * machine.wrap.value_or(1))(footprint.fastest));
    const double own =
        std::min(setting(acceleration).value_or(Box::infinity), setting(acceleration + 1).value_or(Box::infinity));
    if (!footprint.coasts || own >= machine.acceleration.value_or(0))
        return {};
    return fmt::format("The machine accelerates at only {0} mm/s2 ($120, $121), so the ends of each sweep are "
                       "weaker. Set Acceleration={0} on the queue.",
                       decimal(own));
}

std::string Firmware::doubt_about_zero(bool has_restarted) const {
    if (homes() || (!has_restarted && offset_ == Point()))
        return {};
    return fmt::format(
        "The machine does not home, and counts from where its head stood {}{}. If that puts the work in the wrong "
        "place, take the head to the bed's corner and run `burin machine QUEUE origin`.",
        has_restarted ? "just now, when opening its port restarted it" : "at power-on",
        offset_ == Point() ? "" : ", plus a stored origin of " + spoken_place(offset_.x, offset_.y, 2));
}

std::string Firmware::scaled(std::string_view line, const MachineSettings& machine) const {
    const double full = machine.own<Installation>().full_power;
    const double most = setting(most_power).value_or(full);
    const double least = setting(least_power).value_or(0);
    const size_t word = line.find('S');
    if (word == std::string_view::npos || (most == full && least == 0))
        return std::string(line);
    const size_t end = std::min(line.find_first_not_of("-.0123456789", word + 1), line.size());
    const double share = parse_number(line.substr(word + 1, end - word - 1)).value_or(0) / full;
    return fmt::format("{}S{}{}", line.substr(0, word),
                       share > 0 ? power_word(least + share * (most - least), most - least) : "0",
                       line.substr(end));
}

} // namespace burin::grbl
