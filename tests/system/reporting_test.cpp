#include "filters/printed.h"
#include "tests/support/workshop.h"

#include <nlohmann/json.hpp>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

// What people are told of their jobs, without the workshop page.
namespace burin::test {
namespace {

using Parsed = nlohmann::json;

std::string doubted_svg() {
    return svg(boxed(square_box, "stroke:red;stroke-width:.05") +
               boxed(square_box.grown(5), "stroke:red;stroke-width:.5"));
}

} // namespace

TEST(Reporting, PrintWaitsAndSaysWhatBecameOfTheJob) {
    SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri());
    const std::string file = shop.folder.put("lid.pdf", square_pdf());
    const Outcome stored = shop.burin({"print", "-d", "laser", "-o", "RedPower=60", "-o", "RedSpeed=5", file});
    EXPECT_EQ(stored.status, 0);
    EXPECT_THAT(stored.output, AllOf(HasSubstr("Stored as lid;"), HasSubstr("20 x 20 mm"),
                                     HasSubstr("Red cuts: power 60 %, speed 5 %"), Not(HasSubstr("assuming"))));
    EXPECT_THAT(machine.settled().files, ElementsAre("lid"));

    const Outcome refused = shop.burin({"print", "-d", "laser", "-o", "OffsetX=900", "--json", file});
    EXPECT_EQ(refused.status, 1);
    EXPECT_THAT(refused.errors, HasSubstr("beyond the right edge"));
    EXPECT_EQ(Parsed::parse(refused.output).at("notices").at(0).at("cure").at("Position"), "TopLeft");
    EXPECT_EQ(shop.burin({"print", "-d", "laser", "-o", "Ferocity=9", file}).status, 2);
    EXPECT_THAT(shop.burin({"print", "-d", "laser", "--hold", file}).output, HasSubstr("burin queue release 3"));

    // cupsd then has only a little of each finished job in memory.
    shop.restart(SIGTERM);
    const Parsed jobs = Parsed::parse(shop.burin({"jobs", "laser", "--json"}).output);
    ASSERT_EQ(jobs.size(), 3U);
    EXPECT_EQ(jobs[0].at("outcome"), "stored");
    EXPECT_EQ(jobs[1].at("outcome"), "refused");
    EXPECT_EQ(jobs[1].at("notices").at(0).at("code"), "off-bed");
    EXPECT_EQ(jobs[2].at("outcome"), "held");
    EXPECT_THAT(shop.burin({"jobs"}).output, AllOf(HasSubstr("lid.pdf"), HasSubstr("error: The artwork is off")));
    EXPECT_THAT(machine.settled().files, ElementsAre("lid"));
}

TEST(Reporting, AJobThatTheMachinesSettingsForbidIsListedAsRefused) {
    const SanitizedWorkshop shop;
    SerialMachine machine(diode);
    shop.add_queue("laser", diode, machine.uri(), {"HoldJobs=False"});
    shop.burin({"machine", "laser", "set", "32=0", "--yes"});
    shop.outcome(shop.print("laser", square_pdf()));
    EXPECT_THAT(shop.burin({"jobs"}).output, AllOf(HasSubstr("refused"), HasSubstr("$32=0")));
}

