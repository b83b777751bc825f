#include "tests/support/host.h"
#include "tests/support/workshop.h"

#include <nlohmann/json.hpp>
#include <sys/mount.h>

#include <csignal>
#include <fstream>

// A stop needs nothing that can run out or go missing, and is not forgotten. The campaign has more of this.
namespace burin::test {
namespace {

namespace fs = std::filesystem;

int print_endless_job(const Workshop& shop, const char* model, VirtualPort& machine) {
    machine.set({.bytes_per_second = 3000, .time_scale = 0.01});
    const int job = shop.print("laser", long_job(model), {"-o", unordered});
    EXPECT_TRUE(eventually([&] { return machine.activity().busy; })) << shop.log();
    return job;
}

nlohmann::json json_of(const Workshop& shop, int job) {
    for (const auto& each : nlohmann::json::parse(shop.burin({"jobs", "--json"}).output))
        if (each["id"] == job)
            return each;
    return {};
}

} // namespace

TEST(Stopping, ReachesAJobWhoseHostHasNoNameAnyMore) {
    if (!SmallDisk::can_be_made())
        GTEST_SKIP() << "Only root can give a test its own /etc/hosts and name service.";
    const Scratch etc;
    ASSERT_EQ(
        mount(etc.put("hosts", "127.0.0.1 localhost ruida\n").c_str(), "/etc/hosts", nullptr, MS_BIND, nullptr), 0);
    ASSERT_EQ(mount(etc.put("nsswitch", "passwd: files\ngroup: files\nhosts: files\n").c_str(),
                    "/etc/nsswitch.conf", nullptr, MS_BIND, nullptr),
              0);
    const Workshop shop;
    const auto machine = machine_of(ruida900);
    const std::string uri = replaced(machine->uri(), "127.0.0.1", "ruida");
    shop.add_queue("laser", ruida900, uri, {"HoldJobs=False"});
    for (const Words& named : {Words{"laser"}, Words{"-m", ruida900, "--device", uri}}) {
        std::ofstream("/etc/hosts") << "127.0.0.1 localhost ruida\n";
        shop.burin({"machine", "laser", "checked"});
        const int job = print_endless_job(shop, ruida900, *machine);
        std::ofstream("/etc/hosts") << "127.0.0.1 localhost\n";
        const Outcome stop = shop.burin(Words{"machine"} + named + Words{"stop"});
        EXPECT_EQ(stop.status, 0);
        EXPECT_THAT(stop.errors, AllOf(HasSubstr("The laser has stopped"), HasSubstr("no computer has that name")));
        EXPECT_FALSE(machine->activity().busy);
        EXPECT_EQ(shop.outcome(job), Workshop::State::Cancelled);
    }
    const Outcome idle = shop.burin({"machine", "laser", "stop"});
    EXPECT_NE(idle.status, 0);
    EXPECT_THAT(idle.errors, HasSubstr("may still be running"));
    umount("/etc/hosts");
    umount("/etc/nsswitch.conf");
}

TEST(Stopping, NeedsNeitherCupsdNorTheRecords) {
    Workshop shop;
    SerialMachine machine(diode);
    shop.add_queue("laser", diode, machine.uri(), {"HoldJobs=False"});
    print_endless_job(shop, diode, machine);
    shop.stop_cupsd();
    fs::remove_all(environment("BURIN_STATE"));
    EXPECT_THAT(shop.burin({"machine", "laser", "stop"}).errors, HasSubstr("The head is halted"));
    const Activity activity = machine.settled();
    EXPECT_FALSE(activity.tool_on || activity.air_on);
}

TEST(Stopping, SendsNothingIntoHalfAFileEvenWithoutARecord) {
    const Workshop shop;
    VirtualUsbPort machine(settings_for(g3).machine);
    machine.set({.buffer = 4096, .bytes_per_second = 5000});
    shop.connect(machine);
    shop.add_queue("laser", g3, machine.uri());
    shop.print("laser", many_parts(g3), {"-o", unordered});
    ASSERT_TRUE(eventually([&] { return machine.activity().wire.size() > 500; }));
    // Nobody can make the folder again while a file has its name.
    fs::remove_all(environment("BURIN_STATE"));
    write_file(environment("BURIN_STATE"), "");
    const Outcome stop =
        shop.command(Words{"env"} + machine.environment() + Words{BURIN_BIN "/burin", "machine", "laser", "stop"});
    EXPECT_THAT(stop.errors, AllOf(HasSubstr("none was sent"), HasSubstr("not recorded")));
    EXPECT_THAT(machine.activity().wire, Not(HasSubstr("ZQ;")));
    fs::remove(environment("BURIN_STATE"));
}

TEST(Stopping, CtrlCEndsAPrintedJobWhileCupsdHangs) {
    const Workshop shop;
    SerialMachine machine(diode);
    machine.set({.time_scale = 0.01});
    shop.add_queue("laser", diode, machine.uri(), {"HoldJobs=False"});
    Background print({BURIN_BIN "/burin", "print", "-d", "laser", shop.folder.put("square", square_pdf())},
                     {"CUPS_SERVER=" + shop.folder / "socket"});
    ASSERT_TRUE(eventually([&] { return machine.activity().busy; }));
    shop.signal_cupsd(SIGSTOP);
    print.signal(SIGINT);
    EXPECT_EQ(print.wait(), 1);
    shop.signal_cupsd(SIGCONT);
    EXPECT_THAT(print.output(), HasSubstr("The head is halted"));
    EXPECT_FALSE(machine.activity().busy);
}

TEST(Stopping, IsNotForgottenWhenTheRecordsAreDeleted) {
    const Workshop shop;
    SerialMachine machine(expert);
    shop.add_queue("cutter", expert, machine.uri());
    const fs::path records = environment("BURIN_STATE");
    for (const bool whole_folder : {false, true}) {
        ASSERT_EQ(shop.burin({"machine", "cutter", "stop"}).status, 0);
        EXPECT_EQ(fs::status(records).permissions() & fs::perms::others_write, fs::perms::none);
        for (const auto& entry : fs::directory_iterator(records))
            fs::remove(entry);
        if (whole_folder)
            fs::remove(records);
        else
            EXPECT_THAT(shop.burin({"send", "-d", "cutter", shop.folder.put("square", square_pdf())}).errors,
                        HasSubstr("has been lost"));
        const int job = shop.print("cutter", square_pdf());
        ASSERT_EQ(shop.outcome(job), Workshop::State::Held);
        EXPECT_THAT(shop.job_message(job), HasSubstr("has been lost"));
        shop.burin({"queue", "release", "cutter"});
        EXPECT_EQ(shop.outcome(job), Workshop::State::Completed);
        EXPECT_EQ(shop.outcome(shop.print("cutter", square_pdf())), Workshop::State::Completed);
    }
    fs::permissions(records, fs::perms::all | fs::perms::sticky_bit);
    EXPECT_THAT(shop.burin({"doctor"}).output, HasSubstr("Every user may change"));
}

TEST(Stopping, AJobThatCannotBeRecordedIsHeldAndNotLost) {
    if (!SmallDisk::can_be_made())
        GTEST_SKIP() << "Only root can make a disk to fill.";
    const SmallDisk disk(fs::path(environment("BURIN_STATE")).parent_path());
    const Workshop shop;
    SerialMachine machine(expert);
    shop.add_queue("cutter", expert, machine.uri());
    for (int round = 0; round < 2; ++round) {
        const size_t before = machine.settled().wire.size();
        disk.fill();
        const int job = shop.print("cutter", square_pdf());
        ASSERT_EQ(shop.outcome(job), Workshop::State::Held);
        EXPECT_THAT(shop.job_message(job), HasSubstr("No space left"));
        EXPECT_EQ(machine.activity().wire.size(), before);
        disk.mend();
        shop.burin({"queue", "release", "cutter"});
        EXPECT_EQ(shop.outcome(job), Workshop::State::Completed) << shop.job_message(job);
    }
}

TEST(State, AWaitIsShownForAsLongAsItLasts) {
    const Workshop shop;
    for (const char* model : {diode, ruida900}) {
        SCOPED_TRACE(model);
        const auto machine = machine_of(model);
        machine->unplug();
        shop.add_queue("laser", model, machine->uri(), {"HoldJobs=False"});
        machine->set({.bytes_per_second = 3000, .time_scale = 0.01});
        const int job = shop.print("laser", long_job(model), {"-o", unordered});
        const auto waits_for = [&](const char* reason) {
            return eventually([&] { return contains(json_of(shop, job)["wait"].dump(), reason); });
        };
        EXPECT_TRUE(waits_for("offline-report"));
        machine->plug_in();
        ASSERT_TRUE(waits_for("null") && eventually([&] { return machine->activity().busy; }));
        ASSERT_EQ(shop.burin({"machine", "laser", "pause"}).status, 0);
        EXPECT_TRUE(waits_for("org.burin.paused-report"));
        ASSERT_EQ(shop.burin({"machine", "laser", "resume", "--yes"}).status, 0);
        EXPECT_TRUE(waits_for("null"));
        EXPECT_TRUE(eventually([&] { return shop.job_message(job).starts_with("Sending."); }));
        EXPECT_EQ(json_of(shop, job)["outcome"], "running");
        shop.command({"cancel", std::to_string(job)});
        shop.outcome(job);
        EXPECT_EQ(json_of(shop, job)["outcome"], "broken-off");
    }
}

TEST(State, AnOutcomeOwesNothingToTheWordsOfAMessage) {
    const Workshop shop;
    // This port is absent, and the job's message quotes its name.
    shop.add_queue("laser", uls, "burin-serial:/dev/all%20had%20been%20sent");
    const int job = shop.print("laser", square_pdf());
    ASSERT_TRUE(eventually([&] { return contains(shop.job_message(job), " had been sent"); }));
    kill(shop.backend_of(job), SIGKILL);
    shop.command({"cancel", std::to_string(job)});
    shop.outcome(job);
    EXPECT_EQ(json_of(shop, job)["outcome"], "cancelled");
}

} // namespace burin::test
