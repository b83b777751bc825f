#include "tests/backends/sending.h"

// The Epilog's and the Ruida's links, against virtual machines on loopback.
namespace burin::test {

TEST(Lpd, EachPageIsAJobOfItsOwnInTheStepsOfTheStandard) {
    const auto machine = machine_of(legend);
    Sending sending(legend, machine->uri(), bytes_for(legend, Pdf{{square_lines(), square_lines()}}.bytes()));
    EXPECT_EQ(sending.result.get().end, End::Done);
    const Activity activity = settled(*machine);
    EXPECT_THAT(activity.files, ElementsAre("TEST 1", "TEST 2"));
    EXPECT_EQ(activity.executed, sending.job);
    EXPECT_THAT(activity.wire,
                AllOf(StartsWith("\x02\n\x02"), HasSubstr(fmt::format("\x03{} dfA", sending.job.size() / 2)),
                      EndsWith(std::string("Mini\0", 5))));
    EXPECT_THAT(activity.faults, IsEmpty());
    EXPECT_EQ(sending.warnings, "");
}

TEST(Lpd, AWrongLastAnswerIsAWarningAndNoReasonToResend) {
    const auto machine = machine_of(legend);
    machine->set({.old_firmware = true});
    Sending sending(legend, machine->uri(), bytes_for(legend, square_pdf()));
    EXPECT_EQ(sending.result.get().end, End::Done);
    EXPECT_THAT(sending.warnings, HasSubstr("did not confirm"));
    EXPECT_THAT(settled(*machine).files, ElementsAre("TEST"));
}

TEST(Network, ALinkMustSuitItsFamily) {
    const auto machine = machine_of(ruida900);
    const Scratch scratch;
    for (const char* model : {legend, diode}) {
        const Outcome outcome =
            run_burin({"send", "-m", model, "--device", machine->uri(), scratch.put("a", square_pdf())});
        EXPECT_THAT(outcome.errors, HasSubstr("are not reached by burin-udp"));
    }
    EXPECT_EQ(machine->activity().wire, "");
}

TEST(RuidaLink, RepeatsADatagramOnlyWhenAskedAndNotForEver) {
    const std::string job = bytes_for(ruida900, long_job(ruida900));
    for (const int garbles : {3, 4}) {
        const auto machine = machine_of(ruida900);
        machine->set({.garbles = garbles});
        EXPECT_EQ(Sending(ruida900, machine->uri(), job).result.get().end, garbles == 3 ? End::Done : End::Failed);
        EXPECT_TRUE(machine->activity().executed == (garbles == 3 ? job : ""));
        EXPECT_THAT(machine->activity().faults, IsEmpty());
    }
}

TEST(RuidaLink, RefusesAJobBeyondTheControllersOwnBed) {
    const auto machine = machine_of(ruida900);
    const char* larger = "ruida-1300x900";
    EXPECT_THAT(Sending(larger, machine->uri(), bytes_for(larger, square_pdf(), "FlipX=True"), "FlipX=True")
                    .result.get()
                    .message,
                HasSubstr("BedWidth=900"));
    EXPECT_EQ(machine->activity().executed, "");
}

TEST(RuidaLink, ALostAnswerEndsTheJobAndStopsTheLaser) {
    const auto machine = machine_of(ruida900);
    machine->set({.silent = true});
    Sending sending(ruida900, machine->uri(), bytes_for(ruida900, long_job(ruida900)));
    EXPECT_THAT(sending.result.get().message, AllOf(HasSubstr("did not answer"), HasSubstr("has stopped")));
    const Activity activity = machine->activity();
    EXPECT_THAT(sending.job, StartsWith(activity.executed));
    EXPECT_EQ(count_of(activity.wire, sending.job.substr(0, 20)), 1U);
    EXPECT_THAT(activity.events, ElementsAre("stop"));
    EXPECT_FALSE(activity.tool_on);
}

TEST(RuidaLink, FollowsAJobThatHasLeftSoThatItCanBePausedAndCancelled) {
    for (const bool serial : {false, true}) {
        const auto machine = serial ? std::make_unique<SerialMachine>(ruida900) : machine_of(ruida900);
        machine->set({.bytes_per_second = 5});
        Sending sending(ruida900, machine->uri(), bytes_for(ruida900, square_pdf()));
        ASSERT_TRUE(eventually([&] { return machine->activity().wire.size() > sending.job.size(); }));
        for (const char* order : {"status", "pause", "resume"}) {
            EXPECT_EQ(run_burin({"machine", "-m", ruida900, "--device", machine->uri(), "--yes", order}).status, 0)
                << order;
        }
        EXPECT_TRUE(eventually([&] { return machine->activity().events.size() == 2; }));
        sending.cancel = true;
        EXPECT_THAT(sending.result.get().message, HasSubstr("has stopped"));
        EXPECT_THAT(machine->activity().events, ElementsAre("pause", "resume", "stop"));
    }
}

} // namespace burin::test
