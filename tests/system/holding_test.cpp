#include "tests/support/workshop.h"

#include <csignal>

// Nothing runs on a machine without the release that it needs, whoever sends it.
namespace burin::test {
namespace {

using JobState = Workshop::State;

bool is_under_way(VirtualPort& machine) {
    return eventually([&] { return machine.activity().wire.size() > 500; });
}

JobState released(const Workshop& shop, int job) {
    EXPECT_EQ(shop.burin({"queue", "release", std::to_string(job)}).status, 0);
    return shop.outcome(job);
}

Words sending(const Workshop& shop, const char* model, const std::string& uri, const std::string& drawing) {
    return {"send", "-m", model, "--device", uri, shop.folder.put("TEST.pdf", drawing)};
}

} // namespace

TEST(Holding, NeitherAReprintNorACrashIsARelease) {
    Workshop shop;
    SerialMachine machine(saur);
    shop.add_queue("laser", saur, machine.uri());
    const int job = shop.print("laser", square_pdf(), {"-H", "hold"});
    const std::string id = std::to_string(job);
    // This saves the job as one that is still to be run, which is how a crash will find it.
    shop.command({"cupsdisable", "laser"});
    shop.command({"lp", "-i", id, "-H", "resume"});
    shop.restart(SIGTERM);
    shop.command({"cupsenable", "laser"});
    ASSERT_EQ(shop.outcome(job), JobState::Held);
    shop.restart(SIGKILL);
    shop.command({"cupsenable", "laser"});
    ASSERT_EQ(shop.outcome(job), JobState::Held);
    for (int again = 0; again < 3; ++again) {
        shop.command({"cancel", id});
        ASSERT_EQ(shop.command({"lp", "-i", id, "-H", "restart"}).status, 0);
        ASSERT_EQ(shop.outcome(job), JobState::Held);
    }
    // A release does not outlast a cancel.
    shop.command({"cupsdisable", "laser"});
    shop.burin({"queue", "release", id});
    shop.command({"cancel", id});
    shop.command({"lp", "-i", id, "-H", "restart"});
    shop.command({"cupsenable", "laser"});
    ASSERT_EQ(shop.outcome(job), JobState::Held);
    EXPECT_EQ(machine.activity().wire, "");
    // One release is enough, though cupsd has restarted overnight.
    shop.restart(SIGTERM);
    EXPECT_EQ(released(shop, job), JobState::Completed);
    shop.command({"lp", "-i", id, "-H", "restart"});
    EXPECT_EQ(shop.outcome(job), JobState::Cancelled);
    EXPECT_THAT(shop.job_message(job), HasSubstr("not sent twice. It arrived whole"));
    EXPECT_NEAR(machine.activity().marked_mm, 80, 0.01);
}

TEST(Holding, AfterACancelEveryFamilyHoldsTheNextJobOnAnyQueue) {
    const Workshop shop;
    for (const std::string model : families) {
        const auto cable = machine_of(model);
        VirtualCable& machine = *cable;
        machine.set({.bytes_per_second = 20'000, .time_scale = 0.2});
        shop.add_queue(model, model, machine.uri(), {"HoldJobs=False"});
        const std::string other_name =
            machine.uri().starts_with("burin-serial:")
                ? "burin-serial:" + std::filesystem::canonical(machine.uri().substr(13)).string()
                : replaced(machine.uri(), "127.0.0.1", "localhost");
        shop.add_queue(model + "-too", model, other_name, {"HoldJobs=False"});
        const int first = shop.print(model, long_job(model));
        ASSERT_TRUE(is_under_way(machine));
        const int other = shop.print(model + "-too", square_pdf());
        EXPECT_TRUE(eventually([&] { return contains(shop.job_message(other), "busy with another job"); }));
        const int next = shop.print(model, square_pdf());
        shop.command({"cancel", std::to_string(first)});
        EXPECT_EQ(shop.outcome(other), JobState::Held) << model;
        EXPECT_EQ(shop.outcome(next), JobState::Held) << model;
        EXPECT_THAT(shop.job_message(other), HasSubstr(fmt::format("job {} \"TEST\"", first)));
        machine.set({.time_scale = 1000});
        EXPECT_EQ(released(shop, other), JobState::Completed) << model;
        EXPECT_EQ(released(shop, next), JobState::Completed) << model;
    }
}

TEST(Holding, SendAndTheQueuesGuardEachOther) {
    const Workshop shop;
    SerialMachine machine(uls);
    machine.set({.bytes_per_second = 20'000});
    shop.add_queue("laser", uls, machine.uri());
    for (const int signal : {SIGINT, SIGTSTP, SIGKILL}) {
        const size_t before = machine.settled().wire.size();
        Background send(Words{BURIN_BIN "/burin"} + sending(shop, uls, machine.uri(), long_job(uls)) +
                        Words{"--checked"});
        ASSERT_TRUE(eventually([&] { return machine.activity().wire.size() > before + 500; }));
        send.signal(signal);
        send.wait();
        const int job = shop.print("laser", square_pdf());
        EXPECT_EQ(shop.outcome(job), JobState::Held);
        EXPECT_THAT(shop.job_message(job), HasSubstr("Clear the laser's buffer"));
        EXPECT_THAT(shop.burin({"doctor"}).output, HasSubstr("Clear the laser's buffer"));
    }
    const size_t before = machine.settled().wire.size();
    for (const Words& words :
         {sending(shop, uls, machine.uri(), square_pdf()), Words{"testcard", "kerf", "-d", "laser"},
          Words{"machine", "laser", "trace", shop.folder / "TEST.pdf"}})
        EXPECT_THAT(shop.burin(words).errors, AllOf(HasSubstr("Nothing was sent"), HasSubstr("--checked")));
    EXPECT_EQ(machine.activity().wire.size(), before);
    EXPECT_EQ(shop.burin({"machine", "laser", "checked"}).status, 0);
    EXPECT_THAT(shop.burin({"queue", "list"}).output, Not(HasSubstr("to be checked")));
}

TEST(Holding, NothingRunsAfterAStopWhateverTheQueueWasDoing) {
    Workshop shop;
    SerialMachine machine(expert);
    shop.add_queue("cutter", expert, machine.uri());
    const auto stop = [&] {
        Outcome outcome = shop.burin({"machine", "cutter", "stop"});
        EXPECT_THAT(outcome.errors, HasSubstr("No further job runs"));
        return outcome;
    };
    const auto needs_a_release = [&](int job) {
        EXPECT_EQ(shop.outcome(job), JobState::Held);
        EXPECT_THAT(shop.job_message(job), HasSubstr("stopped"));
        EXPECT_EQ(released(shop, job), JobState::Completed);
    };
    EXPECT_EQ(stop().status, 0);
    needs_a_release(shop.print("cutter", square_pdf()));

    const int converting = shop.print("cutter", "%!PS\n/t realtime 2500 add def {realtime t gt {exit} if} loop 0 "
                                                "setlinewidth 9 9 50 50 rectstroke showpage\n");
    ASSERT_TRUE(shop.reaches(converting, JobState::Printing));
    stop();
    needs_a_release(converting);

    machine.unplug();
    const int waiting = shop.print("cutter", square_pdf());
    EXPECT_THAT(stop().errors, HasSubstr("was not told to stop"));
    machine.plug_in();
    needs_a_release(waiting);

    machine.set({.bytes_per_second = 20'000});
    const size_t before = machine.settled().wire.size();
    Background send(Words{BURIN_BIN "/burin"} + sending(shop, expert, machine.uri(), long_job(expert)));
    ASSERT_TRUE(eventually([&] { return machine.activity().wire.size() > before + 500; }));
    const int behind = shop.print("cutter", square_pdf());
    EXPECT_THAT(stop().errors, HasSubstr("The job that had the machine is ended"));
    EXPECT_NE(send.wait(), 0);
    needs_a_release(behind);

    shop.command({"lpadmin", "-p", "cutter", "-o", "Material=Custom.gone"});
    EXPECT_EQ(stop().status, 0);
    shop.stop_cupsd();
    machine.with_machine([](VirtualMachine& cutter) { cutter.receive("PD;"); });
    EXPECT_EQ(stop().status, 0);
    EXPECT_FALSE(machine.settled().tool_on);
}

TEST(Holding, AClassWaitsForItsTimeAndThenNeedsOneRelease) {
    const Workshop shop;
    std::array<SerialMachine, 2> machines{SerialMachine(saur), SerialMachine(saur)};
    for (size_t i = 0; i < machines.size(); ++i) {
        const std::string name = fmt::format("laser{}", i);
        shop.add_queue(name, saur, machines.at(i).uri(), {"WaitTimeout=Custom.2"});
        shop.command({"lpadmin", "-p", name, "-c", "lasers"});
        machines.at(i).unplug();
    }
    shop.command({"lpadmin", "-p", "lasers", "-E"});
    const int job = shop.print("lasers", square_pdf());
    ASSERT_TRUE(shop.reaches(job, JobState::Held));
    EXPECT_THAT(shop.burin({"queue", "list", "lasers"}).output,
                HasSubstr(fmt::format("held job {} of lasers", job)));
    machines[1].plug_in();
    EXPECT_EQ(shop.burin({"queue", "release", "lasers"}).status, 0);
    EXPECT_TRUE(shop.reaches(job, JobState::Completed)) << shop.log();
    EXPECT_NEAR(machines[1].activity().marked_mm, 80, 0.01);

    // A job runs on the machine that its message named, because that is the one that was loaded.
    machines[0].plug_in();
    const int second = shop.print("lasers", square_pdf());
    ASSERT_EQ(shop.outcome(second), JobState::Held);
    const size_t named = contains(shop.job_message(second), "laser1") ? 1 : 0;
    const double before = machines.at(named).activity().marked_mm;
    shop.burin({"queue", "release", "lasers"});
    EXPECT_TRUE(shop.reaches(second, JobState::Completed));
    EXPECT_NEAR(machines.at(named).activity().marked_mm, before + 80, 0.01);
}

TEST(Holding, StartNamesWhatTheFileHoldsAndObjectsIfTheLastJobDidNotArrive) {
    const Workshop shop;
    SerialMachine machine(g3);
    shop.add_queue("laser", g3, machine.uri());
    ASSERT_EQ(shop.outcome(shop.print("laser", square_pdf(), {"-t", "coaster"})), JobState::Completed);
    EXPECT_THAT(shop.burin({"machine", "laser", "start", "--yes"}).errors,
                HasSubstr("File 1 holds job 1 \"coaster\""));
    ASSERT_EQ(shop.outcome(shop.print("laser", square_pdf(), {"-t", "lid", "-o", "OffsetX=900"})),
              JobState::Cancelled);
    const Outcome refused = shop.burin({"machine", "laser", "start", "--yes"});
    EXPECT_EQ(refused.status, 1);
    EXPECT_THAT(refused.errors, AllOf(HasSubstr("not arrived: job 2 \"lid\""), HasSubstr("coaster")));
    EXPECT_THAT(machine.settled().events, ElementsAre("ZG1"));
    EXPECT_EQ(shop.burin({"machine", "laser", "start", "--yes", "--checked"}).status, 0);
    EXPECT_THAT(machine.settled().events, ElementsAre("ZG1", "ZG1"));
}

TEST(Holding, WhatTheFirstReleaseLeftInItsJournalStillHolds) {
    const Workshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri());
    ASSERT_EQ(shop.outcome(shop.print("laser", square_pdf())), JobState::Completed);
    std::string name = "cache/burin/check-burin-serial%3A" + machine.uri().substr(13);
    name.erase(std::remove(name.begin() + 12, name.end(), '/'), name.end());
    std::filesystem::permissions(shop.folder.put(name, fmt::format("{:512}", "Job 7 broke off.")),
                                 std::filesystem::perms::all);
    const int job = shop.print("laser", square_pdf());
    EXPECT_EQ(shop.outcome(job), JobState::Held);
    EXPECT_THAT(shop.job_message(job), HasSubstr("Job 7 broke off."));
    EXPECT_EQ(released(shop, job), JobState::Completed);
}

} // namespace burin::test
