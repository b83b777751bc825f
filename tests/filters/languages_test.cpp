#include "filters/envelope.h"
#include "filters/g3v8/g3v8.h"
#include "filters/g3v8/sweep.h"
#include "filters/lasersaur/wire.h"
#include "filters/uls/uls.h"
#include "tests/support/jobs.h"
#include "tests/support/programs.h"

// The bytes themselves, against the worked examples of each machine's sources.
namespace burin::test {
namespace {

using namespace std::string_literals;

/// One inch right and then half an inch down, from one inch right and two down.
std::string inch_corner() {
    return pdf(hairlines({{{25.4, 50.8}, {50.8, 50.8}, {50.8, 63.5}}}));
}

std::string two_pages() {
    return Pdf{{square_lines(), hairlines({square({60, 60})})}}.bytes();
}

/// The raster data for dots given as digits, in the order of travel.
std::string sweep_data(std::string digits, double steps_per_dot, bool high_bit_first, bool backwards) {
    if (backwards)
        std::ranges::reverse(digits);
    std::vector<uint8_t> bits(16);
    for (size_t dot = 0; dot < digits.size(); ++dot)
        bits[(dot + 8) / 8] |= digits[dot] == '1' ? 0x80U >> dot % 8 : 0;
    Raster raster{Pen::Black, 1, Axis::X, steps_per_dot};
    raster.rows.push_back({bits, 0});
    const ScanLine line{0, {8, 8 + static_cast<int>(digits.size())}, backwards};
    g3v8::SweepBits sweep(raster, 1, high_bit_first);
    return std::string(sweep.data(line, sweep.count(line)));
}

} // namespace

TEST(Uls, WritesThePublishedHeaderAndSettings) {
    EXPECT_EQ(run_job(uls, inch_corner(), "RedPPI=500 RedSpeed=75 RedPower=25 AirAssist=True").bytes,
              "\x1BZ\x1BtTEST~;IN;DF;PS0;DT~\x1BUSP0;\x1Bs\x32\x1Bv\xBD\xD8\x1Bp\x1F\x40\x1B\x61\x02PU;PA1000,"
              "2000;PD;PA2000,2000,2000,2500;PU;\x1B\x65");
    EXPECT_THAT(run_job(uls, inch_corner(), "IdByte=7").bytes,
                AllOf(StartsWith("\x1BZ\x1Bx\x07\x1Bt"), Not(HasSubstr("\x1B\x61"))));
}

TEST(Uls, ParametersThatLookLikeControlBytesGoRaw) {
    EXPECT_THAT(run_job(uls, inch_corner(), "RedPPI=270 RedSpeed=50 RedPower=22").bytes,
                HasSubstr("\x1Bs\x1B\x1Bv\x7E\x90\x1Bp\x1B\x80"));
    EXPECT_THAT(run_job(uls, inch_corner(), "RedPPI=1000 RedSpeed=100 RedPower=100").bytes,
                HasSubstr("\x1Bs\x64\x1Bv\xFD\x20\x1Bp\x7D\0"s));
    for (int percent = 1; percent <= 100; ++percent) {
        const Tool tool =
            run_job(uls, inch_corner(), fmt::format("RedPPI={0}0 RedSpeed={0} RedPower={0}", percent)).cuts[0].tool;
        EXPECT_EQ((std::array{tool.power, tool.speed, tool.ppi / 10}),
                  (std::array<double, 3>{1.0 * percent, 1.0 * percent, 1.0 * percent}));
    }
}

TEST(Uls, ATitleStaysText) {
    EXPECT_EQ(uls::display_title("a~;\x1B"
                                 "e\nPD;ö"),
              "aePD");
    EXPECT_EQ(uls::display_title("0123456789abcdefgh", " p2"), "0123456789ab p2");
    EXPECT_EQ(uls::display_title("~~"), "Burin");
}

TEST(Uls, PanelPensReplacePenZero) {
    EXPECT_THAT(run_job(uls, inch_corner(), "PanelPens=True").bytes,
                AllOf(HasSubstr("SP2;"), Not(HasSubstr("\x1Bp"))));
    EXPECT_THAT(refusal(uls, inch_corner(), "PanelPens=True PowerLimit=99"), HasSubstr("PowerLimit"));
}

TEST(Uls, YCanCountFromTheFrontWithAnOffset) {
    EXPECT_THAT(run_job(uls, inch_corner(), "FlipY=True FlipYOffset=25.4").bytes,
                HasSubstr("PU;PA1000,17000;PD;PA2000,17000,2000,16500;"));
}

TEST(StoringLasers, StoreEachPageOnceAsItsOwnFile) {
    for (const char* model : {uls, g3}) {
        const Result result = run_job(model, two_pages(), "copies=3");
        EXPECT_EQ(result.summary.files.size(), 2U);
        EXPECT_NEAR(result.summary.cut_mm, 160, 0.2);
        EXPECT_THAT(result.warnings, HasSubstr("stored once"));
        EXPECT_TRUE(near(run_job(model, two_pages(), "page-ranges=2").cut_box(), bounds(square({60, 60}))));
    }
    EXPECT_THAT(run_job(g3, two_pages(), "Slot=8").bytes, AllOf(StartsWith("ZZZFile8;"), HasSubstr("ZZZFile9;")));
    EXPECT_THAT(refusal(g3, two_pages(), "Slot=9"), HasSubstr("Slot"));
}

TEST(G3v8, WritesAFrameAndAProgramThatReturnToTheOrigin) {
    const std::string travel = "SP2;VQ20;VJ10;VS10;";
    EXPECT_EQ(run_job(g3, inch_corner(), "RedPower=50 RedSpeed=18").bytes,
              "ZZZFile1;DW;VP100;VK100;" + travel +
                  "PR;PU2000,1000;SP0;DA0;VQ20;VJ10;VS10;PD0,1000;PD500,0;PD0,-1000;PD-500,0;" + travel +
                  "PU-2000,-1000;ZED;" + "GZ;VP100;VK100;" + travel +
                  "PR;PU2000,1000;SP1;DA127;VS180;PD0,1000;PD500,0;" + travel + "PU-2500,-2000;ZED;");
}

TEST(G3v8, HasTheWholeSpeedTable) {
    for (const auto& [speed, code] : std::vector<std::pair<double, int>>{
             {0.1, 128}, {0.5, 132}, {0.9, 136},  {1, 137},  {1.2, 138},  {2, 142},  {3, 147},  {4, 152},
             {4.8, 156}, {5, 157},   {7.5, 162},  {10, 167}, {14.5, 176}, {15, 177}, {18, 180}, {25, 187},
             {50, 212},  {92, 254},  {92.9, 255}, {93, 9},   {100, 10},   {200, 20}, {300, 30}, {500, 50}}) {
        EXPECT_EQ(g3v8::cut_speed_code(speed), code) << speed;
        EXPECT_NEAR(run_job(g3, inch_corner(), "RedSpeed=" + decimal(speed)).cuts[0].tool.speed, speed,
                    speed * 0.033);
    }
    EXPECT_THAT(run_job(g3, inch_corner(), "RedSpeed=104").warnings, HasSubstr("RedSpeed=104 runs as 100"));
}

TEST(G3v8, PowerIsInShares255) {
    for (const auto& [percent, code] : {std::pair{10, 26}, {25, 64}, {75, 191}, {100, 255}})
        EXPECT_THAT(run_job(g3, inch_corner(), fmt::format("RedPower={}", percent)).bytes,
                    HasSubstr(fmt::format("SP1;DA{};", code)));
}

TEST(G3v8, RasterBitsAreInTheOrderOfTravel) {
    const std::string long_line = std::string(45, '1') + "0";
    for (const bool backwards : {false, true}) {
        for (const auto& [digits, high_first, low_first] : std::vector<std::array<std::string, 3>>{
                 {"10000000", "\x80", "\x01"},
                 {"1111111111", "\xFF\xC0", "\xFF\x03"},
                 {"1101000011", "\xD0\xC0", "\x0B\x03"},
                 {"11011100", "\xDC", "\x3B"},
                 {long_line, "\xFF\xFF\xFF\xFF\xFF\xF8", "\xFF\xFF\xFF\xFF\xFF\x1F"}}) {
            EXPECT_EQ(sweep_data(digits, 1, true, backwards), high_first);
            EXPECT_EQ(sweep_data(digits, 1, false, backwards), low_first);
        }
        EXPECT_EQ(sweep_data("11100101", 4, true, backwards), "\xFF\xF0\x0F\x0F");
        EXPECT_EQ(sweep_data("11100101", 4.001, false, backwards), "\xFF\x0F\xF0\xF0");
    }
}

TEST(G3v8, RastersUseAllFourSweepsWithRoomToOverscan) {
    const std::string block = pdf("25.4 25.4 0.4064 0.4064 re f");
    EXPECT_THAT(
        run_job(g3, block, "BlackPower=50 Backlash=3").bytes,
        AllOf(HasSubstr("GZ;IN;VP100;"),
              HasSubstr("DA127;BT1;BC3;BD1;SP0;VQ20;VJ14;VS20;YZ\0\0\x10\xFF\xFF;PR;PU2,0;YF\0\0\x10\xFF\xFF;"s)));
    EXPECT_THAT(run_job(g3, block, "ScanAxis=Y").bytes,
                HasSubstr("XZ\0\0\x10\xFF\xFF;PR;PU0,2;XF\0\0\x10\xFF\xFF;"s));
    EXPECT_THAT(refusal(g3, pdf("5 5 5 5 re f")), AllOf(HasSubstr("14 mm of overscan"), HasSubstr("OffsetX=10")));
    EXPECT_NEAR(run_job(g3, pdf("5 5 5 5 re f"), "Position=TopLeft").burnt_box().min.x, 14, 0.1);
    EXPECT_TRUE(near(run_job(g3, pdf("590 5 10 5 re f", {600, 400}), "Overscan=0").burnt_box(),
                     {{590, 5}, {600, 10}}, 0.06));
}

TEST(G3v8, SendsItsTuningOptions) {
    EXPECT_THAT(run_job(g3, inch_corner(),
                        "CutCurrent=80 TravelCurrent=90 CornerSpeed=15 Acceleration=24 PWMFrequency=5 "
                        "LaserOnDelay=20 LaserOffDelay=600")
                    .bytes,
                AllOf(HasSubstr("GZ;VP80;VK90;SP2;VQ15;VJ24;"), HasSubstr("PL5;SP1;DA51;VS177;TO20;PD"),
                      HasSubstr("PU0,0;TX255;TX255;TX90;")));
}

TEST(G3v8, StartsOnlyWhenAskedAndAllowed) {
    EXPECT_THAT(run_job(g3, inch_corner(), "AutoStart=True Slot=4").bytes, EndsWith("ZED;ZZZFile0;ZG4;ZED;"));
    EXPECT_THAT(refusal(g3, inch_corner(), "AutoStart=True AllowAutoStart=False"), HasSubstr("administrator"));
    EXPECT_THAT(refusal(g3, two_pages(), "AutoStart=True"), HasSubstr("same material"));
}

TEST(G3v8, TheAdministratorSettlesTheAxes) {
    for (const auto& [options, move] :
         std::vector<std::pair<std::string, std::string>>{{"SwapAxes=True", "PU1000,2000;"},
                                                          {"FlipX=True BedWidth=254", "PU2000,9000;"},
                                                          {"FlipY=True BedHeight=254", "PU8000,1000;"},
                                                          {"FlipX=True HomeCorner=TopLeft", "PU2000,-1000;"},
                                                          {"StepsX=1016 StepsY=803", "PU1606,1016;"}}) {
        EXPECT_THAT(run_job(g3, inch_corner(), options).bytes,
                    HasSubstr("GZ;VP100;VK100;SP2;VQ20;VJ10;VS10;PR;" + move));
        EXPECT_TRUE(
            near(run_job(g3, pdf("30 10 20 5 re f 30 10 5 20 re f"), options).burnt_box(), square_box, 0.06))
            << options;
    }
}

TEST(Lasersaur, WritesPlainGcodeWithOneActionToALine) {
    EXPECT_EQ(run_job(saur, inch_corner(), "RedPower=100 RedSpeed=25").bytes,
              "G90\nG21\nS0\nG54\nG0 F7800\nM80\nG0 X25.4 Y50.8\nG1 F1500\nS255\nG1 X50.8 Y50.8\nG1 X50.8 "
              "Y63.5\nS0\nM81\nG0 X0 Y0\n");
    EXPECT_THAT(run_job(saur, inch_corner(), "Home=True Aux1=True Aux2=True AirAssist=False").bytes,
                AllOf(HasSubstr("G30\n"), HasSubstr("M81\nM82\nM84\n"), HasSubstr("M81\nM83\nM85\n")));
}

TEST(Lasersaur, OffsetsMoveTheOriginAndShrinkTheRoom) {
    const Result result = run_job(saur, inch_corner(), "TableOffsetX=8 CustomOffsetX=100 CustomOffsetY=50");
    EXPECT_THAT(result.bytes,
                AllOf(HasSubstr("G10 L2 P0 X8 Y5\nG10 L2 P1 X108 Y55\nG55\n"), HasSubstr("G0 X25.4 Y50.8\n")));
    EXPECT_TRUE(near(result.cut_box(), {{125.4, 100.8}, {150.8, 113.5}}));
    EXPECT_THAT(refusal(saur, inch_corner(), "CustomOffsetX=1200"), HasSubstr("beyond the right edge"));
}

TEST(Lasersaur, RefusesToBurnOnePlaceTwice) {
    EXPECT_THAT(refusal(saur, two_pages()), HasSubstr("page-ranges"));
    EXPECT_THAT(refusal(saur, square_pdf(), "copies=2"), HasSubstr("one copy"));
}

TEST(Lasersaur, FramesLinesAsTheFirmwareAcceptsThem) {
    for (const auto& [line, sum] : {std::pair{"?", '\x9F'},
                                    {"G90", '\x98'},
                                    {"G30", '\x95'},
                                    {"M80", '\x9A'},
                                    {"S255", '\xB7'},
                                    {"G1F1500", '\x82'},
                                    {"G1X12.34Y5.67", '\xB8'},
                                    {"G0X120Y150", '\xA8'}})
        EXPECT_EQ(lasersaur::checksum(line), sum) << line;
    EXPECT_EQ(lasersaur::framed("G0 X1 Y1"), "^\x85G0X1Y1\n*\x85G0X1Y1\n");
    EXPECT_EQ(lasersaur::framed(std::string(76, '1')).size(), 2U * 79);
    for (const std::string& line : {std::string(77, '1'), "G0!"s, "G0~"s})
        EXPECT_THROW(lasersaur::framed(line), Error);
}

TEST(Lasersaur, ReadsEveryFlagAndIsNotMisledByEchoes) {
    using Kind = lasersaur::Reply::Kind;
    const lasersaur::Reply status = lasersaur::parse_reply("DCPL1L4X24.998Y5.005V14.11b");
    EXPECT_TRUE(status.door_open && status.chiller_off && status.power_off && !status.stopped);
    EXPECT_EQ(status.switches, "14");
    EXPECT_EQ(status.position, (Point{24.998, 5.005}));
    EXPECT_EQ(status.version, "14.11b");
    const lasersaur::Reply limit = lasersaur::parse_reply("!LL2");
    EXPECT_TRUE(limit.stopped && limit.code == 'L' && limit.switches == "2");
    EXPECT_FALSE(lasersaur::parse_reply("L2").stopped);
    EXPECT_EQ(lasersaur::parse_reply("U").code, 'U');
    EXPECT_EQ(lasersaur::parse_reply("# LasaurGrbl 14.11b").kind, Kind::Greeting);
    EXPECT_EQ(lasersaur::parse_reply("*\xB6G0X10Y10").kind, Kind::BadLine);
    EXPECT_EQ(lasersaur::parse_reply("^").kind, Kind::BadSpare);
    EXPECT_EQ(lasersaur::parse_reply("ok").kind, Kind::Garbled);
}

TEST(Gcc, WritesTheCapturedHeaderWithTheFeedFirst) {
    // Seen from above, the corner turns right on the page. With X and Y as a right-handed pair, it does so here
    // too.
    EXPECT_EQ(run_job(expert, inch_corner(), "BladeOffset=0.5 AfterJob=Return").bytes,
              "IN;PA;AS0.7;TO0.500;AB;SP0;TO0.500;VS15;FS70;PU2032,1016;PD2032,2032,2540,2032;PU;PU0,0;");
    EXPECT_THAT(run_job(expert, inch_corner(), "Gap=10").bytes, EndsWith("PU;PU2940,0;"));
}

TEST(Gcc, ChangesSettingsForEachPenWithTheKnifeUp) {
    EXPECT_THAT(run_job(expert, pdf(square_lines() + hairlines({square({60, 10})}, "0 0 1")),
                        "BlueForce=120 BlueSpeed=300 BlueAcceleration=1.5 BlueBladeOffset=0")
                    .bytes,
                HasSubstr("PU;AS1.5;TO0.000;VS30;FS120;PU"));
    EXPECT_THAT(refusal(expert, square_pdf(), "RedForce=251"), HasSubstr("1 to 250"));
}

TEST(Ioline, StatesEveryModeThatItReliesOn) {
    EXPECT_EQ(run_job(io30, inch_corner(), "BladeOffset=0.43 Overcut=0.254 Gap=12.7").bytes,
              "!HO1 SR0 SS100,100 CO0 PN0 TE0 SM0 KV10 KA30 SD50,50 "
              "KO17@IN;PA;SP1;PU2032,1016;PD2032,2032,2540,2032;PU;PU0,0;!FR3000@");
    EXPECT_THAT(run_job(io30, inch_corner(), "Language=DMPL AfterJob=Return").bytes,
                EndsWith("@;:H A EC1 P1 U2000,1000 D2000,2000 D2500,2000 U2500,2000 U0,0 P0 @"));
}

TEST(Ioline, SendsItsModesInMilsAndCentimetres) {
    const auto with = [](const char* options) { return run_job(io30, inch_corner(), options).bytes; };
    EXPECT_THAT(with("RedForce=120 RedSpeed=200 RedAcceleration=3 TravelSpeed=500 CornerAngle=3"),
                HasSubstr(" AS3 SU50 SA30 KO10 SF120,120 SV20,20@"));
    EXPECT_THAT(with("RedForce=24 ForceKnob=False"), HasSubstr(" SF24@"));
    EXPECT_THAT(with("Pattern=CutOut PatternDash=1.016 PatternGap=15.24"),
                AllOf(HasSubstr("CO1 PN0"), HasSubstr(" CL40,600 ")));
    EXPECT_THAT(with("Pattern=Pounce PatternDash=1.27 PatternGap=5.08"),
                AllOf(HasSubstr("CO0 PN1"), HasSubstr(" PL50,200 ")));
    EXPECT_THAT(with("Tangential=True TangentialForce=15 TangentialLength=2.54 Smoothing=True"),
                AllOf(HasSubstr("TE1 SM1"), HasSubstr(" TF15 TL100 ")));
    EXPECT_THAT(with("AutoLoop=On LoopLength=1016 RollFeed=On UpDelay=0 DownDelay=6"),
                HasSubstr("SD0,6 AE1 AL40000 RE1 "));
    EXPECT_THAT(refusal(io30, inch_corner(), "Tangential=True Compensation=Driver"), HasSubstr("twice"));
    EXPECT_THAT(
        run_job(io30, pdf(square_lines() + hairlines({square({60, 10})}, "0 0 1")), "RedForce=200").warnings,
        HasSubstr("Set BlueForce"));
}

TEST(Envelope, AJobThatIsCutShortOrChangedAnywhereIsRefused) {
    const Scratch scratch;
    Spool job;
    job.append("IN;PU1,2;");
    {
        OutputFile file(scratch / "job");
        write_envelope(file.fd(), expert, job);
        file.commit();
    }
    const std::string whole = scratch.get("job");
    EXPECT_THAT(open_envelopes(whole, expert).jobs, ElementsAre("IN;PU1,2;"));
    for (size_t size = 0; size < whole.size(); ++size)
        EXPECT_THROW(open_envelopes(whole.substr(0, size), expert), Error) << size;
    EXPECT_THROW(open_envelopes(whole.substr(0, whole.size() - 2) + "3;", expert), Error);
    EXPECT_THROW(open_envelopes(whole, io30), Error);
}

} // namespace burin::test
