#include "simulator/machines/machine.h"
#include "tests/support/jobs.h"

// The virtual Lasersaur against exchanges that were recorded from the real firmware.
namespace burin::test {
namespace {

struct Firmware {
    std::unique_ptr<VirtualMachine> machine = make_virtual_machine(settings_for(saur).machine);

    std::string operator()(std::string_view bytes) const {
        machine->receive(bytes);
        return machine->take_output();
    }
};

constexpr const char* at_origin = "X4.995Y5.005V14.11b\n";

} // namespace

TEST(Firmware, AnswersAsRecorded) {
    for (const auto& [sent, received] :
         std::vector<std::pair<std::string, std::string>>{{"?\n", at_origin},
                                                          {"\x14", "\x12"},
                                                          {"\x14\x14", "\x12"},
                                                          {"?\n\x14", "X\x12"
                                                                      "4.995Y5.005V14.11b\n"},
                                                          {"G90\r\n", "\n"},
                                                          {"*\x98G90\n", "\n"},
                                                          {"\n", ""},
                                                          {"^\x80G0X5\n*\x80G0X1\n", "^\n\n"},
                                                          {"^\x9F?\n*\x9F?\n", std::string(at_origin) + "\n"},
                                                          {"G2X1Y1\nG8\nG28\nM3\n", "U\nU\nU\nU\n"},
                                                          {"g0x1\n(hi)\nG90;hi\n%\n", "E\nE\nE\nE\n"},
                                                          {"G0X\nG1F0\n", "N\nN\n"},
                                                          {"!~?\n", at_origin}})
        EXPECT_EQ(Firmware()(sent), received) << printable(sent);
}

TEST(Firmware, ReportsADamagedLineOnlyOnTheNext) {
    const Firmware send;
    EXPECT_EQ(send("*\xB6G0X10Y10\n"), "*\xB6G0X10Y10\n");
    EXPECT_EQ(send("?\n"), "!T\n");
    EXPECT_EQ(send("~?\n"), at_origin);
}

TEST(Firmware, SwallowsALineAfterASpareCopyWithoutItsPartner) {
    const Firmware send;
    send("^\x98G90\n");
    EXPECT_EQ(send("^\x9F?\n*\x9F?\n"), "\n\n");
}

TEST(Firmware, OnlyWarnsOfTheDoorAndStopsOnASwitch) {
    const Firmware send;
    send.machine->conditions = {.door_open = true, .chiller_off = true};
    send("S9\nG1X20\n");
    send.machine->advance(10);
    EXPECT_EQ(send("?\n"), "DCX24.997Y5.005V14.11b\n");
    send.machine->conditions = {.limit_switch = 2};
    EXPECT_EQ(send("G0X0\n"), "L2\n");
    EXPECT_EQ(send("?\n"), "!LL2\n");
}

TEST(Firmware, OverflowsWithoutTheHandshakeAndOnALongLine) {
    const Firmware send;
    std::string replies;
    for (int move = 0; move < 100; ++move)
        replies += send(fmt::format("G1X{}\n", move + 1));
    EXPECT_THAT(replies, StartsWith(std::string(15, '\n')));
    EXPECT_THAT(send.machine->activity.faults, testing::Contains(HasSubstr("overflowed")));
    EXPECT_EQ(Firmware()(std::string(79, '1')), "!I\n");
}

TEST(Firmware, HangsIfStoppedWhileALineWaits) {
    for (const int moves : {15, 16}) {
        const Firmware send;
        for (int move = 1; move <= moves; ++move)
            send(fmt::format("G1X{}\n", move));
        send("!");
        EXPECT_EQ(send("~?\n"), moves == 15 ? at_origin : "");
        EXPECT_EQ(send("\x14"), "\x12");
    }
}

TEST(Firmware, HomingCannotBeInterrupted) {
    const Firmware send;
    send("G0X17\n");
    send.machine->advance(1);
    EXPECT_EQ(send("G30\n!"), "");
    send.machine->advance(1.1);
    EXPECT_EQ(send(""), "\n");
    EXPECT_EQ(send.machine->activity.head, Point());
}

} // namespace burin::test
