#include "tests/support/host.h"
#include "tests/support/workshop.h"

#include <csignal>

// A running job outlives what Debian and administrators do every day, and no more than that.
namespace burin::test {
namespace {

struct RunningJob {
    explicit RunningJob(Workshop& at) : shop(at) {
        machine.set({.paused = true});
        shop.add_queue("laser", saur, machine.uri());
        job = shop.print("laser", long_job(saur));
        shop.outcome(job);
        shop.burin({"queue", "release", "laser"});
        EXPECT_TRUE(eventually([&] { return machine.activity().busy; }));
    }

    void expect_whole() {
        machine.set({.time_scale = 1000});
        EXPECT_TRUE(shop.reaches(job, Workshop::State::Completed)) << shop.log();
        EXPECT_THAT(shop.job_message(job), StartsWith("Finished"));
        EXPECT_NEAR(machine.settled().marked_mm, run_job(saur, long_job(saur)).summary.cut_mm, 0.01);
    }

    void expect_halted() {
        EXPECT_TRUE(eventually([&] { return contains(machine.activity().executed, "M81"); })) << shop.log();
        machine.set({.time_scale = 1000});
        const Activity activity = machine.settled();
        EXPECT_EQ(activity.marked_mm, 0);
        EXPECT_FALSE(activity.air_on);
    }

