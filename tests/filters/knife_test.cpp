#include "tests/support/jobs.h"

namespace burin::test {
namespace {

/// Where the tip goes when it is dragged `offset` behind the holder. A lifted blade keeps its heading.
Paths dragged_tip(const Paths& holder, double offset, Point heading) {
    Paths tips;
    for (const Path& path : holder) {
        Path& tip = tips.emplace_back(1, path[0] - heading * offset);
        for (size_t i = 1; i < path.size(); ++i) {
            const int steps = static_cast<int>(distance(path[i - 1], path[i]) / 0.005) + 1;
            for (int step = 1; step <= steps; ++step) {
                const Point at = between(path[i - 1], path[i], 1.0 * step / steps);
                heading = unit(at - tip.back());
                tip.push_back(at - heading * offset);
            }
        }
        tip = simplified(tip, 0.001);
    }
    return tips;
}

} // namespace

TEST(Knives, ATrailingTipFollowsTheOutlineCornersIncluded) {
    const Paths shapes{square({30, 10}),
                       {{60, 10}, {90, 15}, {60, 20}, {70, 15}, {60, 10}},
                       polygon({110, 20}, 2, 60),
                       polygon({130, 20}, 10, 9),
                       {{30, 40}, {40, 50}, {30, 50}}};
    for (const char* model : knives)
        for (const double offset : {0.25, 0.5, 1.0}) {
            const Result result = run_job(model, pdf(hairlines(shapes)),
                                          fmt::format("Compensation=Driver BladeOffset={} Overcut=1", offset));
            for (const double degrees : {10, 100, 190, 280}) {
                Paths tip = dragged_tip(result.paths(), offset, heading(degrees));
                // The first cut only turns the blade, and is in the waste.
                EXPECT_FALSE(bounds(tip[0]).meets(bounds(shapes))) << model << offset;
                tip.erase(tip.begin());
                EXPECT_LE(furthest(tip, shapes), 0.05) << model << offset << degrees;
                EXPECT_LE(furthest(shapes, tip), 0.05) << model << offset << degrees;
            }
        }
}

TEST(Knives, TheAligningCutKeepsClearOfWhatAnotherPassCuts) {
    const std::string drawing = pdf(hairlines({square({30, 30})}) + hairlines({square({20, 20}, 40)}, "0 0 1"));
    const Result result = run_job(expert, drawing, "Compensation=Driver BladeOffset=0.5 BlueMode=Skip");
    ASSERT_EQ(result.cuts.size(), 2U);
    EXPECT_NEAR(length(result.cuts[0].path), 4, 0.05);
    EXPECT_FALSE(bounds(result.cuts[0].path).meets(Box{{20, 20}, {60, 60}}.grown(0.9)));
    EXPECT_EQ(result.codes(Level::Note), "aligning-cut");
}

TEST(Knives, AreCompensatedByTheMachineOrTheDriverNeverBoth) {
    for (const char* model : knives) {
        const Result machine = run_job(model, square_pdf(), "BladeOffset=0.5");
        // Plain HP-GL has no command for it, so the cutter's panel has the value.
        EXPECT_NEAR(machine.cuts[0].tool.blade_offset, model == vinyl ? 0 : 0.5, 0.013);
        EXPECT_TRUE(near(machine.cut_box(), square_box));
        const Result driver = run_job(model, square_pdf(), "BladeOffset=0.5 Compensation=Driver");
        EXPECT_EQ(driver.cuts[0].tool.blade_offset, 0);
        EXPECT_GT(driver.cut_box().width(), 20.4);
    }
    EXPECT_NEAR(run_job(expert, square_pdf(), "Overcut=2").summary.cut_mm, 82, 0.05);
    const Result by_machine = run_job(io30, square_pdf(), "Overcut=2");
    EXPECT_NEAR(by_machine.summary.cut_mm, 80, 0.05);
    EXPECT_THAT(by_machine.bytes, HasSubstr(" KV79 "));
    EXPECT_THAT(run_job(io30, square_pdf(), "Overcut=2 Compensation=Driver").bytes, HasSubstr(" KV0 "));
}

TEST(Knives, CutFillsAsWeldedOutlinesOneColourAtATimeAndReportImages) {
    const std::string sign = pdf("1 0 0 rg 30 10 20 20 re f 40 20 20 20 re f 0 0 1 rg 100 10 10 10 re f");
    for (const char* model : knives) {
        EXPECT_NEAR(run_job(model, sign).summary.cut_mm, 160, 0.1);
        EXPECT_NEAR(run_job(model, sign, "RedMode=Skip").summary.cut_mm, 40, 0.1);
        EXPECT_THAT(refusal(model, png(1, 1, 1, {'\0'}, 10)), HasSubstr("image"));
    }
}

TEST(Knives, WeedingLinesCrossTheWasteAndNeverTheArtwork) {
    for (const char* model : knives) {
        const Result border = run_job(model, square_pdf(), "WeedBorder=True WeedMargin=5");
        EXPECT_TRUE(near(border.cut_box(), square_box.grown(5)));
        EXPECT_NEAR(border.summary.cut_mm, 80 + 120, 0.1);
        const Result lines = run_job(model, square_pdf(), "WeedLines=15 WeedMargin=5");
        EXPECT_NEAR(lines.summary.cut_mm, 200 + 2 * 4.7, 0.15);
        EXPECT_GT(distance_to(square_box.centre(), lines.paths()), 9.9);
    }
}

TEST(Knives, CopiesFillTheWidthAndThenTheLengthAndPagesFollow) {
    for (const char* model : knives) {
        const Result copies = run_job(model, square_pdf(), "copies=7 MediaWidth=100 Position=TopLeft Gap=5");
        EXPECT_EQ(copies.cuts.size(), 7U);
        EXPECT_TRUE(near(copies.cut_box(), {{0, 0}, {95, 45}}));
        const Result pages =
            run_job(model, Pdf{{square_lines(), square_lines()}}.bytes(), "Position=TopLeft Gap=5");
        EXPECT_TRUE(near(pages.cut_box(), {{0, 0}, {20, 45}}));
    }
}

TEST(Knives, WideArtworkIsSplitIntoPanelsOnlyOnRequest) {
    const std::string banner = pdf("0 0 180 30 re f");
    for (const char* model : knives) {
        EXPECT_THAT(refusal(model, banner, "MediaWidth=100 BedHeight=150"), HasSubstr("Panels=True"));
        const Result result = run_job(model, banner, "MediaWidth=100 Panels=True PanelOverlap=10 Gap=5");
        ASSERT_EQ(result.cuts.size(), 2U);
        EXPECT_TRUE(near(bounds(result.cuts[0].path), {{0, 0}, {100, 30}}));
        EXPECT_TRUE(near(bounds(result.cuts[1].path), {{0, 35}, {90, 65}}));
    }
}

TEST(Knives, CutsAdvanceAlongTheRoll) {
    Random random(3);
    Paths marks;
    while (marks.size() < 300)
        marks.push_back(square(random.in({{0, 0}, {550, 2900}}), 3));
    for (const char* model : knives) {
        double furthest_feed = 0;
        for (const Trace& cut : run_job(model, pdf(hairlines(marks), {600, 3000})).cuts) {
            furthest_feed = std::max(furthest_feed, cut.path[0].y);
            ASSERT_GT(cut.path[0].y, furthest_feed - 55);
        }
    }
}

} // namespace burin::test
