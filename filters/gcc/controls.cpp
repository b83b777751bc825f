#include "filters/gcc/gcc.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

#include <map>

namespace burin::gcc {
namespace {

constexpr double units_per_mm = 40;
constexpr std::string_view commit = "\x1B.C1;0;:";

/// The fields of the reply to `ESC .Rn:`.
std::string query(const Call& call, int number) {
    const std::string reply = call.console.ask(fmt::format("\x1B.R{}:", number), "\r");
    const std::string prefix = fmt::format("OR{},", number);
    const std::string_view text = trimmed(reply);
    if (!text.starts_with(prefix))
        fail_reply(reply);
    return std::string(text.substr(prefix.size(), text.size() - prefix.size() - (text.ends_with(';') ? 1 : 0)));
}

Answer identity(const Call& call) {
    const std::string reply = query(call, 4);
    const std::vector<std::string> parts = split(reply, ',');
    constexpr std::array names{"maker", "model", "firmware", "date", "time"};
    if (parts.size() != names.size())
        fail_reply(reply);
    Answer answer;
    for (size_t i = 0; i < names.size(); ++i)
        answer.push_back({names.at(i), printable(parts[i])});
    return answer;
}

Answer limits(const Call& call) {
    const std::vector<double> corners = numbers_in_reply(call.console.ask("OH;", "\r"), 4);
    return {{"length_mm", (corners[2] - corners[0]) / units_per_mm},
            {"width_mm", (corners[3] - corners[1]) / units_per_mm}};
}

/// A stored setting. It is read in one code and written in another.
struct Stored {
    struct Value {
        std::string word;
        int64_t read, written;
    };

    std::string name;
    int register_number;
    std::vector<Value> values; ///< Empty for a number that is written as it is read.

