#include "filters/ioline/ioline.h"
#include "filters/languages.h"
#include "simulator/machines/machine.h"
#include "tests/support/jobs.h"

namespace burin::test {
namespace {

/// Wired straight to a virtual machine.
class Bench : public Console {
public:
    explicit Bench(const char* model, const std::string& options = "")
        : settings_(settings_for(model, options)), machine_(make_virtual_machine(settings_.machine)) {
        machine_->advance(1);
    }

    /// The fields of the answer, as "name=value name=value".
    std::string run(const std::string& line) {
        const std::vector<std::string> words = split(line, ' ');
        const std::vector<Control> controls = language_of(*settings_.machine.family).controls();
        sent.clear();
        asked = 0;
        std::vector<std::string> fields;
        for (const Field& field : run_control(*std::ranges::find(controls, words[0], &Control::name),
                                              {settings_, *this, {words.begin() + 1, words.end()}}))
            fields.push_back(std::visit([&](const auto& value) { return fmt::format("{}={}", field.name, value); },
                                        field.value));
        EXPECT_THAT(machine_->activity.faults, IsEmpty());
        return joined(fields, " ");
    }

    std::string bytes_of(const std::string& line) {
        run(line);
        return sent;
    }

    std::string sent;
    std::string told;
    int asked = 0;
    bool agrees = true;
    std::vector<std::string> answers;

private:
    void send(std::string_view bytes) override {
        sent += bytes;
        machine_->receive(bytes);
        machine_->advance(1000);
    }

    std::string ask(std::string_view bytes, std::string_view ends) override {
        machine_->take_output();
        machine_->receive(std::string(bytes) + (settings_.machine.model == saur ? "\n" : ""));
        const std::string reply = machine_->take_output();
        return reply.substr(0, reply.find_first_of(ends));
    }

    void confirm(const std::string& /*action*/) override {
        ++asked;
        if (!agrees)
            throw Error("not-confirmed"_code, "declined");
    }

    std::string prompt(const std::string& /*question*/) override {
        std::string answer = answers.at(0);
        answers.erase(answers.begin());
        return answer;
    }

    void tell(const std::string& text) override { told += text; }

