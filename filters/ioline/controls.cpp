#include "filters/ioline/ioline.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"

#include <map>

namespace burin::ioline {
namespace {

using Effect = IolsForm::Effect;

double in_mm(double mil_count) {
    return std::round(mil_count * mm_per_inch) / 1000;
}

/// The guide gives CR for some replies and LF for others. The dump has many lines, and ends in an underscore.
std::string ask(const Call& call, const std::string& command) {
    return std::string(trimmed(call.console.ask("!" + command + "@", command == "DD" ? "_" : "\r\n")));
}

/// Checks the commands, asks where one of them needs it, and sends them as one block.
Answer run_block(const Call& call, const std::vector<std::string>& typed) {
    std::vector<Iols> commands;
    std::ranges::transform(typed, std::back_inserter(commands), parse_iols);
    std::vector<std::string> texts;
    for (const Iols& command : commands) {
        if (command.form->effect == Effect::Replies && commands.size() > 1)
            throw UsageError("{} has a reply. Send it by itself.", command.text);
        texts.push_back(command.text);
    }
    if (commands.front().form->effect == Effect::Replies)
        return {{"reply", printable(ask(call, texts.front()))}};
    for (const Iols& command : commands)
        if (command.form->effect == Effect::NeedsConsent)
            call.console.confirm(std::string(command.form->meaning));
    call.console.send("!" + joined(texts, " ") + "@");
    return {};
}

std::function<Answer(const Call&)> block(std::string command) {
    return [command = std::move(command)](const Call& call) { return run_block(call, {command}); };
}

Answer iols(const Call& call) {
    if (call.has(0))
        return run_block(call, split(trimmed(joined(call.arguments, " ")), ' '));
    Answer forms;
    for (const IolsForm& form : iols_forms()) {
        std::vector<std::string> ranges;
        ranges.reserve(form.parameters.size());
        for (const IolsForm::Range& range : form.parameters)
            ranges.push_back(fmt::format("<{}..{}>", decimal(range.least), decimal(range.most)));
        forms.push_back({std::string(form.mnemonic) + joined(ranges, ","), std::string(form.meaning)});
    }
    return forms;
}

Answer identity(const Call& call) {
    static const std::map<double, std::string> products{{32, "SC98"},
                                                        {33, "600Ae"},
                                                        {34, "28Ae"},
                                                        {36, "300 (obsolete)"},
                                                        {39, "200"},
                                                        {40, "600AeX"},
                                                        {41, "28AeX"},
                                                        {42, "350 HF"},
                                                        {46, "100 (obsolete)"},
                                                        {47, "300"},
                                                        {48, "I/S ColdFire 500 g"},
                                                        {49, "I/S ColdFire 400 g"},
                                                        {50, "I/S Contour"},
                                                        {53, "Studio A"},
                                                        {54, "100"}};
    const double id = numbers_in_reply(ask(call, "IC"), 1)[0];
    return {{"id", id}, {"model", products.contains(id) ? products.at(id) : "unknown"}};
}

Answer position(const Call& call) {
    const std::vector<double> place = numbers_in_reply(ask(call, "XY"), 2);
    return {{"feed_mm", in_mm(place[0])}, {"carriage_mm", in_mm(place[1])}};
}

Answer settings(const Call& call) {
    // In the Signcutter's order. Lengths arrive in mils.
    constexpr std::array<std::string_view, 26> names{"origin_at_centre",
                                                     "frame_x_mm",
                                                     "frame_y_mm",
                                                     "scale_x_percent",
                                                     "scale_y_percent",
                                                     "up_delay_ms",
                                                     "down_delay_ms",
                                                     "acceleration_tenths_g",
                                                     "least_force_g",
                                                     "most_force_g",
                                                     "blade_offset_mm",
                                                     "overcut_mm",
                                                     "steering_angle",
                                                     "user_calibration_x",
                                                     "user_calibration_y",
                                                     "factory_calibration_x",
                                                     "factory_calibration_y",
                                                     "auto_loop",
                                                     "loop_length_mm",
                                                     "pounce",
                                                     "cut_out",
                                                     "cut_out_dash_mm",
                                                     "cut_out_gap_mm",
                                                     "pounce_dash_mm",
                                                     "pounce_gap_mm",
                                                     "plot_width_mm"};
    const std::vector<double> values = numbers_in_reply(ask(call, "DD"), names.size(), '\n');
    Answer answer;
    for (size_t i = 0; i < names.size(); ++i)
        answer.push_back({std::string(names.at(i)), names.at(i).ends_with("_mm") ? in_mm(values[i]) : values[i]});
    return answer;
}

Answer page(const Call& call) {
    if (call.has(1)) {
        const Point size = call.place(0);
        return run_block(call, {"PT3", "LL", fmt::format("UR{},{}", mils(size.y), mils(size.x))});
    }
    const std::vector<std::string> sizes{"A",  "B",  "C",     "D",     "E",     "A4",    "A3",   "A2",
                                         "A1", "A0", "archA", "archB", "archC", "archD", "archE"};
    const size_t index = checked_word("The page size", call.arguments[0], sizes);
    constexpr std::array families{0, 2, 1};
    return run_block(call, {fmt::format("PT{}", families.at(index / 5)), fmt::format("PZ{}", index % 10)});
}

Answer origin(const Call& call) {
    const Point by = call.has(0) ? call.move(0) : Point();
    return run_block(call, {call.has(0) ? fmt::format("LL{},{}", mils(by.y), mils(by.x)) : "LL"});
}

std::string length_argument(const Call& call) {
    return std::to_string(mils(call.number(0, "MM", 0.1, call.settings.machine.bed_height)));
}

Answer calibration(const Call& call) {
    Answer factors = settings(call);
    std::erase_if(factors, [](const Field& field) { return !contains(field.name, "calibration"); });
    return factors;
}

Answer calibrate(const Call& call) {
    const double wanted = call.number(0, "DRAWN", 10, 20000);
    const auto factor = [&](size_t index, const char* name) {
        return wanted / call.number(index, name, wanted * 0.95, wanted * 1.05);
    };
    const std::string command = fmt::format("MC{:.5f},{:.5f}", factor(1, "FEED"), factor(2, "CARRIAGE"));
    const Answer old = calibration(call);
    call.console.tell(
        fmt::format("The factors are {} and {}. Each run multiplies them, and save-defaults keeps them.",
                    decimal(std::get<double>(old[0].value), 5), decimal(std::get<double>(old[1].value), 5)));
    run_block(call, {command});
    return calibration(call);
}

Answer sensor(const Call& call) {
    const std::vector<double> values = numbers_in_reply(ask(call, "SO"), 4);
    return {
        {"x_forward", values[0]}, {"x_backward", values[1]}, {"y_forward", values[2]}, {"y_backward", values[3]}};
}

Answer registration(const Call& call) {
    constexpr std::array mnemonics{"RB", "RA", "RO", "DC", "AB"};
    std::string command =
        mnemonics.at(checked_word("The step", call.arguments[0], {"begin", "adjust", "show", "points", "abort"}));
    if (call.has(1)) {
        const Point place = call.move(1);
        command += fmt::format("{},{}", mils(place.y), mils(place.x));
    }
    return run_block(call, {command});
}

} // namespace

std::vector<Control> controls() {
    return {
        {"identity", "", "Show the product id and its model.", identity},
        {"version", "", "Show the ROM version.",
         [](const Call& call) { return Answer{{"version", printable(ask(call, "VR"))}}; }},
        {"position", "", "Show where the knife is.", position},
        {"settings", "", "Show the settings dump.", settings},
        {"home", "", "Raise the knife and go to the origin.", block("HM")},
        {"page", "SIZE|WIDTH [LENGTH]", "Set a standard page, or one of this size in mm from where the knife is.",
         page},
        {"origin", "[ACROSS ALONG]", "Put the origin where the knife is, or move it by this many mm.", origin},
        {"feed", "[MM]", "Advance the media by a page or by a length.",
         [](const Call& call) { return run_block(call, {"FR" + (call.has(0) ? length_argument(call) : "")}); }},
        {"loop", "[MM]", "Pull a loop of slack from the roll.",
         [](const Call& call) {
             return run_block(call, {"LF" + (call.has(0) ? length_argument(call) + ",13" : "")});
         }},
        {"calibration", "", "Show the size calibration.", calibration},
        {"calibrate", "DRAWN FEED CARRIAGE",
         "Correct the size, from a drawn length and its two measurements in mm.", calibrate},
        {"reset-calibration", "", "Set the user's size calibration back to 1.", block("MC")},
        {"calibration-plot", "", "Cut the built-in calibration plot.", block("TC"), true},
        {"sensor", "", "Show the sensor's calibration.", sensor},
        {"calibrate-sensor", "", "Let the sensor calibrate itself.", block("CS")},
        {"registration", "begin|adjust|show|points|abort [ACROSS ALONG]", "One step of contour registration.",
         registration},
        {"test-plot", "", "Cut the built-in test plot.", block("TP"), true},
        {"flush", "", "Empty the cutter's buffers.", block("FB")},
        {"stop", "", "End a transfer, empty the buffers and raise the knife.", sends("!FB@!UP@")},
        {"save-defaults", "", "Keep the present settings after power-off. The mnemonic is unconfirmed.",
         block("UD")},
        {"iols", "[COMMAND...]",
         "Send any current IOLS commands, such as KO17, after checking them. By itself, list them.", iols},
    };
}

} // namespace burin::ioline
