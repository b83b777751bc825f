#include "ppd/models/models.h"
#include "tests/support/host.h"
#include "tests/support/workshop.h"

#include <csignal>
#include <deque>

// Faults at random points of real jobs. BURIN_SEED chooses the points.
namespace burin::test {
namespace {

enum class Fault {
    Cancel,
    Unplug,
    KillBackend,
    RestartCups,
    KillCups,
    PauseQueue,
    PauseMachine,
    ChangeQueue,
    JumpClock,
    LoseRecords,
    FillDisk,
    ReadOnlyDisk
};
constexpr std::array fault_names{"Cancel",    "Unplug",      "KillBackend",  "RestartCups",
                                 "KillCups",  "PauseQueue",  "PauseMachine", "ChangeQueue",
                                 "JumpClock", "LoseRecords", "FillDisk",     "ReadOnlyDisk"};

/// After each of these, somebody stops the machine.
bool harms_records(Fault fault) {
    return fault >= Fault::LoseRecords;
}

/// The computer, with its records and its journal on disks of their own where that can be arranged.
struct Host {
    explicit Host(Fault fault) : shop(0, fault == Fault::JumpClock ? clock.variables() : Words()) {
        if (fault < Fault::FillDisk)
            return;
        disks.emplace_back(std::filesystem::path(environment("BURIN_STATE")).parent_path());
        disks.emplace_back(shop.folder / "cache/burin");
    }

    SchedulersClock clock;
    Workshop shop;
    std::deque<SmallDisk> disks;
};

enum class Wire { Usual, Serial, Usb };

struct Route {
    const char* model;
    Wire wire = Wire::Usual;
};

constexpr std::array<Route, 11> routes{{{uls},
                                        {g3, Wire::Usb},
                                        {saur},
                                        {expert},
                                        {io30},
                                        {expert, Wire::Usb},
                                        {diode},
                                        {legend},
                                        {ruida900},
                                        {ruida900, Wire::Serial},
                                        {vinyl}}};

class Trial {
public:
    Trial(Host& host, Route route, const std::string& expected)
        : host_(host), shop_(host.shop), route_(route), expected_(expected) {
        if (route.wire == Wire::Usb)
            shop_.connect(usb_.emplace(settings_for(route.model).machine));
        else
            cable_ =
                route.wire == Wire::Serial ? std::make_unique<SerialMachine>(route.model) : machine_of(route.model);
        machine().set({.buffer = usb_ ? 4096U : 1024U, .time_scale = 1000});
        shop_.add_queue("machine", route.model, machine().uri(), {"HoldJobs=False"});
    }

    /// Returns whether the whole job arrived.
    bool run(Fault fault, size_t point) {
        stall_after(point);
        job_ = shop_.print("machine", many_parts(route_.model), {"-o", unordered});
        // A USB device keeps its URI, so the trial before may have left the queue wary of it.
        EXPECT_TRUE(eventually([&] {
            if (shop_.state(job_) == Workshop::State::Held)
                shop_.burin({"queue", "release", std::to_string(job_)});
            return machine().activity().wire.size() >= point;
        })) << shop_.log();
        const pid_t backend = shop_.backend_of(job_);
        EXPECT_GT(backend, 0);
        inject(fault, point, backend);
        if (harms_records(fault))
            stop();
        stall_after(SIZE_MAX);
        if (fault == Fault::PauseQueue)
            shop_.command({"cupsenable", "machine"});
        // cupsd saves its state every half minute, so a crash may lose the job altogether.
        const Workshop::State end = shop_.outcome(job_);
        EXPECT_TRUE(end > Workshop::State::Stopped || (fault == Fault::KillCups && end == Workshop::State::Unknown))
            << shop_.job_message(job_);
        EXPECT_TRUE(eventually([&] { return !std::filesystem::exists(fmt::format("/proc/{}/exe", backend)); }));
        const bool whole = judge(fault, cable_ ? settled(*cable_) : usb_->activity());
        for (const SmallDisk& disk : host_.disks)
            disk.mend();
        if (harms_records(fault)) {
            const int next = shop_.print("machine", square_pdf());
            EXPECT_EQ(shop_.outcome(next), Workshop::State::Held) << shop_.job_message(next);
            shop_.command({"cancel", std::to_string(next)});
        }
        return whole;
    }

private:
    VirtualPort& machine() { return usb_ ? static_cast<VirtualPort&>(*usb_) : *cable_; }
    void stall_after(size_t bytes) { machine().stall_after(bytes); }

    void stop() {
        const size_t buffer = usb_ ? 4096U : 1024U;
        machine().set({.buffer = buffer, .bytes_per_second = 5000, .time_scale = 0.2});
        stall_after(SIZE_MAX);
        const Outcome stop = shop_.command(Words{"env"} + (usb_ ? usb_->environment() : Words()) +
                                           Words{BURIN_BIN "/burin", "machine", "machine", "stop"});
        EXPECT_EQ(stop.status, 0) << stop.errors;
        EXPECT_THAT(stop.errors, HasSubstr("The job that had the machine is ended"));
        machine().set({.buffer = buffer, .time_scale = 1000});
    }

