#include "filters/epilog/rows.h"
#include "tests/support/jobs.h"

// Against the files of Epilog's own driver.
namespace burin::test {
namespace {

constexpr double dot_at_600 = 25.4 / 600;

std::string vendors_job(const std::string& rows, const std::string& vectors) {
    return "\x1B%-12345X@PJL JOB NAME=TEST\r\n\x1B"
           "E@PJL ENTER LANGUAGE=PCL "
           "\r\n\x1B&y0A\x1B&y0C\x1B&y0Z\x1B&l0U\x1B&l0Z\x1B&u600D\x1B*p0X\x1B*p0Y\x1B*t600R"
           "\x1B*r0F\x1B&y0P\x1B&z50S\x1B&z2A\x1B*r14400T\x1B*r21600S\x1B*b2M\x1B&y0O\x1B*r1A" +
           rows + "\x1B*rC\x1B%1BIN;" + vectors + "\x1B%0B\x1B%1BPU\x1B" + "E\x1B%-12345X@PJL EOJ \r\n" +
           std::string(4092, ' ') + "Mini";
}

std::string dots_filled(const Box& dots) {
    return fmt::format("{} {} {} {} re f ", dots.min.x * dot_at_600, dots.min.y * dot_at_600,
                       dots.width() * dot_at_600, dots.height() * dot_at_600);
}

} // namespace

TEST(Epilog, WritesTheVendorsLine) {
    const std::string line = pdf(hairlines({{Point{65, 74} * dot_at_600, Point{302, 74} * dot_at_600}}));
    EXPECT_EQ(run_job(legend, line, "RedPower=80 RedSpeed=33 RedFrequency=1053").bytes,
              vendors_job("", "YP080;ZS033;XR1053;LTPU65,74;PD302,74;"));
    EXPECT_THAT(run_job(legend, line, "AutoFocus=True").bytes, HasSubstr("\x1B&y1A"));
    EXPECT_THAT(run_job(legend, line, "PowerLimit=12.6 RedPower=12.6").bytes, HasSubstr("YP012;"));
    EXPECT_THAT(run_job("epilog-zing-16", line).bytes, AllOf(HasSubstr("\x1B&u500D"), EndsWith(" Zing")));
}

TEST(Epilog, CutsInTheJobsOwnDots) {
    for (const auto& [dpi, vendors] :
         {std::pair{75, Box{{6, 69}, {213, 276}}}, {1200, {{116, 1122}, {3423, 4429}}}}) {
        const double dot = 25.4 / dpi;
        const Result result = run_job(legend, pdf(hairlines({outline({{2.48, 23.76}, {72.48, 93.76}})})),
                                      fmt::format("Resolution={}", dpi));
        EXPECT_TRUE(near(result.cut_box(), {vendors.min * dot, vendors.max * dot}, 2 * dot)) << dpi;
    }
}

TEST(Epilog, WritesTheVendorsRowsInBothDirections) {
    const Result result = run_job(legend, pdf(square_lines() + dots_filled({{174, 138}, {191, 140}})));
    EXPECT_THAT(result.bytes, HasSubstr("\x1B*p138Y\x1B*p168X\x1B*b3A\x1B*b8W\x02\x03\xFF\xFE\x80\x80\x80\x80"
                                        "\x1B*p139Y\x1B*p168X\x1B*b-3A\x1B*b8W\x02\xFE\xFF\x03\x80\x80\x80\x80"));
    EXPECT_TRUE(near(result.burnt_box(), {Point{174, 138} * dot_at_600, Point{191, 140} * dot_at_600}, 1e-6));
    std::vector<uint8_t> run(23, 0xFF);
    run.front() = 0x0F;
    run.back() = 0xF8;
    EXPECT_EQ(epilog::packed(run), std::string("\0\x0F\xEC\xFF\0\xF8\x80\x80", 8));
}

TEST(Epilog, AnyRowUnpacksToItself) {
    Random random(3);
    for (int round = 0; round < 40; ++round) {
        std::vector<uint8_t> row{1};
        while (row.size() < 600)
            row.resize(row.size() + 1 + random.below(round % 2 == 0 ? 2 : 300),
                       static_cast<uint8_t>(random.below(256)));
        const std::string data = epilog::packed(row);
        double lit = 0;
        for (const uint8_t byte : row)
            lit += std::popcount(byte);
        const std::string bytes =
            vendors_job(fmt::format("\x1B*p9Y\x1B*p8X\x1B*b{}A\x1B*b{}W{}", row.size(), data.size(), data),
                        "YP080;ZS033;XR10;");
        EXPECT_NEAR(decode(legend, replaced(bytes, "&y0P", "&y9P")).burnt_area(), lit * dot_at_600 * dot_at_600,
                    1e-6);
    }
}

TEST(Epilog, RefusesEngravingThatOneJobCannotHold) {
    const std::string fill = pdf(square_lines() + "35 15 5 5 re f");
    for (const char* option : {"EngraveMode=Depth", "ScanAxis=Y", "BlackPasses=2"})
        EXPECT_THAT(refusal(legend, fill, option), HasSubstr(split(option, '=')[0])) << option;
    EXPECT_THAT(refusal(legend, pdf("35 15 5 5 re f 0 0 1 rg 45 15 5 5 re f"), "BluePower=7"),
                HasSubstr("EngravePower"));
}

TEST(Epilog, ATitleStaysText) {
    Settings settings = settings_for(legend);
    settings.title = "a\r\n@PJL SET X=1\x1B"
                     "E\xC3\xA4";
    Report report;
    EXPECT_THAT(std::string(convert(square_pdf(), settings, report).program.bytes.view()),
                StartsWith("\x1B%-12345X@PJL JOB NAME=aPJL SET X1E\r\n"));
}

TEST(Epilog, TheDecoderRefusesWhatTheVendorNeverWrites) {
    const std::string good = vendors_job("\x1B*p9Y\x1B*p8X\x1B*b3A\x1B*b8W\x02\x03\xFF\xFE\x80\x80\x80\x80",
                                         "YP080;ZS033;XR1053;LTPU65,74;PD302,74;");
    EXPECT_NEAR(decode(legend, good).summary.cut_mm, 237 * dot_at_600, 1e-6);
    for (const auto& [right, wrong] : {std::pair{"*t600R", "*t300R"},
                                       {"*b3A", "*b4A"},
                                       {"*b8W", "*b7W"},
                                       {"YP080", "YP101"},
                                       {"PD302", "PD21600"},
                                       {"XR1053", "CI1053"},
                                       {"&z2A", "&q2A"},
                                       {"@PJL EOJ", "@PJL"}})
        EXPECT_THROW(decode(legend, replaced(good, right, wrong)), Error) << wrong;
}

} // namespace burin::test
