#include "tests/support/workshop.h"

#include <unistd.h>

#include <csignal>
#include <fstream>
#include <sstream>

// The promises of docs/safety.md that the campaign of faults does not cover.
namespace burin::test {
namespace {

bool shows(const Workshop& shop, const std::string& queue, const char* reason) {
    return eventually([&] { return contains(shop.queue_attribute(queue, "printer-state-reasons"), reason); });
}

bool has_begun(VirtualPort& machine) {
    return eventually([&] { return machine.activity().wire.size() > 500; });
}

} // namespace

TEST(Promises, AFilterThatDiesHalfWaySendsNothing) {
    const Workshop shop;
    const std::string filter = shop.folder / "lib/filter/burin-filter";
    std::filesystem::rename(filter, shop.folder / "filter");
    write_file(filter, "#!/bin/sh\n" + shop.folder / "filter" + " \"$@\" | head -c -12\nexit 1\n");
    std::filesystem::permissions(filter, static_cast<std::filesystem::perms>(0755));
    for (const char* model : families) {
        const auto cable = machine_of(model);
        VirtualCable& machine = *cable;
        shop.add_queue(model, model, machine.uri(), {"HoldJobs=False", "AllowRaw=True"});
        const int job = shop.print(model, square_pdf());
        EXPECT_NE(shop.outcome(job), Workshop::State::Completed);
        EXPECT_THAT(shop.log(), HasSubstr(fmt::format("[Job {}] The filter did not finish", job)));
        EXPECT_EQ(machine.activity().wire, "");
    }
}

TEST(Promises, AMachineThatIsOffIsWaitedFor) {
    const Workshop shop;
    for (const char* model : families) {
        const auto cable = machine_of(model);
        VirtualCable& machine = *cable;
        machine.unplug();
        shop.add_queue(model, model, machine.uri(), {"HoldJobs=False"});
        const int cancelled = shop.print(model, square_pdf());
        EXPECT_TRUE(shows(shop, model, "offline-report"));
        shop.command({"cancel", std::to_string(cancelled)});
        EXPECT_EQ(shop.outcome(cancelled), Workshop::State::Cancelled);
        const int job = shop.print(model, square_pdf());
        EXPECT_TRUE(shows(shop, model, "offline-report"));
        machine.plug_in();
        EXPECT_EQ(shop.outcome(job), Workshop::State::Completed);
        EXPECT_NEAR(decode(model, settled(machine).executed).summary.cut_mm, 80, 0.1);
        EXPECT_EQ(shop.queue_attribute(model, "printer-state-reasons"), "none");
    }
}

TEST(Promises, ABusyG3v8IsWaitedForAndAJobThatWaitsTooLongIsHeld) {
    const Workshop shop;
    VirtualUsbPort machine(settings_for(g3).machine);
    machine.set({.paused = true});
    shop.connect(machine);
    shop.add_queue("laser", g3, machine.uri(), {"WaitTimeout=Custom.3"});
    const int job = shop.print("laser", square_pdf());
    EXPECT_EQ(shop.outcome(job), Workshop::State::Held);
    EXPECT_THAT(shop.job_message(job), HasSubstr("Nothing was sent"));
    machine.set({});
    EXPECT_EQ(shop.burin({"queue", "release", "laser"}).status, 0);
    EXPECT_EQ(shop.outcome(job), Workshop::State::Completed);
    EXPECT_EQ(machine.activity().wire, bytes_for(g3, square_pdf()));
}

TEST(Promises, TheLasersaursStatesShowInTheQueue) {
    const Workshop shop;
    SerialMachine machine(saur);
    machine.set({.door_open = true});
    shop.add_queue("laser", saur, machine.uri(), {"HoldJobs=False"});
    const int job = shop.print("laser", square_pdf());
    for (const auto& [conditions, reason] : {std::pair{Conditions{.door_open = true}, "door-open"},
                                             {{.chiller_off = true}, "chiller-off"},
                                             {{.power_off = true}, "power-off"},
                                             {{.limit_switch = 1}, "limit-switch"}}) {
        machine.set(conditions);
        EXPECT_TRUE(shows(shop, "laser", reason)) << reason;
    }
    EXPECT_EQ(machine.activity().executed, "");
    machine.set({.time_scale = 100});
    EXPECT_EQ(shop.outcome(job), Workshop::State::Completed);
}

TEST(Promises, AReleasedJobIsHeldAgainIfCupsRestartsBeforeItBegins) {
    Workshop shop;
    SerialMachine machine(saur);
    machine.set({.door_open = true});
    shop.add_queue("laser", saur, machine.uri());
    const int job = shop.print("laser", square_pdf());
    ASSERT_EQ(shop.outcome(job), Workshop::State::Held);
    shop.burin({"queue", "release", std::to_string(job)});
    ASSERT_TRUE(shows(shop, "laser", "door-open"));
    shop.restart(SIGTERM);
    EXPECT_EQ(shop.outcome(job), Workshop::State::Held);
}

TEST(Promises, AMissingPermissionNamesItsCure) {
    const Workshop shop;
    const SerialMachine machine(uls);
    // With this mode CUPS runs the backend as its own user.
    std::filesystem::permissions(shop.folder / "lib/backend/burin-serial",
                                 static_cast<std::filesystem::perms>(0755));
    std::filesystem::permissions(machine.uri().substr(13), std::filesystem::perms::none);
    shop.add_queue("laser", uls, machine.uri());
    const int job = shop.print("laser", square_pdf());
    EXPECT_EQ(shop.outcome(job), Workshop::State::Held);
    EXPECT_THAT(shop.job_message(job), AllOf(HasSubstr("no permission"), HasSubstr("group")));
    EXPECT_TRUE(shows(shop, "laser", "permission"));
}

TEST(Promises, TheNextJobIsHeldWhileALaserMayHoldAFragment) {
    const Workshop shop;
    SerialMachine machine(uls);
    machine.stall_after(1000);
    shop.add_queue("laser", uls, machine.uri());
    const int broken = shop.print("laser", long_job(uls));
    ASSERT_TRUE(has_begun(machine));
    const int next = shop.print("laser", square_pdf());
    machine.unplug();
    EXPECT_EQ(shop.outcome(broken), Workshop::State::Cancelled);
    EXPECT_THAT(shop.job_message(broken), AllOf(HasSubstr("had been sent"), HasSubstr("Clear its buffer")));
    EXPECT_EQ(shop.outcome(next), Workshop::State::Held);
    EXPECT_THAT(shop.job_message(next), HasSubstr("Clear the laser's buffer"));
}

TEST(Promises, AJobThatWasHeldBeforeAFragmentIsHeldAgainWithTheWarning) {
    const Workshop shop;
    SerialMachine machine(uls);
    machine.stall_after(1000);
    shop.add_queue("laser", uls, machine.uri(), {"HoldJobs=True"});
    const int broken = shop.print("laser", long_job(uls));
    const int next = shop.print("laser", square_pdf());
    ASSERT_EQ(shop.outcome(next), Workshop::State::Held);
    shop.burin({"queue", "release", std::to_string(broken)});
    ASSERT_TRUE(has_begun(machine));
    machine.unplug();
    ASSERT_EQ(shop.outcome(broken), Workshop::State::Cancelled);
    machine.stall_after(SIZE_MAX);
    machine.plug_in();
    shop.burin({"queue", "release", std::to_string(next)});
    EXPECT_EQ(shop.outcome(next), Workshop::State::Held);
    EXPECT_THAT(shop.job_message(next), HasSubstr("Clear the laser's buffer"));
    shop.burin({"queue", "release", std::to_string(next)});
    EXPECT_EQ(shop.outcome(next), Workshop::State::Completed);
}

TEST(Promises, StopDoesNotWaitBehindAJobAndHoldsTheNext) {
    const Workshop shop;
    for (const char* model : families) {
        const auto cable = machine_of(model);
        VirtualCable& machine = *cable;
        machine.set({.bytes_per_second = 10'000, .time_scale = 0.2});
        shop.add_queue(model, model, machine.uri(), {"HoldJobs=False"});
        const int running = shop.print(model, long_job(model));
        const int next = shop.print(model, square_pdf());
        ASSERT_TRUE(has_begun(machine));
        const Outcome stop = shop.burin({"machine", model, "stop"});
        EXPECT_EQ(stop.status, 0) << model << stop.errors;
        EXPECT_EQ(shop.outcome(running), Workshop::State::Cancelled);
        EXPECT_EQ(shop.outcome(next), Workshop::State::Held);
        machine.set({});
        const Activity activity = settled(machine);
        EXPECT_FALSE(activity.tool_on || activity.air_on) << model;
        EXPECT_THAT(activity.files, IsEmpty());
    }
}

TEST(Promises, TheBackendGivesUpRootOnceThePortIsOpen) {
    if (geteuid() != 0)
        GTEST_SKIP() << "Only a cupsd that is root starts backends as root.";
    const Workshop shop;
    SerialMachine machine(uls);
    machine.stall_after(1000);
    std::filesystem::permissions(machine.uri().substr(13), std::filesystem::perms::owner_all);
    shop.add_queue("laser", uls, machine.uri());
    const int job = shop.print("laser", long_job(uls));
    ASSERT_TRUE(has_begun(machine));
    const pid_t backend = shop.backend_of(job);
    pid_t sender = 0;
    for (const auto& process : std::filesystem::directory_iterator("/proc"))
        if (std::string name, state, id, parent;
            std::ifstream(process.path() / "stat") >> id >> name >> state >> parent &&
            parent == std::to_string(backend))
            sender = std::stoi(id);
    std::stringstream status;
    for (const pid_t process : {backend, sender})
        status << std::ifstream(fmt::format("/proc/{}/status", process)).rdbuf();
    int lines = 0;
    for (std::string line; std::getline(status, line);)
        if (line.starts_with("Uid:") || line.starts_with("Gid:") || line.starts_with("Groups:")) {
            EXPECT_THAT(split(line, '\t'), Not(testing::Contains("0"))) << line;
            ++lines;
        }
    EXPECT_EQ(lines, 6);
    machine.stall_after(SIZE_MAX);
}

TEST(Promises, TitlesAndValuesCannotInjectCommandsOrStatus) {
    const Workshop shop;
    const std::string hostile = "x~;PD9,9;!PO@\nSTATE: +injected\n";
    for (const char* model : {uls, io30}) {
        SerialMachine machine(model);
        shop.add_queue(model, model, machine.uri());
        shop.outcome(shop.print(model, square_pdf(), {"-t", "x~;PD9,9;!PO@"}));
        EXPECT_NEAR(decode(model, machine.settled().wire).summary.cut_mm, 80, 0.1);
        const Outcome filter =
            run({{BURIN_BIN "/burin-filter", "1", "u", hostile, "1",
                  "RedPower='" + hostile + "' Material='" + hostile + "'", shop.folder / "drawing"},
                 {"PPD=" + shop.folder / (std::string(model) + ".ppd")}});
        EXPECT_THAT(filter.errors, AllOf(HasSubstr("ERROR: "), Not(HasSubstr("\nSTATE"))));
    }
}

} // namespace burin::test
