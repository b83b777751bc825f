#include "filters/grbl/replies.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"

#include <fmt/core.h>

#include <map>

namespace burin::grbl {

std::optional<Point> parse_place(std::string_view text) {
    constexpr double furthest = 1e7;
    const std::vector<std::string> parts = split(text, ',');
    const auto x = parse_number(parts[0]);
    const auto y = parts.size() > 1 ? parse_number(parts[1]) : std::nullopt;
    if (!x || !y || std::abs(*x) > furthest || std::abs(*y) > furthest)
        return std::nullopt;
    const size_t point = parts[0].find('.');
    return Point{*x, *y} * (point != std::string::npos && parts[0].size() - point == 5 ? mm_per_inch : 1);
}

std::optional<Status> parse_status(std::string_view line) {
    if (!line.starts_with('<') || !line.ends_with('>'))
        return std::nullopt;
    const std::vector<std::string> fields = split(line.substr(1, line.size() - 2), '|');
    Status status{printable(fields[0], 20)};
    for (const std::string& field : fields) {
        const std::string value = field.substr(field.find(':') + 1);
        if (field.starts_with("MPos:"))
            status.machine = parse_place(value);
        else if (field.starts_with("WPos:"))
            status.work = parse_place(value);
        else if (field.starts_with("WCO:"))
            status.offset = parse_place(value);
        else if (field.starts_with("Ov:"))
            status.overridden = !value.starts_with("100,") || !value.ends_with(",100");
        else if (field.starts_with("Pn:"))
            status.pins = printable(value, 20);
    }
    return status.machine || status.work ? std::optional(status) : std::nullopt;
}

std::string Status::text() const {
    const Point place = work.value_or(machine.value_or(Point()) - offset.value_or(Point()));
    return fmt::format("<{}|WPos:{:.3f},{:.3f}|Pn:{}>", state, place.x, place.y, pins);
}

std::string explain_reply(std::string_view line) {
    static const std::map<std::string_view, std::string_view> meanings{
        {"error:1", "a letter is missing"},
        {"error:2", "a number is wrong"},
        {"error:3", "it has no such command"},
        {"error:5", "homing is switched off, by $22"},
        {"error:8", "it is not idle"},
        {"error:9", "it is locked"},
        {"error:11", "the line is too long"},
        {"error:13", "the door is open"},
        {"error:15", "the move would pass its soft limits"},
        {"error:20", "it has no such command"},
        {"error:22", "it has no feed rate"},
        {"error:25", "a word is repeated"},
        {"error:46", "it must be homed first"},
        {"ALARM:1", "a limit switch was hit"},
        {"ALARM:2", "a move would pass its soft limits"},
        {"ALARM:3", "it was reset while it moved"},
        {"ALARM:6", "it was reset while homing"},
        {"ALARM:7", "the door opened while homing"},
        {"ALARM:8", "a switch stayed closed while homing"},
        {"ALARM:9", "homing found no switch"},
    };
    const auto found = meanings.find(line);
    return found != meanings.end() ? fmt::format("{} ({})", found->second, line)
                                   : "it reported " + printable(line, 40);
}

} // namespace burin::grbl
