#include "filters/grbl/grbl.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/grbl/replies.h"

namespace burin::grbl {
namespace {

Status status_of(const Call& call) {
    const std::string line = call.console.ask(status_query, "\n");
    const std::optional<Status> status = parse_status(line);
    if (!status || !status->work)
        fail_reply(line);
    return *status;
}

Answer position_in(const Status& status, const Call& call) {
    const Point place = on_bed(*status.work, call.settings.machine);
    return {{"x_mm", std::round(place.x * 1000) / 1000}, {"y_mm", std::round(place.y * 1000) / 1000}};
}

Answer status(const Call& call) {
    const Status found = status_of(call);
    Answer answer{{"state", found.state},
                  {"locked", found.is("Alarm")},
                  {"paused", found.is("Hold")},
                  {"door_open", found.is("Door")},
                  {"inputs", found.pins}};
    std::ranges::move(position_in(found, call), std::back_inserter(answer));
    return answer;
}

/// The lines that a `$` command prints, each divided at its first `separator`.
std::function<Answer(const Call&)> lists(const char* command, char separator) {
    return [=](const Call& call) {
        Answer answer;
        for (std::string line : split(call.console.ask(command, {}), '\n')) {
            std::erase_if(line, [](char c) { return c == '[' || c == ']'; });
            if (const size_t at = line.find(separator); at != std::string::npos) {
                const std::string value = printable(line.substr(at + 1));
                Field& field = answer.emplace_back(Field{printable(line.substr(0, at)), value});
                if (const auto number = parse_number(value))
                    field.value = *number;
            }
        }
        return answer;
    };
}

Answer move(const Call& call) {
    call.console.send(Jog{commanded(call.place(0), call.settings.machine)}.line());
    return {};
}

/// It is relative, so that no offset can send the head elsewhere. The sender checks where it ends.
Answer jog(const Call& call) {
    const MachineSettings& machine = call.settings.machine;
    call.console.send(Jog{commanded(call.move(0), machine) - commanded({}, machine), true}.line());
    return {};
}

Answer store_setting(const Call& call) {
    const std::string& given = call.arguments.at(0);
    const std::vector<std::string> sides = split(given.substr(given.starts_with('$') ? 1 : 0), '=');
    if (sides.size() != 2)
        throw UsageError("Give the setting's number and its value, as in 32=1.");
    const std::string line = fmt::format("${}={}", checked_integer("The setting", sides[0], 0, 999),
                                         decimal(checked_number("The value", sides[1], 0, 1e6), 3));
    call.console.confirm(fmt::format("store {} in the machine", line));
    call.console.send(line + "\n");
    return {};
}

Answer unlock(const Call& call) {
    call.console.send(unlock_command);
    call.console.tell("It is unlocked. Its position has not been checked, so home it if it has moved.");
    return {};
}

} // namespace

std::string Jog::line() const {
    constexpr double feed = 3000;
    return fmt::format("$J=G21G{}X{}Y{}F{}\n", relative ? 91 : 90, decimal(to.x, 3), decimal(to.y, 3), feed);
}

std::optional<Jog> parse_jog(std::string_view line) {
    if (!line.starts_with("$J="))
        return std::nullopt;
    const auto value = [&](char letter, char next) {
        const size_t at = line.find(letter) + 1;
        return parse_number(line.substr(at, line.find(next) - at)).value();
    };
    return Jog{{value('X', 'Y'), value('Y', 'F')}, contains(line, "G91")};
}

std::vector<Control> controls() {
    return {
        {"status", "", "Show the state, the inputs that are closed, and where the head is.", status},
        {"position", "", "Show where the head is.",
         [](const Call& call) { return position_in(status_of(call), call); }},
        {"version", "", "Show the firmware's version and build options.", lists("$I\n", ':')},
        {"settings", "", "Show the stored settings.", lists("$$\n", '=')},
        {"set", "NUMBER=VALUE", "Store one setting, such as 32=1 for laser mode.", store_setting},
        {"home", "", "Run the homing cycle.", sends(std::string(home_command))},
        {"unlock", "", "Leave an alarm without homing.", unlock},
        {"jog", "DX DY", "Move the head right and down, in mm.", jog},
        {"move", "X Y", "Move the head to a place on the bed, in mm.", move},
        {"origin", "", "Store the head's place as the zero of all jobs.",
         sends(std::string(origin_command), "store the head's place as the machine's origin")},
        pause_control([](const MachineSettings&) { return std::string(feed_hold); }),
        resume_control([](const MachineSettings&) { return std::string(cycle_start); }),
        {"stop", "", "End a job, halt the head, and switch the beam and the air off.",
         sends(std::string(soft_reset))},
    };
}

} // namespace burin::grbl
