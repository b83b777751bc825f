#include "tests/backends/grbl_board.h"

// No move leaves a GRBL machine's travel, however it counts and whatever another program left in it.
namespace burin::test {
namespace {

struct Board : SerialMachine {
    explicit Board(Counting counting, const Words& lines) : SerialMachine(diode) {
        set({.time_scale = 1000, .counting = counting});
        for (const std::string& line : lines)
            type_into(*this, line);
    }

    Outcome command(const Words& words) const {
        return run_burin(Words{"machine", "-m", diode, "--device", uri(), "--yes"} + words);
    }

    /// The square lies from 30 to 50 in X, and from 370 to 390 in Y.
    Delivery cut_square(const std::string& options = "") {
        Sending sending(diode, uri(), bytes_for(diode, square_pdf(), options), options);
        const Delivery delivery = sending.result.get();
        warnings = sending.warnings;
        return delivery;
    }

    std::string warnings;
};

} // namespace

TEST(GrblTravel, IsLearntFromWhereHomingLeavesTheHead) {
    for (const Counting counting : {Counting::FromHome, Counting::FromSwitch, Counting::Negative}) {
        for (const std::string corner : {"$23=3", "$23=0"}) {
            SCOPED_TRACE(fmt::format("{} {}", static_cast<int>(counting), corner));
            Board board(counting, {"$22=1", corner});
            ASSERT_EQ(board.command({"home"}).status, 0);
            if (counting == Counting::Negative || corner == "$23=0") {
                EXPECT_THAT(board.cut_square().message, HasSubstr("is from -400 to 0"));
                EXPECT_EQ(board.activity().marked_mm, 0);
                if (corner == "$23=0") {
                    EXPECT_NE(board.command({"jog", "5", "0"}).status, 0);
                    ASSERT_EQ(board.command({"jog", "-399", "399"}).status, 0);
                }
                ASSERT_EQ(board.command({"origin"}).status, 0);
            }
            EXPECT_EQ(board.cut_square().end, End::Done);
            EXPECT_NEAR(board.activity().marked_mm, 80, 1e-6);
            EXPECT_EQ(board.warnings, "");
        }
    }
}

TEST(GrblTravel, ThatIsShorterThanTheQueuesBedIsNamed) {
    Board board(Counting::FromHome, {"$22=1", "$131=385"});
    EXPECT_THAT(board.cut_square().message, HasSubstr("BedHeight=385"));
    EXPECT_EQ(board.cut_square("BedHeight=385").end, End::Done);
}

TEST(GrblTravel, AMachineThatGivesNoSignOfItWaitsToBeHomed) {
    Board board(Counting::Negative, {"$22=1"});
    const Delivery delivery = board.cut_square();
    EXPECT_EQ(delivery.end, End::Unreachable);
    EXPECT_THAT(delivery.message, HasSubstr("cannot tell"));
    EXPECT_EQ(board.activity().executed, "");
    EXPECT_THAT(board.command({"jog", "0", "-1"}).errors, HasSubstr("cannot be sure"));
}

TEST(GrblTravel, AMachineThatWasUnlockedWithoutHomingWaitsForThatOrForItsCorner) {
    Board board(Counting::FromHome, {"$22=1"});
    ASSERT_EQ(board.command({"home"}).status, 0);
    board.with_machine([](VirtualMachine& firmware) { firmware.conditions.limit_switch = 1; });
    ASSERT_EQ(board.command({"unlock"}).status, 0);
    EXPECT_EQ(board.cut_square().end, End::Unreachable);
    ASSERT_EQ(board.command({"origin"}).status, 0);
    EXPECT_EQ(board.cut_square().end, End::Done);
    EXPECT_THAT(board.warnings, HasSubstr("may not have been homed"));
    ASSERT_EQ(board.command({"home"}).status, 0);
    EXPECT_EQ(board.cut_square().end, End::Done);
    EXPECT_EQ(board.warnings, "");
}

TEST(GrblTravel, AHeadThatIsBackAtZeroMayHaveBeenSwitchedOff) {
    for (const Counting counting : {Counting::FromHome, Counting::FromSwitch}) {
        Board board(counting, {"$22=1"});
        for (const Words& words : {Words{"home"}, Words{"jog", "2", "-2"}, Words{"origin"}})
            ASSERT_EQ(board.command(words).status, 0);
        type_into(board, counting == Counting::FromHome ? "G0X-2Y-2" : "G0X-3Y-3");
        const Delivery delivery = board.cut_square();
        EXPECT_THAT(counting == Counting::FromHome ? board.warnings : delivery.message,
                    HasSubstr("`burin machine QUEUE home`"));
        EXPECT_EQ(delivery.began, counting == Counting::FromHome);
    }
}

TEST(GrblTravel, AnOverrideThatOutlastsAResetIsCleared) {
    Board board(Counting::FromHome, {});
    board.set({.time_scale = 1000, .power_override = 170});
    EXPECT_EQ(board.cut_square().end, End::Done);
    const std::string wire = board.activity().wire;
    EXPECT_LT(wire.find("\x90\x99"), wire.find("M4"));
}

TEST(GrblTravel, AnOffsetThatAnotherProgramLeftMovesNothing) {
    for (const Words& words : {Words{}, Words{"move", "0", "400"}, Words{"origin"}}) {
        Board board(Counting::FromHome, {"G92X-50Y-50"});
        if (!words.empty())
            ASSERT_EQ(board.command(words).status, 0);
        EXPECT_EQ(board.cut_square().end, End::Done);
        // A job ends at its own zero.
        EXPECT_EQ(board.settled().head, (Point{0, 400}));
        EXPECT_EQ(board.warnings, "");
    }
}

TEST(GrblTravel, WithoutHomingAnOriginLeavesLessOfTheBed) {
    Board board(Counting::FromHome, {"G0X150Y150"});
    ASSERT_EQ(board.command({"origin"}).status, 0);
    EXPECT_THAT(board.command({"jog", "-1", "0"}).errors, HasSubstr("off the bed"));
    EXPECT_THAT(board.cut_square().message, HasSubstr("Y 540 mm"));
    EXPECT_EQ(board.activity().marked_mm, 0);
    EXPECT_NE(board.command({"move", "300", "400"}).status, 0);
    EXPECT_EQ(board.cut_square("OffsetY=150").end, End::Done);
}

TEST(GrblTravel, ARotaryJobBeginsAndEndsWhereTheObjectStands) {
    Board board(Counting::FromHome, {"G0Y7"});
    EXPECT_EQ(board.cut_square("Rotary=True RotaryDiameter=80 RotaryTurn=40").end, End::Done);
    EXPECT_NEAR(board.settled().head.y, 400 - 7, 1e-6);
}

} // namespace burin::test
