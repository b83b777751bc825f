#include "filters/ruida/wire.h"
#include "tests/support/jobs.h"

// Against the files of LightBurn and RDWorks.
namespace burin::test {
namespace {

std::string from_hex(const std::string& digits) {
    std::string bytes;
    for (const std::string& pair : split(digits, ' '))
        bytes += static_cast<char>(std::stoi(pair, nullptr, 16));
    return bytes;
}

std::string plain_bytes(const std::string& document, const std::string& options) {
    return ruida::unscrambled(run_job(ruida900, document, options).bytes, settings_for(ruida900).machine);
}

/// LightBurn's job for a line from 20,20 to 30,20 mm, at 10 mm/s and from 10 to 20 %, without its sum and end.
std::string lightburns_line() {
    std::string job =
        "D8 10 E6 01 F0 F1 02 00 D8 00 E7 06 Z Z E7 38 00 E7 03 MIN E7 07 MAX E7 50 MIN E7 51 MAX "
        "E7 04 00 01 00 01 Z Z E7 05 00 C9 04 00 TEN C6 31 00 0C 66 C6 32 00 19 4D C6 41 00 0C 66 C6 42 00 19 4D "
        "CA 06 00 Z CA 41 00 00 E7 52 00 MIN E7 53 00 MAX E7 61 00 MIN E7 62 00 MAX CA 22 00 E7 54 00 Z E7 54 01 Z "
        "E7 55 00 Z E7 55 01 Z F1 03 Z Z F1 00 00 F1 01 00 F2 00 00 F2 01 00 F2 02 05 2A 39 1C 41 04 6A 15 08 20 "
        "F2 03 MIN F2 04 MAX F2 05 00 01 00 01 TEN Z F2 06 Z Z F2 07 00 EA 00 E7 60 00 E7 13 MIN E7 17 MAX "
        "E7 23 MIN E7 24 00 E7 37 MAX E7 08 00 01 00 01 TEN Z CA 01 00 CA 02 00 CA 01 30 CA 01 10 CA 01 12 "
        "C9 02 TEN C6 12 Z C6 13 Z C6 50 00 01 C6 51 00 01 C6 01 0C 66 C6 02 19 4D C6 21 0C 66 C6 22 19 4D "
        "CA 03 01 88 MIN A8 MAX EB E7 00 DA 01 06 20 00 00 00 00 0A 00 00 00 00 0A";
    for (const auto& [name, value] : {std::pair{"MIN", "00 00 01 1C 20 00 00 01 1C 20"},
                                      {"MAX", "00 00 01 6A 30 00 00 01 1C 20"},
                                      {"TEN", "00 00 00 4E 10"},
                                      {"Z", "00 00 00 00 00"}})
        job = replaced(job, name, value);
    return from_hex(job);
}

} // namespace

TEST(Ruida, ScramblesAsTheRecordingsShow) {
    EXPECT_EQ(ruida::scrambled(from_hex("00 D7 CC CD CE CF D8 12 F0"), settings_for(ruida900).machine),
              from_hex("89 60 C6 46 C8 48 D2 9B FA"));
    EXPECT_EQ(ruida::value_in(
                  ruida::unscrambled(from_hex("D4 09 89 0D 89 89 9B 2F E9"), settings_for(ruida900).machine), 5),
              300000);
    EXPECT_NEAR(run_job(ruida900, square_pdf(), "ScrambleKey=11").summary.cut_mm, 80, 1e-6);
}

TEST(Ruida, WritesLightBurnsLineByteForByte) {
    const std::string bytes = plain_bytes(pdf(hairlines({{{20, 20}, {30, 20}}}, "0 0 0")),
                                          "BlackPower=20 BlackMinPower=10 BlackSpeed=10 AirAssist=False");
    EXPECT_EQ(bytes, lightburns_line() + from_hex("E5 05 00 00 01 27 75 D7"));
    EXPECT_EQ(bytes.size(), 492U);
}

TEST(Ruida, AScanLayerNamesItsDirectionAndMarksInShortSteps) {
    const std::string fill = pdf("30 30 20 20 re f");
    for (const auto& [options, mode, first] : {std::tuple{"Bidirectional=False", "01", "02"},
                                               {"Bidirectional=True", "02", "01"},
                                               {"Bidirectional=False ScanAxis=Y", "03", "04"},
                                               {"Bidirectional=True ScanAxis=Y", "04", "03"}}) {
        EXPECT_THAT(plain_bytes(fill, options),
                    AllOf(HasSubstr(from_hex(fmt::format("CA 41 00 {}", mode))),
                          HasSubstr(from_hex(fmt::format("CA 01 {} CA 02 00", first))), Not(HasSubstr("\xA8")),
                          Not(HasSubstr("\xA9")), Not(HasSubstr("\xC6\x50"))))
            << options;
        EXPECT_NEAR(run_job(ruida900, fill, options).burnt_area(), 400, 0.5) << options;
    }
}

TEST(Ruida, NoStepWrapsAround) {
    for (const double step : {8.191, 8.192, 8.193}) {
        const Path stairs{{20, 20}, {20 + step, 20}, {20 + step, 20 + step}, {20, 20 + 2 * step}, {20, 20 + step}};
        EXPECT_LE(furthest(run_job(ruida900, pdf(hairlines({stairs}))).paths(), {stairs}), 0.001) << step;
    }
}

TEST(Ruida, StartsFromTheHeadOnlyWithAWarning) {
    const Result result = run_job(ruida900, square_pdf(), "Origin=Head");
    EXPECT_THAT(plain_bytes(square_pdf(), "Origin=Head"), StartsWith("\xD8\x12"));
    EXPECT_TRUE(near(result.cut_box(), {{0, 0}, {20, 20}}));
    EXPECT_EQ(result.codes(Level::Warning), "from-head");
    // Counted from the right, the square's sides are at 850 and 870 mm.
    EXPECT_TRUE(near(decode(ruida900, run_job(ruida900, square_pdf(), "FlipX=True").bytes).cut_box(),
                     {{850, 10}, {870, 30}}));
}

TEST(Ruida, RefusesPowersThatWouldNotDoWhatTheySay) {
    EXPECT_THAT(refusal(ruida900, square_pdf(), "RedPower=0"), HasSubstr("RedPower"));
    EXPECT_THAT(refusal(ruida900, square_pdf(), "RedPower=10 RedMinPower=11"), HasSubstr("RedMinPower=11"));
}

TEST(Ruida, TheDecoderRefusesWhatTheSourcesDoNotDefine) {
    const MachineSettings machine = settings_for(ruida900).machine;
    const auto read = [&](const std::string& plain) { return decode(ruida900, ruida::scrambled(plain, machine)); };
    // RDWorks writes no sum.
    const std::string good = lightburns_line() + "\xD7";
    EXPECT_NEAR(read(good).summary.cut_mm, 10, 1e-9);
    for (const auto& [right, wrong] : {std::pair{"D7", "E5 05 00 00 01 27 74 D7"},
                                       {"D7", "EB"},
                                       {"DA 01 06 20", "DA 01 00 26"},
                                       {"CA 02 00", "CA 02 01"},
                                       {"C6 01 0C 66 C6 02 19 4D", "C6 01 00 00 C6 02 00 0F"},
                                       {"A8 00 00 01", "A8 00 00 02"},
                                       {"A8 00", "A8"},
                                       {"EB", "EB 00"},
                                       {"EB", "EC"}})
        EXPECT_THROW(read(replaced(good, from_hex(right), from_hex(wrong))), Error) << wrong;
}

} // namespace burin::test
