#include "filters/encoding/control.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin {

double checked_number(std::string_view name, std::string_view typed, double least, double most) {
    const auto number = parse_number(trimmed(typed));
    if (!number || *number < least || *number > most)
        throw UsageError("{} cannot be {}. Use {} to {}.", name, in_quotes(typed), decimal(least, 5),
                         decimal(most, 5));
    return *number;
}

int64_t checked_integer(std::string_view name, std::string_view typed, int64_t least, int64_t most) {
    const auto number = parse_integer(trimmed(typed));
    if (!number || *number < least || *number > most)
        throw UsageError("{} cannot be {}. Use a whole number from {} to {}.", name, in_quotes(typed), least, most);
    return *number;
}

size_t checked_word(std::string_view name, std::string_view typed, const std::vector<std::string>& words) {
    for (size_t i = 0; i < words.size(); ++i)
        if (same_ignoring_case(words[i], typed))
            return i;
    throw UsageError("{} cannot be {}. Use one of: {}.", name, in_quotes(typed), joined(words, ", "));
}

Point Call::place(size_t index) const {
    return {number(index, "X", 0, settings.machine.bed_width),
            number(index + 1, "Y", 0, settings.machine.bed_height)};
}

Point Call::move(size_t index) const {
    const Point size = settings.machine.bed().max;
    return {number(index, "DX", -size.x, size.x), number(index + 1, "DY", -size.y, size.y)};
}

Answer run_control(const Control& control, const Call& call) {
    const auto words = [](std::string_view text) {
        return trimmed(text).empty() ? 0 : split(trimmed(text), ' ').size();
    };
    const size_t least = words(control.usage.substr(0, control.usage.find('[')));
    const size_t given = call.arguments.size();
    if (contains(control.usage, "...") ? given < least : given != least && given != words(control.usage))
        throw UsageError("{} takes {}.", control.name, control.usage.empty() ? "no arguments" : control.usage);
    return control.run(call);
}

std::function<Answer(const Call&)> sends(std::string bytes, std::string action) {
    return [bytes = std::move(bytes), action = std::move(action)](const Call& call) {
        if (!action.empty())
            call.console.confirm(action);
        call.console.send(bytes);
        return Answer();
    };
}

Control pause_control(Bytes bytes) {
    return {"pause", "", "Pause the running job, with the beam off.", [bytes = std::move(bytes)](const Call& call) {
                call.console.interject(bytes(call.settings.machine));
                return Answer();
            }};
}

Control resume_control(Bytes bytes) {
    return {"resume", "", "Go on after a pause.",
            [bytes = std::move(bytes)](const Call& call) {
                call.console.confirm("fire the beam to go on with the job");
                call.console.interject(bytes(call.settings.machine));
                return Answer();
            },
            true};
}

std::vector<double> numbers_in_reply(std::string_view reply, size_t count, char separator) {
    constexpr double largest = 1e9;
    std::vector<double> numbers;
    for (const std::string& part : split(trimmed(reply), separator)) {
        const auto number = parse_number(part);
        if (!number || std::abs(*number) > largest)
            fail_reply(reply);
        numbers.push_back(*number);
    }
    if (numbers.size() != count)
        fail_reply(reply);
    return numbers;
}

void fail_reply(std::string_view reply) {
    throw Error(
        "machine"_code,
        "The machine answered {}, which is not the expected reply. Check the model, the baud rate and the cable.",
        in_quotes(reply));
}

} // namespace burin
