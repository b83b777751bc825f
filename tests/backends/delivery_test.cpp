#include "backends/senders/lasersaur/move_queue.h"
#include "tests/backends/sending.h"

#include <csignal>

// The links against virtual machines on a pty, without CUPS.
namespace burin::test {
namespace {

std::string without_spaces(std::string text) {
    std::erase(text, ' ');
    return text;
}

} // namespace

TEST(DeviceUri, RoundTripsAndNamesItsMistakes) {
    for (const char* uri :
         {"burin-serial:/dev/ttyUSB0", "burin-serial:/dev/a%20b?baud=19200&flow=none",
          "burin-usb://0471-0999/?serial=A%26B&port=1-1.2", "burin-lpd://laser.lan", "burin-udp://10.0.0.7:50207"})
        EXPECT_EQ(device_uri(parse_device_uri(uri)), uri);
    EXPECT_EQ(device_uri(parse_device_uri("//dev/ttyS0")), "burin-serial:/dev/ttyS0");
    EXPECT_EQ(device_uri(parse_device_uri("burin-serial://///dev/ttyS0?baud=9600+bits=8+parity=none+flow=soft")),
              "burin-serial:/dev/ttyS0?baud=9600&flow=xonxoff");
    for (const char* uri : {"", "ttyS0", "burin-serial:ttyS0", "burin-serial:/a?baud=fast",
                            "burin-serial:/a?bits=7", "burin-serial:/a%00", "burin-usb://471/", "socket://host",
                            "burin-lpd://", "burin-udp://a:0", "burin-udp://a:70000", "burin-lpd://a b"})
        EXPECT_THROW(parse_device_uri(uri), UsageError) << uri;
}

TEST(Stream, ASlowMachineWithASmallBufferLosesNothingDespitePausesAndSignals) {
    struct sigaction nothing{};
    nothing.sa_handler = [](int) {};
    sigaction(SIGUSR1, &nothing, nullptr);
    for (const char* model : {uls, g3, expert, io30, vinyl}) {
        SerialMachine machine(model);
        machine.set({.paused = true});
        Sending sending(model, machine.uri(), bytes_for(model, long_job(model)));
        EXPECT_TRUE(sending.waits_for("connecting-to-device"));
        machine.set({.bytes_per_second = 300'000});
        while (sending.result.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready)
            pthread_kill(sending.thread, SIGUSR1);
        EXPECT_EQ(sending.result.get().end, End::Done);
        const Activity activity = machine.settled();
        EXPECT_TRUE(activity.executed == sending.job) << model;
        EXPECT_THAT(activity.faults, IsEmpty());
    }
}

TEST(Stream, TheVirtualMachineDoesLoseBytesWithoutFlowControl) {
    SerialMachine machine(io30);
    machine.set({.paused = true});
    Sending(io30, machine.uri() + "?flow=none", bytes_for(io30, long_job(io30))).result.wait();
    EXPECT_TRUE(eventually([&] { return !machine.activity().faults.empty(); }));
}

TEST(Stream, SetsThePortUpByModel) {
    for (const auto& [model, speed, hardware, software] : {std::tuple{uls, B9600, true, false},
                                                           {saur, B57600, false, false},
                                                           {diode, B115200, false, false},
                                                           {ruida900, B115200, true, false},
                                                           {vinyl, B9600, true, false},
                                                           {expert, B9600, true, false},
                                                           {io30, B9600, false, true}}) {
        SerialMachine machine(model);
        EXPECT_EQ(Sending(model, machine.uri(), bytes_for(model, square_pdf())).result.get().end, End::Done);
        termios line{};
        tcgetattr(Descriptor(open(machine.uri().substr(13).c_str(), O_RDWR | O_NOCTTY)).get(), &line);
        EXPECT_EQ(cfgetospeed(&line), static_cast<speed_t>(speed));
        EXPECT_EQ((line.c_cflag & CRTSCTS) != 0, hardware);
        EXPECT_EQ((line.c_iflag & IXON) != 0, software);
        EXPECT_EQ(line.c_oflag & OPOST, 0U);
    }
}

TEST(Stream, NoWaitIsEndless) {
    SerialMachine machine(uls);
    machine.set({.paused = true});
    const Delivery stalled =
        Sending(uls, machine.uri(), bytes_for(uls, long_job(uls)), "StallTimeout=1").result.get();
    EXPECT_TRUE(stalled.end == End::Failed && stalled.began && stalled.left_fragment);
    EXPECT_THAT(stalled.message, AllOf(HasSubstr("had been sent"), HasSubstr("Clear its buffer")));
    machine.unplug();
    const Delivery absent = Sending(uls, machine.uri(), bytes_for(uls, square_pdf()), "WaitTimeout=1").result.get();
    EXPECT_TRUE(absent.end == End::Unreachable && !absent.began);
}

TEST(Stream, TwoSendersTakeTurns) {
    SerialMachine machine(expert);
    machine.set({.paused = true});
    Sending first(expert, machine.uri(), bytes_for(expert, long_job(expert)));
    ASSERT_TRUE(eventually([&] { return !machine.activity().wire.empty(); }));
    Sending second(expert, machine.uri(), bytes_for(expert, square_pdf()));
    EXPECT_TRUE(second.waits_for("connecting-to-device"));
    machine.set({});
    EXPECT_TRUE(first.result.get().end == End::Done && second.result.get().end == End::Done);
    EXPECT_TRUE(machine.settled().wire == first.job + second.job);
}

TEST(Stream, OnlyASerialPortIsOpened) {
    const Scratch scratch;
    for (const std::string& path : {scratch.put("file", "kept"), scratch.path().string(), std::string("/dev/null")})
        EXPECT_THAT(Sending(uls, "burin-serial:" + path, bytes_for(uls, square_pdf())).result.get().message,
                    HasSubstr("not a serial port"));
    EXPECT_EQ(scratch.get("file"), "kept");
}

TEST(MoveQueue, ErrsTowardsTooMany) {
    MoveQueue queue;
    for (const Point corner : {Point{10, 0}, {10, 10}, {0, 0}, {10, 0}, {0, 0}})
        queue.add(corner, 10, 0);
    queue.see({0, 0}, 0.1);
    EXPECT_EQ(queue.size(), 5U) << "the end is also the start";
    queue.see({10, 5}, 1.5);
    EXPECT_EQ(queue.size(), 4U);
    queue.see({5, 0}, 4);
    EXPECT_EQ(queue.size(), 2U);
    queue.see({0, 0}, 6);
    EXPECT_EQ(queue.size(), 2U);
    queue.see({0, 0}, 8);
    EXPECT_EQ(queue.size(), 0U);
}

TEST(LasersaurLink, KeepsTheQueueFedAndEndsWhenTheHeadDoes) {
    SerialMachine machine(saur);
    machine.set({.time_scale = 30});
    Sending sending(saur, machine.uri(), bytes_for(saur, pdf(hairlines({polygon({60, 60}, 50, 80)})), "Home=True"));
    EXPECT_EQ(sending.result.get().end, End::Done);
    const Activity activity = machine.activity();
    EXPECT_FALSE(activity.busy);
    EXPECT_EQ(activity.executed, without_spaces(sending.job));
    EXPECT_GE(activity.deepest_queue, 13U);
    EXPECT_THAT(activity.faults, IsEmpty());
}

TEST(LasersaurLink, WaitsForTheDoorAndTheChillerAndHaltsAtOnceIfEitherGoes) {
    for (const auto& [fault, reason] : {std::pair{Conditions{.paused = true, .door_open = true}, "door"},
                                        {{.paused = true, .chiller_off = true}, "chiller"}}) {
        SerialMachine machine(saur);
        machine.set(fault);
        Sending sending(saur, machine.uri(), bytes_for(saur, square_pdf(), "RedSpeed=1"));
        EXPECT_TRUE(sending.waits_for(reason));
        EXPECT_EQ(machine.activity().executed, "");
        machine.set({});
        ASSERT_TRUE(eventually([&] { return machine.activity().marked_mm > 0.1; }));
        machine.set(fault);
        const Activity before = machine.activity();
        const Delivery delivery = sending.result.get();
        EXPECT_EQ(delivery.end, End::Failed);
        EXPECT_THAT(delivery.message,
                    AllOf(HasSubstr(reason), HasSubstr(fmt::format("halted at {}, {} mm", decimal(before.head.x, 1),
                                                                   decimal(before.head.y, 1)))));
        machine.set({.time_scale = 1000});
        const Activity after = machine.settled();
        EXPECT_EQ(after.marked_mm, before.marked_mm);
        EXPECT_FALSE(after.air_on);
    }
}

TEST(LasersaurLink, NamesAFirmwareThatIsTooOldBeforeAnythingMoves) {
    SerialMachine machine(saur);
    machine.set({.old_firmware = true});
    const Delivery delivery = Sending(saur, machine.uri(), bytes_for(saur, square_pdf())).result.get();
    EXPECT_THAT(delivery.message, AllOf(HasSubstr("12.08f"), HasSubstr("too old"), HasSubstr("Nothing was sent")));
    EXPECT_EQ(machine.activity().executed, "");
}

TEST(LasersaurLink, WarnsOfAnAdapterThatAnswersLate) {
    SerialMachine machine(saur);
    const BadCable cable(machine.uri(), [](std::string& bytes) {
        if (!bytes.empty())
            std::this_thread::sleep_for(std::chrono::milliseconds(16));
    });
    Sending sending(saur, cable.uri(), "G90\n");
    EXPECT_EQ(sending.result.get().end, End::Done);
    EXPECT_THAT(sending.warnings, HasSubstr("answers late"));
}

TEST(LasersaurLink, ACancelWithAFullQueueDoesNotHangTheFirmware) {
    SerialMachine machine(saur);
    machine.set({.time_scale = 1000});
    Sending sending(saur, machine.uri(), bytes_for(saur, long_job(saur), "RedSpeed=0.1 Aux1=True"));
    ASSERT_TRUE(eventually([&] { return machine.activity().tool_on; }));
    machine.set({});
    sending.cancel = true;
    EXPECT_THAT(sending.result.get().message, HasSubstr("beam and the air off"));
    const Activity activity = machine.settled();
    EXPECT_FALSE(activity.tool_on || activity.air_on);
    EXPECT_THAT(activity.executed, EndsWith("M83\n"));
    EXPECT_THAT(activity.faults, IsEmpty());
}

TEST(LasersaurLink, SwitchesTheAirOffThoughTheLineIsDeafForSeconds) {
    SerialMachine machine(saur);
    Sending sending(saur, machine.uri(), bytes_for(saur, long_job(saur), "RedSpeed=0.1"));
    ASSERT_TRUE(eventually([&] { return machine.activity().tool_on; }));
    machine.stall_after(0);
    sending.cancel = true;
    std::this_thread::sleep_for(std::chrono::seconds(4));
    machine.stall_after(SIZE_MAX);
    EXPECT_THAT(sending.result.get().message, HasSubstr("beam and the air off"));
    const Activity activity = machine.settled();
    EXPECT_FALSE(activity.tool_on || activity.air_on);
    EXPECT_THAT(activity.faults, IsEmpty());
}

TEST(LasersaurLink, NamesNoPlaceThatAResetControllerWouldReportToo) {
    SerialMachine machine(saur);
    machine.set({.paused = true});
    Sending sending(saur, machine.uri(), bytes_for(saur, square_pdf()));
    ASSERT_TRUE(eventually([&] { return contains(machine.activity().executed, "G1"); }));
    sending.cancel = true;
    EXPECT_THAT(sending.result.get().message, HasSubstr("The head is halted, with"));
}

TEST(LasersaurLink, SurvivesDamagedSpareCopiesAndLostRequests) {
    SerialMachine machine(saur);
    const BadCable cable(machine.uri(), [requests = 0, after_marker = false](std::string& bytes) mutable {
        for (char& byte : bytes) {
            if (std::exchange(after_marker, byte == '^'))
                byte ^= 1;
            if (byte == '\x14' && ++requests % 10 == 0)
                byte = ' ';
        }
    });
    Sending sending(saur, cable.uri(), bytes_for(saur, square_pdf()));
    EXPECT_EQ(sending.result.get().end, End::Done);
    EXPECT_EQ(machine.activity().executed, without_spaces(sending.job));
}

TEST(LasersaurLink, StopsAtALineThatIsDamagedTwice) {
    SerialMachine machine(saur);
    const BadCable cable(machine.uri(), [](std::string& bytes) { std::ranges::replace(bytes, '7', '3'); });
    const Delivery delivery = Sending(saur, cable.uri(), "G90\nS9\nM80\nG1X70Y0\nG1X0Y0\n").result.get();
    EXPECT_THAT(delivery.message, AllOf(HasSubstr("damaged"), HasSubstr("air off")));
    EXPECT_EQ(machine.activity().marked_mm, 0);
}

TEST(LasersaurLink, RecoversFromWhatAnEarlierSenderLeft) {
    for (const char* left : {"G1X99", "^\x98G90\n", "^\x98G9", "^\x98G90\n*\x98G"}) {
        SerialMachine machine(saur);
        machine.with_machine([&](VirtualMachine& firmware) { firmware.receive(std::string("S9\n") + left); });
        EXPECT_EQ(Sending(saur, machine.uri(), bytes_for(saur, square_pdf())).result.get().end, End::Done);
        EXPECT_NEAR(machine.activity().marked_mm, 80, 1e-6) << printable(left);
    }
}

TEST(LasersaurLink, ALimitSwitchEndsTheJob) {
    SerialMachine machine(saur);
    machine.set({.paused = true});
    Sending sending(saur, machine.uri(), bytes_for(saur, long_job(saur)));
    ASSERT_TRUE(eventually([&] { return machine.activity().busy; }));
    machine.set({.limit_switch = 2});
    EXPECT_THAT(sending.result.get().message, HasSubstr("limit switch"));
    EXPECT_THAT(sending.reasons, HasSubstr("limit-switch"));
}

} // namespace burin::test