    Settings settings_;
    std::unique_ptr<VirtualMachine> machine_;
};

} // namespace

TEST(Controls, G3v8SendsTheCapturedCommands) {
    Bench laser(g3);
    for (const auto& [line, commands] : std::vector<std::pair<std::string, std::string>>{
             {"home", "RS;"},
             {"unlock", "UL;"},
             {"stop", "ZQ;"},
             {"pause", "ZT;"},
             {"resume", "ZG;"},
             {"start", "ZG1;"},
             {"start 7", "ZG7;"},
             {"frame 2", "ZK2;"},
             {"draw-frame 2", "ZH2;"},
             {"jog 0 10", "VP100;VK100;SP2;VQ15;VJ5;VS5;PR;PU394,0;"},
             {"move 25.4 10", "VP100;VK100;SP2;VQ15;VJ5;VS5;PA;PU394,1000;"},
             {"pulse 100", "PL2;DA60;TO50;"},
             {"homing-speeds 120 120 120", "VX12;VY12;VM12;"},
             {"z-jog 5", "CV10;CR5;"},
             {"z-move 10", "CV10;CU10;"},
             {"w-jog 400", "WV10;WR400;"},
             {"w-move 400 50", "WV5;WU400;"}})
        EXPECT_EQ(laser.bytes_of(line), "ZZZFile0;" + commands + "ZED;");
    EXPECT_THAT(error_of([] { Bench("g3v8-308x220").run("z-jog 5"); }), HasSubstr("no Z axis"));
    EXPECT_THAT(error_of([] { Bench(g3, "PowerLimit=30").run("pulse 31"); }), HasSubstr("PowerLimit"));
    for (const char* line : {"move 601 0", "jog 1", "start 0", "home now", "pulse 10 5000"})
        EXPECT_THROW(laser.run(line), UsageError) << line;
}

TEST(Controls, WhatFiresOrWritesSendsNothingWithoutConsent) {
    for (const auto& [model, line] :
         std::vector<std::pair<const char*, const char*>>{{g3, "start"},
                                                          {g3, "resume"},
                                                          {g3, "pulse 5"},
                                                          {g3, "draw-frame"},
                                                          {g3, "homing-speeds 10 10 10"},
                                                          {saur, "offset table 1 1"},
                                                          {expert, "set force=9"},
                                                          {expert, "calibrate"},
                                                          {expert, "calibrate 100 100"},
                                                          {expert, "calibration 16384 16384"},
                                                          {io30, "save-defaults"},
                                                          {io30, "calibrate 100 101 99"},
                                                          {io30, "reset-calibration"},
                                                          {io30, "test-plot"},
                                                          {io30, "calibrate-sensor"},
                                                          {io30, "iols KO1 MC2,2"}}) {
        Bench bench(model);
        bench.agrees = false;
        EXPECT_EQ(error_of([&, &typed = line] { bench.run(typed); }), "declined") << line;
        EXPECT_EQ(bench.sent, "") << line;
    }
}

TEST(Controls, LasersaurJogsAbsolutelyAndStaysOnTheBed) {
    Bench laser(saur);
    EXPECT_THAT(laser.run("status"), AllOf(StartsWith("stopped=false door_open=false"),
                                           EndsWith("x_mm=-0.005 y_mm=0.005 version=14.11b")));
    EXPECT_THAT(laser.bytes_of("move 90 110"), EndsWith("G0 X90 Y110\n"));
    EXPECT_THAT(laser.bytes_of("jog -10 0"), testing::ContainsRegex("G90.*G0 X(80|79.99) Y110(.01)?\n"));
    EXPECT_THAT(error_of([&] { laser.run("jog -100 0"); }), HasSubstr("off the bed"));
    EXPECT_EQ(laser.bytes_of("air on") + laser.bytes_of("aux1 off") + laser.bytes_of("aux2 on") +
                  laser.bytes_of("home"),
              "M80\nM83\nM84\nG30\n");
    EXPECT_EQ(laser.bytes_of("offset custom") + laser.bytes_of("offset table 6 7"),
              "G10 L2 P1 X5 Y5\nG10 L2 P0 X6 Y7\n");
}

TEST(Controls, GccReadsInOneCodeAndWritesInAnother) {
    Bench cutter(expert);
    EXPECT_EQ(cutter.run("identity"), "maker=GCC model=Expert 24 firmware=3.01-01 date=Dec 31 2013 time=15:08:50");
    EXPECT_EQ(cutter.run("limits"), "length_mm=25000 width_mm=186.35");
    EXPECT_EQ(
        cutter.run("settings"),
        "media_weight=light force=81 blade_offset=0 quality=fine smoothing=off auto_unroll=off register_21=1");
    EXPECT_EQ(
        cutter.bytes_of("set force=81"),
        "\x1B.C1;16;0:\x1B.C1;17;1:\x1B.C1;18;0:\x1B.C1;19;0:\x1B.C1;20;0:\x1B.C1;21;1:\x1B.C1;22;81:\x1B.C1;0;:");
    EXPECT_THAT(cutter.run("set blade-offset=0.250 quality=draft media_weight=heavy"),
                StartsWith("media_weight=heavy force=81 blade_offset=0.25 quality=draft"));
    EXPECT_THAT(cutter.sent, StartsWith("\x1B.C1;16;2:\x1B.C1;17;0:\x1B.C1;18;1:"));
    EXPECT_THROW(cutter.run("set blade_offset=0.4"), UsageError);
}

TEST(Controls, GccCalibrationShowsTheOldValuesAndFollowsTheWorkedExample) {
    Bench cutter(expert);
    cutter.answers = {"100.5", "99.5"};
    EXPECT_EQ(cutter.run("calibrate"), "x=16295 y=16305");
    EXPECT_THAT(cutter.told, HasSubstr("X 16214 and Y 16387"));
    EXPECT_THAT(cutter.sent, AllOf(HasSubstr("PD4000,4000;"),
                                   EndsWith("\x1B.C6;1;16295:\x1B.C6;0;16305:\x1B.C1;0;:\x1B.C6;2;:PD;PU;")));
    EXPECT_THROW(cutter.run("calibrate 110 100"), UsageError);
}

TEST(Controls, IolineAnswersWithNamedFields) {
    Bench cutter(io30);
    EXPECT_EQ(cutter.run("identity") + " " + cutter.run("version"), "id=54 model=100 version=2.10");
    EXPECT_EQ(cutter.run("position"), "feed_mm=0 carriage_mm=0");
    EXPECT_THAT(cutter.run("settings"), AllOf(HasSubstr("blade_offset_mm=0.432 overcut_mm=0.254 steering_angle=30"),
                                              EndsWith("plot_width_mm=762")));
    EXPECT_THAT(cutter.run("calibrate 508 505.46 508"),
                StartsWith("user_calibration_x=1.00503 user_calibration_y=1 "));
    for (const auto& [line, bytes] :
         std::vector<std::pair<std::string, std::string>>{{"page 254 127", "!PT3 LL UR5000,10000@"},
                                                          {"page C", "!PT0 PZ2@"},
                                                          {"page A4", "!PT2 PZ5@"},
                                                          {"origin", "!LL@"},
                                                          {"feed 1168.4", "!FR46000@"},
                                                          {"flush", "!FB@"},
                                                          {"registration begin 127 254", "!RB10000,5000@"},
                                                          {"iols dp GT100,1000 UP", "!DP GT100,1000 UP@"}})
        EXPECT_EQ(cutter.bytes_of(line), bytes);
}

TEST(Controls, EveryCurrentIolsCommandIsReachableAndChecked) {
    Bench cutter(io30);
    for (const ioline::IolsForm& form : ioline::iols_forms()) {
        std::vector<std::string> least;
        std::vector<std::string> too_large;
        for (const ioline::IolsForm::Range& range : form.parameters) {
            least.push_back(decimal(range.least));
            too_large.push_back(decimal(range.most + 1));
        }
        cutter.run(fmt::format("iols {}{}", form.mnemonic, joined(least, ",")));
        if (!too_large.empty())
            EXPECT_THROW(cutter.run(fmt::format("iols {}{}", form.mnemonic, joined(too_large, ","))), UsageError)
                << form.mnemonic;
    }
    for (const char* wrong : {"iols MM3,1", "iols FE", "iols KO1@!PO", "iols KO", "iols IC VR"})
        EXPECT_THROW(cutter.run(wrong), UsageError) << wrong;
}

} // namespace burin::test