    Workshop& shop;
    SerialMachine machine{saur};
    int job = 0;
};

} // namespace

TEST(Endurance, AJobOutlivesRestartsChangesAndTheTimeLimit) {
    SchedulersClock clock;
    Workshop shop(0, clock.variables());
    shop.configure("MaxJobTime 600\nLogLevel debug");
    RunningJob running(shop);
    const auto now = [&] { return std::stoll(shop.queue_attribute("laser", "printer-up-time")); };
    const auto beats = [&] { return count_of(shop.log(), "STATE: +connecting-to-device"); };
    const auto outlast_the_limit = [&] {
        const auto began = now();
        for (int skips = 0; skips < 2; ++skips) {
            ASSERT_TRUE(eventually([&, before = beats()] { return beats() > before + 1; })) << shop.log();
            clock.skip(400);
            EXPECT_EQ(shop.state(running.job), Workshop::State::Printing);
        }
        EXPECT_GE(now() - began, 800);
    };
    outlast_the_limit();
    EXPECT_EQ(shop.burin({"material", "add", "birch", "-m", saur, "-o", "RedPower=9"}).status, 0);
    EXPECT_EQ(shop.burin({"queue", "set", "laser", "-o", "RedPower=33"}).status, 0);
    shop.restart(SIGTERM);
    outlast_the_limit();
    shop.restart(SIGKILL);
    running.expect_whole();
    EXPECT_EQ(count_of(running.machine.activity().executed, "S84"), 0U);
}

TEST(Endurance, AJobThatHasLostItsBackendCanStillBeEnded) {
    for (const Words& words : std::vector<Words>{{"cancel", "1"},
                                                 {"cancel", "-a", "-x"},
                                                 {"lpadmin", "-x", "laser"},
                                                 {"cupsdisable", "laser"},
                                                 {BURIN_BIN "/burin", "machine", "laser", "stop"}}) {
        SCOPED_TRACE(joined(words, " "));
        Workshop shop;
        RunningJob running(shop);
        shop.restart(SIGTERM);
        EXPECT_TRUE(eventually(
            [&] { return contains(shop.queue_attribute("laser", "printer-state-message"), "Still sending"); }));
        EXPECT_EQ(shop.command(words).status, 0);
        running.expect_halted();
    }
}

TEST(Endurance, AJobCanBeEndedTheMomentAfterItsQueueWasChanged) {
    for (const Words& words : std::vector<Words>{{"cupsdisable", "laser"},
                                                 {"lp", "-i", "1", "-H", "hold"},
                                                 {BURIN_BIN "/burin", "machine", "laser", "stop"}}) {
        SCOPED_TRACE(joined(words, " "));
        Workshop shop;
        RunningJob running(shop);
        const SerialMachine other(saur);
        EXPECT_EQ(shop.burin({"queue", "set", "laser", "--device", other.uri()}).status, 0);
        EXPECT_EQ(shop.command(words).status, 0);
        running.expect_halted();
    }
}

TEST(Endurance, AJobOfAClassCanBeStoppedWhileCupsdIsDown) {
    Workshop shop;
    SerialMachine machine(expert);
    machine.set({.bytes_per_second = 2000});
    shop.add_queue("cutter", expert, machine.uri());
    shop.command({"lpadmin", "-p", "cutter", "-c", "cutters"});
    shop.command({"cupsenable", "cutters"});
    shop.command({"cupsaccept", "cutters"});
    shop.print("cutters", long_job(expert));
    ASSERT_TRUE(eventually([&] { return machine.activity().wire.size() > 500; }));
    EXPECT_THAT(shop.burin({"queue", "list"}).output, HasSubstr("being sent"));
    shop.stop_cupsd();
    EXPECT_THAT(shop.burin({"machine", "cutters", "stop"}).errors,
                AllOf(HasSubstr("is ended"), HasSubstr("Stop any others")));
    machine.set({});
    const Activity activity = machine.settled();
    EXPECT_FALSE(activity.tool_on);
    EXPECT_LT(activity.wire.size(), bytes_for(expert, long_job(expert)).size());
}

TEST(Endurance, APurgeOrAKilledBackendLeavesTheMachineSafe) {
    for (const bool purge : {true, false}) {
        Workshop shop;
        RunningJob running(shop);
        const pid_t backend = shop.backend_of(running.job);
        ASSERT_GT(backend, 0);
        if (purge)
            shop.command({"cancel", "-a", "-x"});
        else
            kill(backend, SIGKILL);
        running.expect_halted();
        EXPECT_TRUE(purge ||
                    eventually([&] { return contains(shop.job_message(running.job), "backend was killed"); }));
    }
}

TEST(Endurance, LimitsSurviveGivingAQueueItsDriverAgain) {
    const Workshop shop;
    const SerialMachine machine(g3);
    shop.burin(
        {"queue", "add", "laser", "-m", g3, "--device", machine.uri(), "-o", "PowerLimit=37.5 BedWidth=412"});
    ASSERT_EQ(shop.command({"lpadmin", "-p", "laser", "-m", fmt::format("burin-driver:{}.ppd", g3)}).status, 0);
    EXPECT_THAT(shop.burin({"queue", "list"}).output,
                AllOf(HasSubstr("PowerLimit=37.5"), HasSubstr("BedWidth=412")));
}

TEST(Endurance, PostScriptLeavesNothingBehindWhateverTheFolderIsCalled) {
    const Scratch scratch;
    const std::string folder = scratch / "100%d %s";
    std::filesystem::create_directory(folder);
    const std::string square = "0 setlinewidth 72 72 72 72 rectstroke showpage\n";
    EXPECT_THAT(
        run_burin({"preview", "-m", uls, scratch.put("a.ps", "%!PS\n" + square)}, {"TMPDIR=" + folder}).output,
        StartsWith("102 mm of cuts"));
    for (const int signal : {SIGTERM, SIGKILL}) {
        Background endless(
            {BURIN_BIN "/burin", "preview", "-m", uls, scratch.put("b.ps", "%!PS\n{} loop " + square)},
            {"TMPDIR=" + folder});
        ASSERT_TRUE(eventually([&] {
            return std::ranges::any_of(std::filesystem::directory_iterator(folder),
                                       [](const auto& made) { return exists(made.path() / "input.ps"); });
        }));
        endless.signal(signal);
        endless.wait();
        EXPECT_TRUE(eventually([&] { return std::filesystem::is_empty(folder); }));
    }
}

} // namespace burin::test
