#include "filters/lasersaur/lasersaur.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/lasersaur/origin.h"
#include "filters/lasersaur/wire.h"

namespace burin::lasersaur {
namespace {

Reply status_of(const Call& call) {
    const std::string line = call.console.ask(status_query, "\n");
    Reply reply = parse_reply(line);
    if (reply.kind != Reply::Kind::Status)
        fail_reply(line);
    return reply;
}

/// From the home switches.
Point head_in(const Reply& reply) {
    if (!reply.position)
        throw Error("machine"_code, "The Lasersaur is stopped, because {}. Run `burin machine clear` first.",
                    describe_code(reply.code));
    return *reply.position;
}

/// As the link knows it, once that has spoken to the machine.
Point present_origin(const Call& call) {
    const auto moved = MovedOrigin::from_memo(call.console.memo());
    return moved ? moved->place : table_origin(call.settings.machine);
}

/// From the table's origin, as drawings are.
Point position_in(const Reply& reply, const Call& call) {
    return head_in(reply) - present_origin(call);
}

Answer position_fields(Point place) {
    const auto micrometres = [](double mm) { return std::round(mm * 1000) / 1000; };
    return {{"x_mm", micrometres(place.x)}, {"y_mm", micrometres(place.y)}};
}

Answer status(const Call& call) {
    const Reply reply = status_of(call);
    Answer answer{{"stopped", reply.stopped}};
    if (reply.stopped)
        answer.push_back({"stop_reason", std::string(describe_code(reply.code))});
    answer.insert(
        answer.end(),
        {{"door_open", reply.door_open}, {"chiller_off", reply.chiller_off}, {"power_off", reply.power_off}});
    for (const char number : {'1', '2', '3', '4'})
        answer.push_back({fmt::format("limit_{}", number), reply.switches.find(number) != std::string::npos});
    if (reply.position) {
        std::ranges::move(position_fields(position_in(reply, call)), std::back_inserter(answer));
        answer.push_back({"version", reply.version});
    }
    return answer;
}

Answer version(const Call& call) {
    const Reply reply = status_of(call);
    head_in(reply);
    return {{"version", reply.version}};
}

Answer move_to(const Call& call, Point place) {
    const MachineSettings& machine = call.settings.machine;
    constexpr double step = 0.02;
    const Point moved_by = present_origin(call) - table_origin(machine);
    if (!machine.bed().grown(step).contains(place + moved_by))
        throw Error("off-bed"_code, "That would take the head to {}, off the bed. Move it less far.",
                    coordinates(place));
    const std::string origin = sets_table_origin(machine) && moved_by == Point()
                                   ? "G10 L2 P0 " + coordinates(table_origin(machine)) + "\n"
                                   : "";
    call.console.send(fmt::format("G90\nG21\n{}G54\nG0 F{}\nG0 {}\n", origin,
                                  decimal(call.settings.travel_speed * 60), coordinates(place)));
    return {};
}

Answer jog(const Call& call) {
    const Point by = call.move(0);
    return move_to(call, position_in(status_of(call), call) + by);
}

Answer offset(const Call& call) {
    const size_t system = checked_word("The offset", call.arguments[0], {"table", "custom"});
    // G10 L20 would do for "where the head is", but an earlier G10 L2 P1 misleads it.
    const Point place = call.has(1) ? call.place(1) : head_in(status_of(call));
    call.console.confirm(fmt::format("move the {} origin until the controller is reset", call.arguments[0]));
    call.console.send(fmt::format("G10 L2 P{} {}\n", system, coordinates(place)));
    call.console.tell("A job with TableOffsetX, TableOffsetY or a custom origin sets its own.");
    return {};
}

Control output(std::string name, const std::string& what, int on_code) {
    return {
        std::move(name), "on|off", "Switch " + what + ".", [on_code](const Call& call) {
            call.console.send(fmt::format(
                "M{}\n", on_code + static_cast<int>(checked_word("The state", call.arguments[0], {"on", "off"}))));
            return Answer();
        }};
}

} // namespace

std::vector<Control> controls() {
    return {
        {"status", "", "Show the stop state, door, chiller, power and limit switches.", status},
        {"position", "", "Show where the head is, from the table's origin.",
         [](const Call& call) { return position_fields(position_in(status_of(call), call)); }},
        {"version", "", "Show the firmware's version.", version},
        {"home", "", "Run the homing cycle, which cannot be interrupted.", sends("G30\n")},
        {"jog", "DX DY", "Move the head right and down, in mm.", jog},
        {"move", "X Y", "Move the head to a place on the bed, in mm.",
         [](const Call& call) {
             const Point place = call.place(0);
             head_in(status_of(call));
             return move_to(call, place);
         }},
        {"offset", "table|custom [X Y]", "Put an origin this far from the home switches, or where the head is.",
         offset},
        output("air", "the air assist", 80),
        output("aux1", "the first auxiliary output", 82),
        output("aux2", "the second auxiliary output", 84),
        {"stop", "", "End a job, halt the head, and switch the beam and the air off.",
         sends(std::string(stop_now))},
        {"clear", "", "Leave the stopped state. Discarded moves do not resume.", sends(std::string(clear_stop))},
    };
}

} // namespace burin::lasersaur
