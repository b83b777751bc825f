#include "common/geometry/clip_cache.h"

#include "common/geometry/polygons.h"
#include "common/geometry/region.h"
#include "common/geometry/segment_index.h"
#include "tests/support/jobs.h"

#include <numbers>

// The short cuts that crowded drawings take must give what the long way gives. The benchmark has their speed.
namespace burin::test {

TEST(Crowds, TheIndexFindsWhatLookingAtEveryLineFinds) {
    Random random(1);
    std::vector<SegmentIndex::Ends> lines;
    for (int i = 0; i < 900; ++i) {
        const Point start = random.in({{0, 0}, {100, 100}});
        lines.emplace_back(start, i % 3 == 0   ? start + Point{40, 30}
                                  : i % 3 == 1 ? Point{50, 50}
                                               : start + random.in({{-2, -2}, {2, 2}}));
    }
    const SegmentIndex index(lines);
    std::vector<size_t> found;
    for (size_t probe = 0; probe < 90; ++probe) {
        const auto [a, b] = lines[probe];
        index.meeting(OrientedBox(a, b, 0.1), found);
        for (size_t i = 0; i < lines.size(); ++i) {
            const auto [c, d] = lines[i];
            const double apart = crossing(a, b, c, d)
                                     ? 0
                                     : std::min({distance_to_segment(a, c, d), distance_to_segment(b, c, d),
                                                 distance_to_segment(c, a, b), distance_to_segment(d, a, b)});
            // The box's corners reach further than its sides.
            EXPECT_TRUE(std::ranges::binary_search(found, i) ? apart < 0.142 : apart > 0.1) << probe << " " << i;
        }
    }
}

TEST(Crowds, APileOfLinesIsCutOnceAndItsGapIsKept) {
    Paths pile;
    for (int i = 0; i < 200; ++i)
        for (const double x : {10.0, 70.0})
            pile.push_back({Point{0.8, 0.6} * (x + 0.01 * i), Point{0.8, 0.6} * (x + 40 + 0.01 * i)});
    EXPECT_NEAR(run_job(ruida900, pdf(hairlines(pile))).summary.cut_mm, 2 * 41.99, 0.03);
}

TEST(Crowds, SharedStretchesAreFoundAmongManyCrossings) {
    Paths lines{{{10, 50}, {100, 50}}, {{80, 50}, {140, 50}}, {{20, 50}, {60, 50}}};
    for (int i = 0; i < 100; ++i)
        lines.push_back({{15.5 + i, 49}, {15.5 + i, 51}});
    EXPECT_NEAR(run_job(ruida900, pdf(hairlines(lines))).summary.cut_mm, 130 + 100 * 2, 0.03);
}

TEST(Crowds, ManyFillsUnderOneClipAreWeldedAndClipped) {
    std::string fills = "20 20 m 120 20 l 20 120 l h W n ";
    for (int row = 0; row < 15; ++row)
        for (int column = 0; column < 15; ++column)
            fills += fmt::format("{} {} 10 10 re f ", 5 + 8 * column, 5 + 8 * row);
    EXPECT_NEAR(run_job(vinyl, pdf(fills), "Overcut=0").summary.cut_mm, 200 + 100 * std::sqrt(2), 0.1);
}

TEST(Crowds, ACachedClipHoldsWhatTheWholeOutlineHolds) {
    Random random(3);
    Paths rings(2);
    for (Path& ring : rings)
        for (int i = 0; i < 150; ++i)
            ring.push_back(random.in({{-60, -20}, {100, 70}}));
    ClipCache clip_cache;
    for (int round = 0; round < 200; ++round) {
        const FillRule rule = round % 2 == 0 ? FillRule::NonZero : FillRule::EvenOdd;
        const Point corner = random.in({{-70, -30}, {100, 70}});
        const Box area{corner, corner + Point{std::exp2(random.between(-3, 8)), std::exp2(random.between(-3, 8))}};
        const Point point = random.in(area);
        EXPECT_EQ(Region(clip_cache.of(rings, area), rule).locate(point, 0), Region(rings, rule).locate(point, 0))
            << round;
    }
}

TEST(Crowds, StripesUnderALongClipKeepTheirShareOfIt) {
    std::string stripes = path_operators({polygon({60, 60}, 20, 720)}) + " W n ";
    for (int column = 0; column < 20; ++column)
        for (int row = 0; row < 10; ++row)
            stripes += fmt::format("{} {} 2 2 re f ", 40 + 2 * column, 60 + 2 * row);
    EXPECT_NEAR(run_job(uls, pdf(stripes)).burnt_area(), 200 * std::numbers::pi, 2);
    EXPECT_NEAR(run_job(vinyl, pdf(stripes), "Overcut=0").summary.cut_mm, 40 + 20 * std::numbers::pi, 0.3);
}

TEST(Crowds, ScalesOfTwoShadesAreWeldedWithoutSeams) {
    // Rows of squares, side by side, drawn so that the shade changes every time.
    std::string scales;
    for (int step = 0; step < 40; ++step)
        for (int row = 0; row < 4; ++row)
            scales += fmt::format("{} g {} {} 4 {} re f ", row % 2 == 0 ? 0 : 0.5, 10 + 3 * step, 10 + 10 * row,
                                  row < 3 ? 10 : 7);
    const Result result = run_job(vinyl, pdf(scales), "Overcut=0");
    EXPECT_NEAR(result.summary.cut_mm, 5 * 121 + 2 * 37, 0.2);
}

TEST(Crowds, APathThatRunsToAndFroIsCutOnce) {
    Random random(4);
    Path path;
    for (int i = 0; i < 400; ++i)
        path.push_back(between({20, 20}, {140, 110}, i == 250 ? 0 : i == 300 ? 1 : random.between(0.01, 0.99)));
    EXPECT_NEAR(run_job(saur, pdf(hairlines({path}))).summary.cut_mm, 150, 0.1);
}

} // namespace burin::test
