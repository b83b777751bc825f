#include "tests/support/jobs.h"

#include <numbers>

// Against what the firmware was seen to do.
namespace burin::test {

TEST(Grbl, WritesTheJobThatTheFirmwareRan) {
    const std::string drawing = pdf(hairlines({{{10, 10}, {20, 10}, {20, 15}, {10, 15}, {10, 10}}}));
    EXPECT_EQ(run_job(diode, drawing, "FlipY=False RedPower=50 RedSpeed=20 CutOrder=Drawing").bytes,
              "G21G90G94G17G54\nM4S0\nM8\nG0X10Y10\nG1X20F1200S500\nY15\nX10\nY10\nM5S0\nM9\nG0X0Y0\nG4P0\n");
    EXPECT_THAT(run_job(diode, drawing, "FullPowerS=255 RedPower=40 CutOrder=Drawing").bytes,
                AllOf(HasSubstr("G0X10Y390\n"), HasSubstr("S102\n")));
}

TEST(Grbl, AJobHoldsNoByteThatActsAtOnce) {
    Settings settings = settings_for(diode, "EngraveMode=Depth");
    settings.title = "Stop! \xC3\x9A?";
    Report report;
    Job job = convert(pdf(square_lines() + "0.5 g 35 15 3 3 re f"), settings, report);
    EXPECT_EQ(job.program.bytes.view().find_first_not_of("FGMPSXY0123456789.-\n"), std::string::npos);
}

TEST(Grbl, APenWithoutPowerIsRefusedAndNotLeftOut) {
    for (const char* option : {"RedPower=0", "BlackPower=0"})
        EXPECT_THAT(refusal(diode, pdf(square_lines() + "35 15 3 3 re f"), option), HasSubstr(option));
}

TEST(Grbl, ASweepIsAtItsSpeedBeforeTheBeamComesOn) {
    // 100 mm/s takes 5 mm to reach at 1000 mm/s2.
    const Result result =
        run_job(diode, pdf("30 10 20 0.1 re f"), "FlipY=False EngraveSpeed=100 Acceleration=1000 EngravePower=30");
    const size_t start = result.bytes.find("G0X");
    EXPECT_THAT(std::stod(result.bytes.substr(start + 3)), AllOf(testing::Le(25), testing::Gt(23)));
    EXPECT_THAT(result.bytes, HasSubstr("\nG1X30F6000\nX50S300\nX5"));
}

TEST(Grbl, EngravesNoFasterThanTheFirmwareTakesLines) {
    std::string bars;
    for (int bar = 0; bar < 50; ++bar)
        bars += fmt::format("{} 10 0.1 1 re f ", 30 + 0.2 * bar);
    const Result result = run_job(diode, pdf(square_lines() + bars), "EngraveSpeed=100");
    // The firmware managed 376 runs a second.
    EXPECT_THAT(result.burns.at(0).tool.speed, AllOf(testing::Le(37.6), testing::Ge(0.9 * 37.6)));
    EXPECT_NEAR(result.burns.at(0).tool.power, 20 * result.burns.at(0).tool.speed / 100, 0.05);
}

TEST(Grbl, TheDecoderRefusesWhatTheFirmwareWouldMisread) {
    const auto job = [](const std::string& lines) { return "G21G90\nM4S9\nG0X0Y0\n" + lines + "M5\n"; };
    EXPECT_NEAR(decode(diode, job("G1X3Y4F60\nG91\nX-.5\n")).summary.cut_mm, 5.5, 1e-9);
    for (const char* lines :
         {"G1X9\n", "G1X9F60(!)\n", "G1X9X8F60\n", "G0G1X9F60\n", "G1X9F60S1001\n", "G1X1E1F60\n", "G2X9F60\n",
          "G1X401F60\n", "G1X9F0\n", "G1X9F60\n$32=0\n", "G1X9F60\nG10L20P1X0\n"})
        EXPECT_THROW(decode(diode, job(lines)), Error) << lines;
    EXPECT_THROW(decode(diode, "M4S9\nG0X0Y0\nG1X9F60\n"), Error);
    EXPECT_THROW(decode(diode, "M4S9\nG1X9F60\nM5\n"), Error) << "the head may be anywhere";
}

TEST(Rotary, ScalesYAndKeepsTheSpeedOverTheSurface) {
    const std::string diagonal = pdf(hairlines({{{10, 10}, {40, 50}}}));
    const std::string rotary = "Rotary=True RotaryDiameter=80 RotaryTurn=40 FlipY=False RedSpeed=10 ";
    for (const auto& [drive, diameter] : {std::pair{"", 80}, {"RotaryRoller=20", 20}}) {
        const double scale = 40 / (std::numbers::pi * diameter);
        std::string bytes = run_job(diode, diagonal, rotary + drive).bytes;
        bytes = replaced(replaced(bytes, "G92Y", "G0X0Y"), "G92.1\n", "");
        // Read as a flat machine reads it, the 50 mm of surface must take 5 s.
        const Result flat = decode(diode, bytes, "FlipY=False");
        EXPECT_TRUE(near(flat.cut_box(), {{10, 10 * scale}, {40, 50 * scale}}, 0.001));
        EXPECT_NEAR(flat.summary.cut_mm / flat.cuts.at(0).tool.speed, 5, 0.002);
    }
}

TEST(Rotary, BeginsWhereTheObjectStandsAndTurnsItGently) {
    // Y is the surface's own mm here. The squares lie 30 mm apart around the object.
    const std::string rotary = fmt::format(
        "Rotary=True RotaryDiameter={} RotaryTurn=200 FlipY=False CutOrder=Drawing ", 200 / std::numbers::pi);
    const std::string squares = pdf(hairlines({square({10, 60}, 5), square({20, 90}, 5)}));
    EXPECT_EQ(run_job(diode, squares, rotary + "RotarySpeed=10").bytes,
              "G21G90G94G17G54\nM4S0\nM8\nG92Y60\nG0X10\nG1X15F300S200\nY65\nX10\nY60\n"
              "G0X20\nG1Y90F600S0\nX25F300S200\nY95\nX20\nY90\nM5S0\nM9\nG0X0\nG1Y60F600S0\nG4P0\nG92.1\n");
    EXPECT_THAT(run_job(diode, squares, rotary + "OffsetY=7").bytes, HasSubstr("G92Y60\nG0X10\nG1Y67F1200\n"));
}

TEST(Rotary, RefusesWhatDoesNotFitTheObject) {
    const std::string tall = pdf(hairlines({{{10, 0}, {10, 64}}}));
    for (const auto& [model, drive] : {std::pair{diode, "RotaryTurn=40"}, {ruida900, ""}, {legend, ""}}) {
        EXPECT_NEAR(run_job(model, tall, fmt::format("Rotary=True RotaryDiameter=21 {}", drive)).summary.cut_mm, 64,
                    0.05);
        EXPECT_THAT(refusal(model, tall, fmt::format("Rotary=True RotaryDiameter=20 {}", drive)),
                    HasSubstr("1.2 mm beyond"));
        EXPECT_THAT(refusal(model, tall, fmt::format("Rotary=True {}", drive)), HasSubstr("RotaryDiameter"));
    }
    EXPECT_THAT(refusal(diode, tall, "Rotary=True RotaryDiameter=80"), HasSubstr("RotaryTurn"));
    EXPECT_THAT(run_job(diode, tall, "RotaryDiameter=80").warnings, HasSubstr("Rotary=True"));
}

} // namespace burin::test