TEST(Reporting, StatusAnswersDuringAJobAndCtrlCEndsIt) {
    const SanitizedWorkshop shop;
    SerialMachine machine(saur);
    machine.set({});
    shop.add_queue("laser", saur, machine.uri(), {"HoldJobs=False"});
    Background printing(
        {BURIN_BIN "/burin", "print", "-d", "laser", "-o", "RedSpeed=0.1", shop.folder.put("a", square_pdf())},
        {"CUPS_SERVER=" + shop.folder / "socket"});
    ASSERT_TRUE(eventually([&] { return machine.activity().marked_mm > 0.05; }));
    const Parsed status = Parsed::parse(shop.burin({"machine", "laser", "status", "--json"}).output);
    EXPECT_EQ(status.at("busy"), true);
    EXPECT_EQ(status.at("door_open"), false);
    EXPECT_LT(distance_to({status.at("x_mm"), status.at("y_mm")}, {outline(square_box)}), one_step);
    EXPECT_THAT(shop.burin({"machine", "laser", "jog", "1", "1"}).errors, HasSubstr("busy"));
    printing.signal(SIGINT);
    EXPECT_EQ(printing.wait(), 1);
    EXPECT_THAT(printing.output(), AllOf(HasSubstr("broke off"), HasSubstr("beam and the air off")));
    shop.add_queue("knife", expert, "burin-serial:/dev/ttyUSB99");
    EXPECT_EQ(Parsed::parse(shop.burin({"machine", "knife", "status", "--json"}).output).at("connected"), false);
}

TEST(Reporting, CheckedAnswersNoStopThatComesAfterIt) {
    const Scratch scratch;
    SerialMachine machine(saur);
    machine.set({});
    const Words send{
        BURIN_BIN "/burin", "send", "-m", saur, "--device", machine.uri(), scratch.put("a", square_pdf())};
    const Background first(send + Words{"-o", "RedSpeed=0.1"});
    ASSERT_TRUE(eventually([&] { return machine.activity().tool_on; }));
    Background second(send + Words{"--checked", "-o", "RedPower=100"});
    ASSERT_TRUE(eventually([&] { return contains(second.output(), "Waiting"); }));
    run_burin({"machine", "-m", saur, "--device", machine.uri(), "stop"});
    EXPECT_EQ(second.wait(), 1);
    EXPECT_THAT(machine.settled().executed, Not(HasSubstr("S255")));
}

TEST(Reporting, DoubtfulHoldsOnlyTheJobsThatNeedALook) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri(), {"HoldJobs=Doubtful"});
    EXPECT_EQ(shop.outcome(shop.print("laser", square_pdf(), {"-o", "fit-to-page"})), Workshop::State::Completed);
    EXPECT_EQ(shop.outcome(shop.print("laser", doubted_svg(), {"-o", "CutWidth=0.5"})), Workshop::State::Completed);
    const int doubted = shop.print("laser", doubted_svg());
    EXPECT_EQ(shop.outcome(doubted), Workshop::State::Held);
    EXPECT_THAT(shop.job_message(doubted), AllOf(HasSubstr("may not be what"), HasSubstr("CutWidth=0.5")));
    EXPECT_EQ(machine.settled().files.size(), 2U);
    shop.burin({"queue", "release", "laser"});
    EXPECT_TRUE(shop.reaches(doubted, Workshop::State::Completed));
    EXPECT_EQ(machine.settled().files.size(), 3U);
}

TEST(Reporting, PreviewHasTheOptionsThatLpWouldAdd) {
    const SanitizedWorkshop shop;
    shop.add_queue("laser", uls, "burin-serial:/dev/ttyUSB99");
    shop.command({"lpoptions", "-p", "laser", "-o", "OffsetX=100", "-o", "RedPower=70"});
    shop.command({"lpoptions", "-p", "laser/low", "-o", "OffsetY=200"});
    const std::string file = shop.folder.put("a.pdf", square_pdf());
    const auto sheet = [&](const Words& words) {
        return Parsed::parse(shop.burin(Words{"preview", "--json", file} + words).output).at("files").at(0);
    };
    EXPECT_NEAR(sheet({"-d", "laser"}).at("bounds_mm").at(0), 130, one_step);
    EXPECT_NEAR(sheet({"-d", "laser", "-o", "offsetx=0"}).at("bounds_mm").at(0), 30, one_step);
    EXPECT_NEAR(sheet({"-d", "laser/low"}).at("bounds_mm").at(1), 210, one_step);
    EXPECT_THAT(shop.burin({"preview", "-d", "laser", file}).output, HasSubstr("power 70 %"));
}

