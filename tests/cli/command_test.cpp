#include "tests/support/workshop.h"

#include <nlohmann/json.hpp>

#include <csignal>

namespace burin::test {

using Json = nlohmann::json;

TEST(Command, ConvertsFromAFileOrStandardInputUnderAnyLocale) {
    const Scratch scratch;
    const std::string file = scratch.put("TEST.pdf", square_pdf());
    const std::string expected = bytes_for(expert, square_pdf(), "BladeOffset=0.5");
    EXPECT_EQ(run_burin({"convert", "-m", expert, "-o", "BladeOffset=0,5", file}, {"LC_ALL=de_DE.UTF-8"}).output,
              expected);
    EXPECT_EQ(run({{"sh", "-c", R"("$0" convert -m "$1" -o BladeOffset=0.5 - --output "$3" <"$2")",
                    BURIN_BIN "/burin", expert, file, scratch / "out"}})
                  .status,
              0);
    EXPECT_EQ(scratch.get("out"), expected);
}

TEST(Command, ARefusalWritesNothingAndExitsByItsKind) {
    const Scratch scratch;
    const std::string file = scratch.put("a.pdf", square_pdf());
    for (const auto& [arguments, status, message] : std::vector<std::tuple<Words, int, std::string>>{
             {{"-m", uls, "-o", "OffsetX=800", file}, 1, "beyond the right edge"},
             {{"-m", uls, "-o", "RedPower=101", file}, 1, "out of range"},
             {{"-m", uls, scratch / "absent.pdf"}, 1, "absent.pdf"},
             {{"-m", uls, "-o", "RedPowr=5", file}, 2, "Did you mean RedPower"},
             {{"-m", "uls-x661", file}, 2, "Did you mean uls-x660"},
             {{file}, 2, "-m"},
             {{"-m", uls}, 2, "FILE"}}) {
        const Outcome outcome = run_burin(Words{"convert", "--output", scratch.put("out", "kept")} + arguments);
        EXPECT_EQ(outcome.status, status) << message;
        EXPECT_THAT(outcome.errors, HasSubstr(message));
        EXPECT_EQ(outcome.output + scratch.get("out"), "kept");
    }
    EXPECT_EQ(run_burin({"preview", "-m", uls, file, "--output", file}).status, 2);
    EXPECT_THAT(run_burin({"covnert"}).errors, HasSubstr("Did you mean convert"));
}

TEST(Command, PreviewsDrawingsAndBytesAlike) {
    const Scratch scratch;
    for (const std::string& content : {square_pdf(), bytes_for(g3, square_pdf())}) {
        const Json figures = Json::parse(
            run_burin({"preview", "-m", g3, scratch.put("in", content), "--output", scratch / "p.png", "--json"})
                .output);
        EXPECT_NEAR(figures.at("cut_mm"), 80, 0.1);
        EXPECT_EQ(figures.at("travel_mm"), 0);
        EXPECT_GT(figures.at("seconds"), 80.0 / 15);
        EXPECT_EQ(figures.at("warnings"), Json::array());
        EXPECT_THAT(scratch.get("p.png"), StartsWith("\x89PNG"));
    }
}

TEST(Command, ListsThePublicModelsAndOptions) {
    std::vector<std::string> ids;
    for (const Json& model : Json::parse(run_burin({"models", "--json"}).output))
        ids.push_back(model.at("id"));
    EXPECT_THAT(ids, testing::IsSupersetOf({"uls-m360", "uls-v460", "uls-x660", "uls-x2-660", "uls-x2-660ss",
                                            "g3v8-308x220", "g3v8-600x400", "g3v8-900x600", "g3v8-1000x800",
                                            "lasersaur", "gcc-expert24", "ioline-30", "ioline-40", "ioline-52"}));
    EXPECT_THAT(run_burin({"options", "-m", uls}).output,
                AllOf(HasSubstr("RedPPI=500"), Not(HasSubstr("RedForce"))));
}

TEST(Command, JsonHasTheNoticesAlsoWhenTheJobIsRefused) {
    const Scratch scratch;
    const std::string file = scratch.put("a.dxf", Dxf{dxf_square({0, 0}, 150), "9|$INSUNITS|70|1"}.bytes());
    const Outcome refused = run_burin({"preview", "--json", "-m", saur, file});
    EXPECT_EQ(refused.status, 1);
    const Json notices = Json::parse(refused.output).at("notices");
    ASSERT_EQ(notices.size(), 1U);
    EXPECT_EQ(notices[0].at("level"), "error");
    EXPECT_EQ(notices[0].at("code"), "off-bed");
    EXPECT_EQ(notices[0].at("cure"), Json({{"Units", "mm"}}));
    EXPECT_EQ(refused.errors, "burin: " + notices[0].at("text").get<std::string>() + "\n");

    const Json cured = Json::parse(run_burin({"preview", "--json", "-m", saur, "-o", "Units=mm", file}).output);
    EXPECT_EQ(cured.at("cut_mm"), 600);
    EXPECT_EQ(cured.at("document").at("format"), "DXF");
    EXPECT_EQ(cured.at("notices").at(0).at("level"), "note");
    EXPECT_EQ(cured.at("warnings").at(0), cured.at("notices").at(0).at("text"));
}

TEST(Command, ThePreviewShowsTheOriginalBesideTheResult) {
    const Scratch scratch;
    for (const std::string& drawing : {square_pdf(), svg("<path d='M9 9h9v9z'/>"), dxf(dxf_square({0, 0}, 20))}) {
        const Words preview{"preview", "-m", uls, scratch.put("a", drawing), "--output", scratch / "a.svg"};
        ASSERT_EQ(run_burin(preview).status, 0);
        const size_t images = count_of(scratch.get("a.svg"), "<image");
        ASSERT_EQ(run_burin(preview + Words{"--original"}).status, 0);
        EXPECT_EQ(count_of(scratch.get("a.svg"), "<image"), images + 1);
    }
}

TEST(Command, TheManualAndCompletionKeepUp) {
    EXPECT_EQ(run_burin({"options", "--reference"}).output, read_file(BURIN_SOURCE "/docs/options.md", 1U << 20U))
        << "Run: burin options --reference > docs/options.md";
    const auto completed = [](const std::string& line) {
        return run({{"bash", "-c",
                     R"(. "$0"; COMP_WORDS=(burin $2); COMP_CWORD=${#COMP_WORDS[@]}; COMP_WORDS+=("$3"); _burin "$1"; echo "${COMPREPLY[*]}")",
                     BURIN_SOURCE "/install/burin.bash", BURIN_BIN "/burin", line.substr(0, line.rfind(' ')),
                     line.substr(line.rfind(' ') + 1)}})
            .output;
    };
    EXPECT_EQ(completed("convert -m uls-m360 -o RedPo"), "RedPower=\n");
    EXPECT_EQ(completed("queue rel"), "release\n");
    const std::string man_page = read_file(BURIN_SOURCE "/install/burin.1", 1U << 20U);
    const Words commands = split(trimmed(completed(" ")), ' ');
    EXPECT_EQ(commands.size(), 17U);
    for (const std::string& command : commands)
        EXPECT_THAT(man_page, HasSubstr(command));
}

TEST(Command, SendsToItsOwnSimulator) {
    for (const char* model : families) {
        const Scratch scratch;
        Background simulator(
            Words{BURIN_BIN "/burin", "simulate", "-m", model, "--once", "--output", scratch / "p.svg"} +
            (model == legend ? Words() : Words{"--link", scratch / "port"}));
        ASSERT_TRUE(eventually([&] { return contains(simulator.output(), "\n"); }));
        const Outcome sent = run_burin({"send", "-m", model, "--wait", "--device",
                                        split(simulator.output(), '\n')[0], scratch.put("a.pdf", square_pdf())});
        EXPECT_EQ(sent.status, 0) << sent.errors;
        EXPECT_EQ(simulator.wait(), 0);
        EXPECT_THAT(simulator.output(), HasSubstr("80 mm of cuts")) << model;
    }
}

TEST(Command, ATestCardIsSentUnlessItsFiguresAreAskedFor) {
    SerialMachine cutter(expert);
    const Words card{"testcard", "kerf", "-m", expert};
    EXPECT_GT(Json::parse(run_burin(card + Words{"--device", cutter.uri(), "--json"}).output).at("cut_mm"), 0);
    EXPECT_EQ(cutter.settled().wire, "");
    EXPECT_EQ(run_burin(card + Words{"--device", cutter.uri()}).status, 0);
    EXPECT_EQ(cutter.settled().wire, run_burin(card).output);
}

TEST(Command, CtrlCRaisesTheKnifeAtTheEndOfACommand) {
    for (const auto& [model, options] :
         {std::pair{expert, "Gap=5"}, {io30, "Language=HPGL"}, {io30, "Language=DMPL"}}) {
        const Scratch scratch;
        SerialMachine machine(model);
        machine.stall_after(2000);
        Background sender({BURIN_BIN "/burin", "send", "-m", model, "-o", options, "--device", machine.uri(),
                           scratch.put("a.pdf", long_job(model))});
        ASSERT_TRUE(eventually([&] { return machine.activity().wire.size() == 2000; }));
        sender.signal(SIGINT);
        machine.stall_after(SIZE_MAX);
        EXPECT_EQ(sender.wait(), 1);
        const Activity activity = machine.settled();
        EXPECT_FALSE(activity.tool_on);
        EXPECT_THAT(activity.faults, IsEmpty());
        EXPECT_LE(furthest({decode(model, activity.wire).paths().back()},
                           run_job(model, long_job(model), options).paths()),
                  1e-9);
    }
}

TEST(Command, FindsAndDrivesAG3v8OverUsb) {
    VirtualUsbPort laser(settings_for(g3).machine);
    const Json devices = Json::parse(run_burin({"devices", "--json"}, laser.environment()).output);
    ASSERT_FALSE(devices.empty());
    const Words machine{"machine", "-m", g3, "--device", devices[0].at("uri")};
    EXPECT_EQ(machine.back(), "burin-usb://0471-0999/?serial=V1");
    EXPECT_EQ(run_burin(machine + Words{"jog", "10", "-5"}, laser.environment()).status, 0);
    const Outcome unconfirmed = run_burin(machine + Words{"start"}, laser.environment());
    EXPECT_THAT(unconfirmed.errors, HasSubstr("--yes"));
    EXPECT_THAT(laser.activity().events, IsEmpty());
    EXPECT_EQ(run_burin(machine + Words{"start", "--yes"}, laser.environment()).status, 0);
    EXPECT_THAT(laser.activity().events, ElementsAre("ZG1"));
    EXPECT_TRUE(near({laser.activity().head, laser.activity().head}, {{10, -5}, {10, -5}}));
}

TEST(Command, NothingFollowsAUsbTransferThatFailedPartWay) {
    const Scratch scratch;
    for (const char* model : {g3, expert}) {
        VirtualUsbPort machine(settings_for(model).machine);
        machine.glitch_after(700);
        const Outcome outcome =
            run_burin({"send", "-m", model, "--device", machine.uri(), scratch.put("a.pdf", long_job(model))},
                      machine.environment());
        EXPECT_THAT(outcome.errors, HasSubstr("link was lost"));
        EXPECT_EQ(machine.activity().wire, bytes_for(model, long_job(model)).substr(0, 700));
        EXPECT_THAT(machine.activity().faults, IsEmpty());
    }
}

TEST(Command, ACancelNeverFinishesTheOrderToStart) {
    const Scratch scratch;
    VirtualUsbPort laser(settings_for(g3).machine);
    const size_t stored = bytes_for(g3, square_pdf()).size();
    laser.stall_after(stored + 3);
    Background sender({BURIN_BIN "/burin", "send", "-m", g3, "-o", "AutoStart=True", "--device", laser.uri(),
                       scratch.put("a.pdf", square_pdf())},
                      laser.environment());
    ASSERT_TRUE(eventually([&] { return laser.activity().wire.size() == stored + 3; }));
    sender.signal(SIGINT);
    EXPECT_EQ(sender.wait(), 1);
    EXPECT_THAT(sender.output(), HasSubstr("order to start it is not whole"));
    EXPECT_THAT(laser.activity().events, IsEmpty());
}

TEST(Command, QuestionsMachinesOverTheirLinks) {
    for (const auto& [model, query, field, value] : {std::tuple{saur, "status", "version", Json("14.11b")},
                                                     {expert, "settings", "force", 81},
                                                     {io30, "settings", "steering_angle", 30}}) {
        const SerialMachine machine(model);
        const Outcome outcome = run_burin({"machine", "-m", model, "--device", machine.uri(), query, "--json"});
        ASSERT_EQ(outcome.status, 0) << outcome.errors;
        EXPECT_EQ(Json::parse(outcome.output).at(field), value);
    }
    VirtualUsbPort cutter(settings_for(expert).machine);
    EXPECT_THAT(
        run_burin({"machine", "-m", expert, "--device", cutter.uri(), "identity"}, cutter.environment()).output,
        HasSubstr("Expert 24"));
}

TEST(Command, ClearsAStoppedLasersaurAndTracesWithTheBeamOff) {
    const Scratch scratch;
    SerialMachine laser(saur);
    laser.with_machine([](VirtualMachine& firmware) { firmware.receive("!"); });
    const Words machine{"machine", "-m", saur, "--device", laser.uri()};
    const Words trace = machine + Words{"trace", scratch.put("a.pdf", square_pdf())};
    EXPECT_THAT(run_burin(trace).errors, HasSubstr("burin machine clear"));
    EXPECT_EQ(run_burin(machine + Words{"clear"}).status, 0);
    EXPECT_EQ(run_burin(trace).status, 0);
    EXPECT_THAT(laser.activity().executed, HasSubstr("G0X50Y30\n"));
    EXPECT_EQ(laser.activity().marked_mm, 0);
}

} // namespace burin::test
