#include "filters/ruida/wire.h"

namespace burin::ruida {
namespace {

int64_t read(const Call& call, int64_t address) {
    const MachineSettings& machine = call.settings.machine;
    return value_in(unscrambled(call.console.ask(scrambled(read_of(address), machine), {}), machine), address);
}

double read_mm(const Call& call, int64_t address) {
    return static_cast<double>(read(call, address)) / 1000;
}

Answer position(const Call& call) {
    const MachineSettings& machine = call.settings.machine;
    const double x = read_mm(call, x_address);
    const double y = read_mm(call, y_address);
    const Point place = machine.flipped({x, y});
    return {{"x_mm", place.x}, {"y_mm", place.y}};
}

Answer status(const Call& call) {
    const int64_t flags = read(call, status_address);
    Answer answer{{"job_running", (flags & job_running) != 0}, {"moving", (flags & head_moving) != 0}};
    std::ranges::move(position(call), std::back_inserter(answer));
    return answer;
}

Answer size(const Call& call) {
    const double width = read_mm(call, width_address);
    return {{"width_mm", width}, {"height_mm", read_mm(call, height_address)}};
}

std::function<Answer(const Call&)> orders(std::string_view plain) {
    return [plain](const Call& call) {
        call.console.send(scrambled(plain, call.settings.machine));
        return Answer();
    };
}

Bytes scrambling(std::string_view plain) {
    return [plain](const MachineSettings& machine) { return scrambled(plain, machine); };
}

} // namespace

std::vector<Control> controls() {
    return {
        {"status", "", "Show whether a job is running, and where the head is.", status},
        {"position", "", "Show where the head is.", position},
        {"size", "", "Show the size of the bed, as the controller has it.", size},
        {"home", "", "Move the head to the machine's zero.", orders(go_home)},
        pause_control(scrambling(pause_job)),
        resume_control(scrambling(resume_job)),
        {"stop", "", "End a transfer, and stop the running job.", orders(stop_job)},
    };
}

} // namespace burin::ruida