TEST(Reporting, NothingThatWasAskedForIsIgnoredInSilence) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.burin({"material", "add", "paper", "-m", uls, "-o", "RedPower=15"});
    shop.add_queue("laser", uls, machine.uri(), {"RedPower=60"});
    const auto message = [&](const std::string& options) {
        const int job = shop.print("laser", square_pdf(), {"-o", options});
        shop.outcome(job);
        return shop.job_message(job);
    };
    EXPECT_THAT(message("Power=60"), HasSubstr("Use RedPower, BlackPower"));
    EXPECT_THAT(message("speed=5"), HasSubstr("Use RedSpeed, BlackSpeed"));
    EXPECT_THAT(machine.settled().wire, IsEmpty());
    EXPECT_THAT(message("nolandscape"), Not(HasSubstr("ignored")));
    EXPECT_THAT(message("Material=paper RedPower=60 Kerf=0 Mirror=False"),
                AllOf(HasSubstr("paper sets RedPower=15"), HasSubstr("Red cuts: power 15 %")));
}

TEST(Reporting, ACardGoesThroughCupsForAUserWhoMayNotOpenThePort) {
    if (geteuid() != 0)
        GTEST_SKIP() << "Only root can act as another user.";
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    const std::string port = machine.uri().substr(machine.uri().find('/'));
    ASSERT_EQ(shop.burin({"queue", "add", "laser", "-m", uls, "--device", port}).status, 0);
    ASSERT_EQ(chmod(port.c_str(), S_IRUSR | S_IWUSR), 0);
    std::filesystem::copy_file(BURIN_BIN "/burin", shop.folder / "burin");
    const Outcome outcome = shop.command({"setpriv", "--reuid=daemon", "--regid=daemon", "--clear-groups", "env",
                                          "USER=daemon", "ASAN_OPTIONS=detect_leaks=0", shop.folder / "burin",
                                          "testcard", "grid", "-d", "laser", "--power", "11,33"});
    EXPECT_THAT(outcome.output, HasSubstr("Stored as grid card")) << outcome.errors;
    EXPECT_EQ(decode(uls, machine.settled().wire).cuts.back().tool.power, 33);
}

TEST(Reporting, TitlesLoseWhatAppsPutAroundThem) {
    for (const auto& [title, name] : {std::pair{"Print a.svg", "a"},
                                      {"file:///home/x/my%20lid.PDF", "my lid"},
                                      {"file:///x/50%", "50%"},
                                      {"lid.dxf", "lid"},
                                      {"Print run 1.5", "Print run 1.5"},
                                      {"3/4 inch", "3/4 inch"},
                                      {"", ""}})
        EXPECT_EQ(short_title(title), name);
}

TEST(Reporting, OnlyNearNamesAreSuggested) {
    EXPECT_THAT(run_burin({"frobnicate"}).errors, Not(HasSubstr("Did you mean")));
    EXPECT_THAT(run_burin({"options", "-m", "glowforge"}).errors, Not(HasSubstr("Did you mean")));
    EXPECT_THAT(run_burin({"options", "-m", "expert24"}).errors, HasSubstr("Did you mean gcc-expert24?"));
    EXPECT_THAT(run_burin({"options", "-m", uls, "-o", "Focus=2"}).errors, Not(HasSubstr("Did you mean")));
}

TEST(Reporting, DialogsListNoPowerAboveTheLimit) {
    const std::string ppd = run_burin({"ppd", "-m", uls, "-o", "PowerLimit=15"}).output;
    EXPECT_THAT(ppd, AllOf(HasSubstr("*RedPower 15/"), Not(HasSubstr("*RedPower 16/")),
                           Not(HasSubstr("*EngravePower 16/")), HasSubstr("*PowerLimit 100/"),
                           HasSubstr("*ParamCustomRedPower Value/Value: 1 real 0 15")));
}

} // namespace burin::test
