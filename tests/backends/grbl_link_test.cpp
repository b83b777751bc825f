#include "tests/backends/grbl_board.h"

namespace burin::test {
namespace {

std::string slow_grbl_job() {
    return bytes_for(diode, long_job(diode), "RedSpeed=1");
}

void expect_dark_and_nothing_resent(SerialMachine& machine, const std::string& job) {
    const Activity activity = machine.settled();
    EXPECT_FALSE(activity.tool_on || activity.air_on);
    EXPECT_THAT(job, StartsWith(activity.executed));
    EXPECT_LT(activity.executed.size(), job.size());
}

} // namespace

TEST(GrblLink, KeepsTheQueueFullWithoutOverflowAndEndsWhenTheHeadDoes) {
    SerialMachine machine(diode);
    machine.set({.time_scale = 30});
    Sending sending(diode, machine.uri(), bytes_for(diode, pdf(hairlines({polygon({60, 60}, 20, 80)}))));
    EXPECT_EQ(sending.result.get().end, End::Done);
    const Activity activity = machine.activity();
    EXPECT_FALSE(activity.busy);
    EXPECT_EQ(activity.executed, sending.job);
    EXPECT_EQ(activity.deepest_queue, 15U);
    EXPECT_THAT(activity.faults, IsEmpty());
}

TEST(GrblLink, ScalesPowerToTheMachinesOwnRange) {
    for (const auto& [setting, word] :
         {std::pair{"$30=255", "S102\n"}, {"$30=1", "S0.4\n"}, {"$31=200", "S520\n"}}) {
        SerialMachine machine(diode);
        type_into(machine, setting);
        EXPECT_EQ(Sending(diode, machine.uri(), bytes_for(diode, square_pdf(), "RedPower=40")).result.get().end,
                  End::Done);
        EXPECT_THAT(machine.activity().executed, AllOf(HasSubstr("M4S0\n"), HasSubstr(word)));
    }
}

TEST(GrblLink, RefusesASettingThatWouldBurnWronglyAndNamesIt) {
    for (const char* setting : {"$32=0", "$30=0", "$31=1000", "$110=500", "$101=4000"}) {
        SerialMachine machine(diode);
        type_into(machine, setting);
        const Delivery delivery =
            Sending(diode, machine.uri(), bytes_for(diode, square_pdf(), "RedSpeed=10")).result.get();
        EXPECT_FALSE(delivery.began);
        EXPECT_THAT(delivery.message, HasSubstr(setting));
        EXPECT_EQ(machine.activity().executed, "");
    }
}

TEST(GrblLink, LaserModeCanBeSetAndAStoredOriginIsNamed) {
    SerialMachine machine(diode);
    for (const char* line : {"$32=0", "G0X20Y10"})
        type_into(machine, line);
    for (const Words& words : {Words{"set", "32=1"}, Words{"origin"}})
        EXPECT_EQ(run_burin(Words{"machine", "-m", diode, "--device", machine.uri(), "--yes"} + words).status, 0);
    Sending sending(diode, machine.uri(), bytes_for(diode, square_pdf()));
    EXPECT_EQ(sending.result.get().end, End::Done);
    EXPECT_THAT(sending.warnings, HasSubstr("stored origin of 20, 10 mm"));
}

TEST(GrblLink, HalfALineFromAnEarlierSenderIsNotRun) {
    SerialMachine machine(diode);
    machine.with_machine([](VirtualMachine& firmware) { firmware.receive("G91M3S900F60\nG1X1"); });
    EXPECT_EQ(Sending(diode, machine.uri(), bytes_for(diode, square_pdf())).result.get().end, End::Done);
    EXPECT_NEAR(machine.activity().marked_mm, 80, 1e-6);
}

TEST(GrblLink, AMachineThatAnswersAClosedPortDoesNotHearItself) {
    SerialMachine machine(diode);
    machine.unplug();
    machine.stall_after(0);
    machine.with_machine([](VirtualMachine& firmware) { firmware.receive("G21\n"); });
    machine.plug_in();
    ASSERT_TRUE(
        eventually([&] { return machine.with_machine([](VirtualMachine& at) { return at.output.empty(); }); }));
    machine.stall_after(SIZE_MAX);
    EXPECT_EQ(Sending(diode, machine.uri(), bytes_for(diode, square_pdf())).result.get().end, End::Done);
    EXPECT_THAT(machine.activity().wire, Not(HasSubstr("ok")));
}

TEST(GrblLink, ACancelAnAlarmAndAResetEachEndWithTheBeamOff) {
    for (const std::string fault : {"halted, with", "limit switch", "machine halted"}) {
        SerialMachine machine(diode);
        machine.set({});
        Sending sending(diode, machine.uri(), slow_grbl_job());
        ASSERT_TRUE(eventually([&] { return machine.activity().tool_on; }));
        sending.cancel = fault == "halted, with";
        machine.with_machine([&](VirtualMachine& firmware) {
            firmware.conditions.limit_switch = fault == "limit switch" ? 1 : 0;
            firmware.receive(fault == "machine halted" ? "\x18" : "");
        });
        EXPECT_THAT(sending.result.get().message, AllOf(HasSubstr(fault), HasSubstr("had been sent")));
        expect_dark_and_nothing_resent(machine, sending.job);
    }
}

TEST(GrblLink, ARefusedLineEndsTheJobBeforeTheNextOnesBurn) {
    SerialMachine machine(diode);
    machine.set({.paused = true});
    const BadCable cable(machine.uri(), [](std::string& bytes) { std::ranges::replace(bytes, 'F', '%'); });
    const Delivery delivery = Sending(diode, cable.uri(), slow_grbl_job()).result.get();
    EXPECT_THAT(delivery.message, HasSubstr("refused the line"));
    machine.set({.time_scale = 1000});
    EXPECT_EQ(machine.activity().marked_mm, 0);
    EXPECT_FALSE(machine.activity().air_on);
}

TEST(GrblLink, AJobCanBeWatchedPausedAndResumedButNotJogged) {
    SerialMachine machine(diode);
    machine.set({});
    const auto command = [&](const Words& words) {
        return run_burin(Words{"machine", "-m", diode, "--device", machine.uri()} + words);
    };
    Sending sending(diode, machine.uri(), bytes_for(diode, square_pdf(), "RedSpeed=0.5"));
    ASSERT_TRUE(eventually([&] { return machine.activity().tool_on; }));
    EXPECT_TRUE(eventually([&] { return contains(command({"status"}).output, "Run"); }));
    EXPECT_EQ(command({"pause"}).status, 0);
    EXPECT_TRUE(sending.waits_for("paused"));
    EXPECT_FALSE(machine.activity().tool_on);
    EXPECT_NE(command({"jog", "1", "1"}).status, 0);
    machine.set({.time_scale = 1000});
    ASSERT_EQ(command({"resume", "--yes"}).status, 0);
    EXPECT_EQ(sending.result.get().end, End::Done);
    EXPECT_NEAR(machine.activity().marked_mm, 80, 1e-6);
    EXPECT_EQ(command({"jog", "3", "-4"}).status, 0);
    EXPECT_EQ(machine.settled().head, (Point{3, 396}));
}

} // namespace burin::test
