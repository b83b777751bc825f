#include "tests/support/jobs.h"

// A job's place depends on the drawing and the placing options alone, so that a second pass lands on the first.
namespace burin::test {
namespace {

/// Two red tags, each with a blue hole. The black lettering of the first reaches to its left edge.
std::string tags() {
    return pdf(hairlines({outline({{20, 20}, {60, 40}}), outline({{90, 70}, {120, 100}})}) +
               hairlines({square({50, 28}, 4), square({95, 75}, 4)}, "0 0 1") + "21 31 20 2 re f 100 90 9 2 re f");
}

Paths cuts_of(const Result& result, Pen pen) {
    Paths paths;
    for (const Trace& cut : result.cuts)
        if (cut.tool.pen == pen)
            paths.push_back(cut.path);
    return paths;
}

void expect_in_place(const Result& pass, const Result& all, Pen pen) {
    ASSERT_THAT(cuts_of(pass, pen), Not(IsEmpty()));
    EXPECT_LE(furthest(cuts_of(pass, pen), cuts_of(all, pen)), 0.006);
    EXPECT_LE(furthest(cuts_of(all, pen), cuts_of(pass, pen)), 0.006);
}

} // namespace

TEST(Passes, LandOnEachOtherOnEveryLaser) {
    for (const char* model : lasers) {
        for (const std::string placing :
             {"Position=TopLeft ", "Position=Center Rotate=90 ", "Position=TopLeft Kerf=0.2 ", "Arrange=True ",
              "Repeat=2 Position=TopLeft "}) {
            SCOPED_TRACE(model + (" " + placing));
            const Result all = run_job(model, tags(), placing);
            for (const char* only_engraving : {"Cut=False", "RedMode=Skip BlueMode=Skip"}) {
                const Result pass = run_job(model, tags(), placing + only_engraving);
                EXPECT_THAT(pass.cuts, IsEmpty());
                EXPECT_TRUE(near(pass.burnt_box(), all.burnt_box(), 1e-6)) << only_engraving;
                EXPECT_NEAR(pass.burnt_area(), all.burnt_area(), 1e-3) << only_engraving;
            }
            const Result outlines = run_job(model, tags(), placing + "Engrave=False BlueMode=Skip");
            EXPECT_TRUE(outlines.burns.empty() && cuts_of(outlines, Pen::Blue).empty());
            expect_in_place(outlines, all, Pen::Red);
            expect_in_place(run_job(model, tags(), placing + "BlackSpeed=20 RedSpeed=3"), all, Pen::Red);
            expect_in_place(run_job(model, tags(), placing + "RedMode=Skip BlackMode=Skip"), all, Pen::Blue);
        }
    }
}

TEST(Passes, LandOnEachOtherOnEveryKnife) {
    for (const char* model : knives) {
        for (const std::string placing :
             {"Position=TopLeft ", "Position=TopLeft copies=3 ", "Arrange=True ", "Panels=True MediaWidth=60 "}) {
            SCOPED_TRACE(model + (" " + placing));
            const Result pass = run_job(model, tags(), placing + "RedMode=Skip BlackMode=Skip");
            EXPECT_THAT(cuts_of(pass, Pen::Red), IsEmpty());
            EXPECT_TRUE(near(pass.cut_box(), bounds(cuts_of(run_job(model, tags(), placing), Pen::Blue)), 0.3));
        }
    }
}

TEST(Passes, AHoleKeepsItsKerfAndGetsNoTabsWhenItsOutlineWaits) {
    for (const char* model : {saur, expert}) {
        const Result holes = run_job(model, tags(), "Kerf=0.4 Tabs=2 RedMode=Skip BlackMode=Skip");
        EXPECT_NEAR(holes.summary.cut_mm, 2 * 4 * 3.6, 0.1) << model;
        EXPECT_EQ(holes.codes(Level::Warning), "skipped-lines");
    }
}

TEST(Passes, AColourOfVinylKeepsTheBordersThatItShares) {
    const std::string sign = pdf("1 0 0 rg 10 10 40 40 re f 0 0 1 rg 20 20 10 10 re 45 20 10 10 re f");
    for (const std::string layout : {"", "Arrange=True "}) {
        EXPECT_NEAR(run_job(expert, sign, layout + "RedMode=Skip").summary.cut_mm, 80, 0.1) << layout;
        EXPECT_NEAR(run_job(expert, sign, layout + "BlueMode=Skip").summary.cut_mm, 160 + 40 + 10, 0.1) << layout;
    }
}

TEST(Passes, AStampBurnsNoBackgroundThatTheWholeWouldNot) {
    const std::string stamp = pdf(hairlines({square({20, 20}, 30)}) + "30 30 5 5 re f 0 1 0 rg 60 30 5 5 re f");
    const Box whole = run_job(uls, stamp, "EngraveMode=Stamp Resolution=100").burnt_box();
    EXPECT_TRUE(whole.contains(run_job(uls, stamp, "EngraveMode=Stamp Resolution=100 GreenMode=Skip").burnt_box()));
}

TEST(Passes, AFasterOneKeepsItsPlaceAndItsEnergy) {
    for (const char* model : {g3, ruida900, diode}) {
        const Result usual = run_job(model, tags(), "Position=TopLeft");
        const Result fast = run_job(model, tags(), "Position=TopLeft BlackSpeed=400 BlackPower=60");
        expect_in_place(fast, usual, Pen::Red);
        EXPECT_THAT(fast.codes(Level::Warning), HasSubstr("short-run-up")) << model;
        EXPECT_NEAR(fast.burns.at(0).tool.power / fast.burns.at(0).tool.speed, 60.0 / 400, 0.002) << model;
    }
    // At half the speed, 12 % would be 6, which a tube may not fire at. 400 mm/s takes 27.7 mm, of which 7.8 are
    // there.
    const Notice refused = notices_of(ruida900, tags(), "Position=TopLeft BlackSpeed=400 BlackPower=12").at(0);
    EXPECT_THAT(refused.cure, ElementsAre(testing::Pair("OffsetX", "20")));
    EXPECT_EQ(run_job(ruida900, tags(), "Position=TopLeft BlackSpeed=400 BlackPower=12 OffsetX=20")
                  .burns.at(0)
                  .tool.speed,
              400);
}

TEST(Passes, FromARuidasHeadShareOneCorner) {
    const Result all = run_job(ruida900, tags(), "Origin=Head");
    expect_in_place(run_job(ruida900, tags(), "Origin=Head RedMode=Skip Engrave=False"), all, Pen::Blue);
    EXPECT_TRUE(near(run_job(ruida900, tags(), "Origin=Head Cut=False").burnt_box(), all.burnt_box(), 1e-6));
}

TEST(Passes, APenThatIsIgnoredTakesNoRoom) {
    const Result holes = run_job(uls, tags(), "Position=TopLeft RedMode=Ignore BlackMode=Ignore");
    EXPECT_TRUE(near(holes.cut_box(), {{0, 0}, {49, 51}}));
    EXPECT_EQ(holes.codes(Level::Warning), "");
}

TEST(Passes, WhatIsSkippedNeedNotFitTheBed) {
    const std::string framed =
        pdf(hairlines({square({1000, 500})}) + hairlines({outline({{1, 1}, {1999, 999}})}, "0 0 1"), {2000, 1000});
    for (const char* options : {"BlueMode=Skip", "BlueMode=Skip Arrange=True"}) {
        const Result result = run_job(uls, framed, options);
        EXPECT_TRUE(near(result.cut_box(), {{0, 0}, {20, 20}}));
        EXPECT_EQ(result.codes(Level::Warning), "placed-alone");
    }
}

} // namespace burin::test