    void inject(Fault fault, size_t point, pid_t backend) {
        switch (fault) {
        case Fault::Cancel: shop_.command({"cancel", std::to_string(job_)}); break;
        case Fault::KillBackend:
            if (backend > 0)
                kill(backend, SIGKILL);
            std::this_thread::sleep_for(std::chrono::milliseconds(1300));
            break;
        case Fault::RestartCups: shop_.restart(SIGTERM); break;
        case Fault::KillCups: shop_.restart(SIGKILL); break;
        case Fault::ChangeQueue: shop_.burin({"queue", "set", "machine", "-o", "RedPasses=2"}); break;
        case Fault::PauseQueue: shop_.command({"cupsdisable", "machine"}); break;
        case Fault::PauseMachine: std::this_thread::sleep_for(std::chrono::milliseconds(600)); break;
        case Fault::JumpClock:
            // As for a change of time zone, and as on a computer without a battery.
            host_.clock.skip(point % 2 == 0 ? 3600 : -100'000'000);
            break;
        case Fault::LoseRecords: std::filesystem::remove_all(environment("BURIN_STATE")); break;
        case Fault::FillDisk: std::ranges::for_each(host_.disks, &SmallDisk::fill); break;
        case Fault::ReadOnlyDisk: std::ranges::for_each(host_.disks, &SmallDisk::make_read_only); break;
        case Fault::Unplug:
            usb_ ? usb_->unplug_after(point) : cable_->unplug();
            EXPECT_TRUE(eventually([&] { return contains(shop_.job_message(job_), "had been sent"); }));
            usb_ ? usb_->unplug_after(SIZE_MAX) : cable_->plug_in();
        }
    }

    bool judge(Fault fault, const Activity& activity) const {
        // What was taken must be a beginning of the job, and then at most what makes the machine safe.
        const std::string& taken = activity.executed;
        const auto same = static_cast<size_t>(std::ranges::mismatch(taken, expected_).in1 - taken.begin());
        const std::string ending = route_.model == saur                             ? "S0\nM81\nG54\n"
                                   : route_.model == vinyl                          ? "\nPU;\nPU;\n"
                                   : route_.model == expert || route_.model == io30 ? "PU;"
                                                                                    : "";
        const std::string stop = !harms_records(fault)   ? ""
                                 : route_.model == io30  ? "!FB@!UP@"
                                 : route_.model == vinyl ? "PU;\nPU;\n"
                                                         : ending;
        EXPECT_TRUE((ending + stop).ends_with(taken.substr(same))) << printable(taken.substr(same), 200);
        EXPECT_THAT(activity.faults, IsEmpty());
        const bool whole = taken == expected_;
        EXPECT_EQ(activity.files.size(), whole && find_model(route_.model).family->stores_files ? 1U : 0U);
        EXPECT_TRUE(whole || fault == Fault::Cancel || fault == Fault::PauseQueue || fault == Fault::Unplug ||
                    fault == Fault::KillBackend || harms_records(fault));
        EXPECT_TRUE(fault == Fault::Unplug || !(activity.tool_on || activity.air_on)) << shop_.job_message(job_);
        EXPECT_FALSE(whole && harms_records(fault));
        // A cancel may come too late to stop anything.
        if (whole && fault != Fault::Cancel && shop_.state(job_) != Workshop::State::Unknown)
            EXPECT_EQ(shop_.state(job_), Workshop::State::Completed) << shop_.job_message(job_);
        if (!whole)
            EXPECT_TRUE(eventually([&] {
                return testing::Value(
                    shop_.log(), testing::ContainsRegex(fmt::format("\\[Job {}\\][^\n]* had been sent", job_)));
            })) << shop_.log();
        return whole;
    }

    Host& host_;
    Workshop& shop_;
    Route route_;
    const std::string& expected_;
    std::unique_ptr<VirtualCable> cable_;
    std::optional<VirtualUsbPort> usb_;
    int job_ = 0;
};

} // namespace

using Campaign = testing::TestWithParam<size_t>;

TEST_P(Campaign, NoFaultMakesAJobRunTwiceOrInPart) {
    const auto fault = static_cast<Fault>(GetParam());
    if (fault >= Fault::FillDisk && !SmallDisk::can_be_made())
        GTEST_SKIP() << "Only root can make a disk to harm.";
    const int64_t seed = parse_integer(environment("BURIN_SEED")).value_or(1);
    Random random(static_cast<unsigned>(seed * fault_names.size() + GetParam()));
    Host host(fault);
    int whole = 0;
    for (size_t trial = 0; trial < routes.size() && !HasFailure(); ++trial) {
        const Route route = routes.at(trial);
        std::string expected = host.shop
                                   .burin({"convert", "-m", route.model, "-o", unordered, "--title", "TEST",
                                           "--output", "-", host.shop.folder.put("parts", many_parts(route.model))})
                                   .output;
        std::erase_if(expected, [&](char c) { return route.model == saur && c == ' '; });
        // A pty holds some kilobytes, so a fault late in the job would find the backend gone.
        const size_t point =
            route.model == saur || route.model == diode ? 100 + random.below(8000)
            : route.wire == Wire::Usb
                ? 1 + random.below(30000)
                : (route.model == legend || route.model == ruida900 ? 150 : 1) + random.below(expected.size() / 3);
        SCOPED_TRACE(fmt::format("at byte {} of {}, route {}", point, route.model, trial));
        whole += Trial(host, route, expected).run(fault, point) ? 1 : 0;
    }
    fmt::print("{} broke off, and {} arrived whole\n", routes.size() - whole, whole);
}

INSTANTIATE_TEST_SUITE_P(, Campaign, testing::Range(size_t{0}, fault_names.size()),
                         [](const auto& each) { return fault_names.at(each.param); });

} // namespace burin::test