    const Value* with_code(double read) const {
        const auto found =
            std::ranges::find(values, read, [](const Value& value) { return static_cast<double>(value.read); });
        return found != values.end() ? &*found : nullptr;
    }
};

/// In the order of the reply to R1.
std::vector<Stored> stored_settings() {
    const std::vector<Stored::Value> off_on{{"off", 0, 0}, {"on", 1, 1}};
    return {{"media_weight", 17, {{"light", 40, 1}, {"heavy", 3, 0}}},
            {"force", 22, {}},
            {"blade_offset",
             16,
             {{"0", 0, 0},
              {"0.175", 175, 1},
              {"0.25", 250, 2},
              {"0.275", 275, 3},
              {"0.3", 300, 4},
              {"0.5", 500, 5},
              {"0.75", 750, 6},
              {"1", 1000, 7}}},
            {"quality", 18, {{"fine", 1, 0}, {"draft", 3, 1}}},
            {"smoothing", 19, off_on},
            {"auto_unroll", 20, off_on},
            {"register_21", 21, {{"1", 1, 1}}}};
}

std::vector<double> read_settings(const Call& call) {
    return numbers_in_reply(query(call, 1), stored_settings().size());
}

Answer describe(const std::vector<double>& codes) {
    Answer answer;
    for (const Stored& setting : stored_settings()) {
        const double code = codes[answer.size()];
        const Stored::Value* value = setting.with_code(code);
        if (value == nullptr)
            answer.push_back(setting.values.empty() ? Field{setting.name, code}
                                                    : Field{setting.name, "unknown code " + decimal(code)});
        else if (const auto number = parse_number(value->word))
            answer.push_back({setting.name, *number});
        else
            answer.push_back({setting.name, value->word});
    }
    return answer;
}

/// For each NAME=VALUE, the setting's place and the code that it should read back as.
std::map<size_t, double> wanted_settings(const Call& call) {
    const std::vector<Stored> settings = stored_settings();
    std::vector<std::string> names;
    std::ranges::transform(settings, std::back_inserter(names), &Stored::name);
    std::map<size_t, double> wanted;
    for (const std::string& argument : call.arguments) {
        std::vector<std::string> parts = split(argument, '=');
        if (parts.size() != 2)
            throw UsageError("{} is not a setting. Write NAME=VALUE, such as force=80.", in_quotes(argument));
        std::ranges::replace(parts[0], '-', '_');
        const size_t index = checked_word("The setting", parts[0], names);
        const Stored& setting = settings[index];
        std::vector<std::string> words;
        std::ranges::transform(setting.values, std::back_inserter(words), &Stored::Value::word);
        const auto number = parse_number(parts[1]);
        const std::string typed = number ? decimal(*number, 6) : parts[1];
        wanted[index] =
            static_cast<double>(words.empty() ? checked_integer(setting.name, typed, 1, 250)
                                              : setting.values[checked_word(setting.name, typed, words)].read);
    }
    return wanted;
}

Answer set(const Call& call) {
    const std::map<size_t, double> wanted = wanted_settings(call);
    call.console.confirm("write the cutter's stored settings");
    std::vector<double> codes = read_settings(call);
    for (const auto& [index, code] : wanted)
        codes[index] = code;
    // A save writes every register, in ascending order.
    std::map<int, int64_t> registers;
    for (const Stored& setting : stored_settings()) {
        const double code = codes[registers.size()];
        const Stored::Value* value = setting.with_code(code);
        if (value == nullptr && !setting.values.empty())
            throw Error(
                "machine"_code,
                "The cutter reports {0} as {1}, a code that cannot be written back. Give {0} a value as well.",
                setting.name, decimal(code));
        registers[setting.register_number] = value != nullptr ? value->written : std::llround(code);
    }
    std::string bytes;
    for (const auto& [number, value] : registers)
        bytes += fmt::format("\x1B.C1;{};{}:", number, value);
    call.console.send(bytes + std::string(commit));
    if (read_settings(call) != codes)
        throw Error("machine"_code,
                    "The cutter did not keep the new settings. Look at them with `burin machine settings`.");
    return describe(codes);
}

std::vector<double> read_calibration(const Call& call) {
    return numbers_in_reply(query(call, 3), 2);
}

Answer calibration_fields(const std::vector<double>& values) {
    return {{"x", values[0]}, {"y", values[1]}};
}

Answer write_calibration(const Call& call, const std::vector<double>& values) {
    call.console.confirm(
        fmt::format("store the calibration X {} and Y {}", decimal(values[0]), decimal(values[1])));
    // X has selector 1 and Y selector 0. VLCD2 always sends the rest, with a tap of the blade at the end.
    call.console.send(fmt::format("\x1B.C6;1;{}:\x1B.C6;0;{}:{}\x1B.C6;2;:PD;PU;", decimal(values[0]),
                                  decimal(values[1]), commit));
    if (read_calibration(call) != values)
        throw Error("machine"_code,
                    "The cutter did not keep the new calibration. Look at it with `burin machine calibration`.");
    return calibration_fields(values);
}

Answer calibrate(const Call& call) {
    constexpr double side = 100;
    constexpr double most_error = 3;
    const auto measured = [&](size_t index, const char* direction) {
        const std::string typed = call.has(index)
                                      ? call.arguments[index]
                                      : call.console.prompt(fmt::format("Length along the {}, in mm:", direction));
        return checked_number("A side of the 100 mm square", typed, side - most_error, side + most_error);
    };
    std::optional<Point> sides;
    if (call.has(0))
        sides = {measured(0, "feed"), measured(1, "carriage")};
    const std::vector<double> old = read_calibration(call);
    call.console.tell(
        fmt::format("The calibration is X {0} and Y {1}. `burin machine calibration {0} {1}` puts that back.",
                    decimal(old[0]), decimal(old[1])));
    if (!sides) {
        call.console.confirm("cut a 100 mm square at the origin");
        call.console.send("IN;PA;PU0,0;PD4000,0;PD4000,4000;PD0,4000;PD0,0;PU;");
        sides = {measured(0, "feed"), measured(1, "carriage")};
    }
    return write_calibration(
        call, {std::floor(old[0] * sides->x / side + 1e-9), std::floor(old[1] * sides->y / side + 1e-9)});
}

Answer calibration(const Call& call) {
    // Both values seen on a real cutter lie within 2 % of 16384.
    const auto value = [&](size_t index, const char* name) {
        return static_cast<double>(call.integer(index, name, 14500, 18500));
    };
    return call.has(0) ? write_calibration(call, {value(0, "X"), value(1, "Y")})
                       : calibration_fields(read_calibration(call));
}

} // namespace

std::vector<Control> controls() {
    return {
        {"identity", "", "Show the maker, model and firmware.", identity},
        {"limits", "", "Show the size that the cutter can reach.", limits},
        {"settings", "", "Show the stored settings.",
         [](const Call& call) { return describe(read_settings(call)); }},
        {"set", "NAME=VALUE...", "Write stored settings, and read them back.", set},
        {"calibration", "[X Y]", "Show the size calibration, or put back values noted earlier.", calibration},
        {"calibrate", "[FEED CARRIAGE]", "Cut a 100 mm square and correct the size from its measured sides.",
         calibrate, true},
        {"stop", "", "End a transfer and raise the knife. What the cutter has buffered is still cut.",
         sends("PU;")},
    };
}

} // namespace burin::gcc
