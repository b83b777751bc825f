#include "tests/support/jobs.h"
#include "tests/support/programs.h"

namespace burin::test {
namespace {

/// 10 mm along the roll and 5 across, from 10,10.
std::string small_label() {
    return pdf(hairlines({{{10, 10}, {10, 20}, {15, 20}, {15, 10}, {10, 10}}}));
}

} // namespace

TEST(Hpgl, WritesTheSafestDialect) {
    const std::string plain = "CutOrder=Drawing Overcut=0 AfterJob=Return ";
    EXPECT_EQ(run_job(vinyl, small_label(), plain).bytes,
              "IN;\nPA;\nPU400,400;\nPD800,400;\nPD800,600;\nPD400,600;\nPD400,400;\nPU0,0;\nPU0,0;\n");
    const std::string firm = plain + "RedSpeed=20 RedForce=45";
    EXPECT_THAT(run_job(vinyl, small_label(), firm).bytes, HasSubstr(";\nVS2;\nFS45;\nPD"));
    EXPECT_THAT(run_job("hpgl-roland-gx-24", small_label(), firm).bytes, HasSubstr(";\nVS2;\n!FS45;\nPD"));
}

TEST(Hpgl, AFlippedCutterStaysOnItsMedia) {
    // 10 and 15 mm from the left of 300 mm are 290 and 285 from its right.
    EXPECT_THAT(run_job(vinyl, small_label(), "FlipX=True MediaWidth=300").bytes,
                AllOf(HasSubstr("800,11600;"), HasSubstr("800,11400;")));
    EXPECT_EQ(run_job(vinyl, small_label(), "FlipX=True").codes(Level::Warning), "full-width");
}

TEST(Hpgl, TheDriverLeadsTheBladeWhereTheCutterDoesNot) {
    const Result led = run_job("hpgl-uscutter-mh-721", square_pdf(), "RedBladeOffset=0.5");
    EXPECT_TRUE(near(bounds(led.cuts.back().path), square_box.grown(0.5)));
    EXPECT_TRUE(near(run_job("hpgl-roland-gx-24", square_pdf()).cut_box(), square_box));
}

TEST(Hpgl, Hp2xxDrawsItAtTrueSizeTheRightWayRound) {
    const Scratch scratch;
    const Path hook{{10, 10}, {10, 110}, {40, 110}, {40, 90}};
    const std::string job = scratch.put("job", run_job(vinyl, pdf(hairlines({hook})), "CutOrder=Drawing").bytes);
    const Outcome drawn = run({{"hp2xx", "-q", "-t", "-m", "gpt", "-f", "-", job}});
    ASSERT_EQ(drawn.status, 0) << drawn.errors;
    Path seen;
    for (const std::string& line : split(drawn.output, '\n'))
        if (Point point; std::istringstream(line) >> point.x >> point.y)
            seen.push_back(point);
    // Its Y runs up, so the page is turned and not mirrored. It moves the drawing to its corner.
    const Path wanted{{0, 0}, {100, 0}, {100, 30}, {80, 30}};
    EXPECT_LE(furthest({wanted}, {seen}), 0.03) << drawn.output;
    EXPECT_TRUE(near(bounds(seen), bounds(wanted)));
}

TEST(Hpgl, TheDecoderRefusesWhatCuttersMayMisread) {
    EXPECT_NEAR(decode(vinyl, "IN;PA;SP1;!ST1;PU0,0;PD400,0,400,400;PU;!PG;").summary.cut_mm, 20, 1e-9);
    for (const char* bytes : {"IN;PD9,9;", "IN;PD9,9,9;PU;", "IN;PD-9,9;PU;", "IN;PD9,24100;PU;", "IN;PD9,9;PU",
                              "IN;PR;PD9,9;PU;", "IN;PD9,9;CI5;PU;"})
        EXPECT_THROW(decode(vinyl, bytes), Error) << bytes;
}

} // namespace burin::test
