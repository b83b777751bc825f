#include "common/geometry/polygons.h"
#include "common/job/raster.h"
#include "tests/support/jobs.h"

namespace burin::test {

TEST(Geometry, CurvesStayWithinTheirTolerance) {
    Random random(1);
    for (int round = 0; round < 30; ++round) {
        const Box area{{0, 0}, {300, 300}};
        const std::array p{random.in(area), random.in(area), random.in(area), random.in(area)};
        Path path{p[0]};
        append_curve(path, p[1], p[2], p[3], 0.01);
        for (int step = 0; step <= 200; ++step) {
            const double t = step / 200.0;
            const double u = 1 - t;
            EXPECT_LE(distance_to(p[0] * (u * u * u) + p[1] * (3 * u * u * t) + p[2] * (3 * u * t * t) +
                                      p[3] * (t * t * t),
                                  {path}),
                      0.01);
        }
    }
}

TEST(Geometry, SimplifyingDropsPointsAndKeepsTheShape) {
    const Path circle = polygon({0, 0}, 50, 5000);
    const Path fewer = simplified(circle, 0.01);
    EXPECT_LT(fewer.size(), 320U);
    EXPECT_TRUE(is_closed(fewer));
    EXPECT_LE(furthest({circle}, {fewer}), 0.01);
    EXPECT_DOUBLE_EQ(length(simplified({{0, 0}, {10, 0}, {5, 0}}, 0.01)), 15);
}

TEST(Geometry, RegionsClipLinesByTheirFillRule) {
    const Paths rings{square({0, 0}, 30), square({10, 10}, 10)};
    const Path line{{-5, 15}, {35, 15}};
    EXPECT_EQ(Region(rings, FillRule::NonZero).inside(line, 0).size(), 1U);
    const Paths pieces = Region(rings, FillRule::EvenOdd).inside(line, 0);
    ASSERT_EQ(pieces.size(), 2U);
    EXPECT_NEAR(length(pieces[0]) + length(pieces[1]), 20, 1e-9);
}

TEST(Geometry, OffsetsKeepCornersSharp) {
    const Paths grown = offset(filled({square({0, 0})}, FillRule::NonZero), 1);
    ASSERT_EQ(grown.size(), 1U);
    EXPECT_NEAR(length(grown[0]), 88, 1e-3);
}

TEST(RowStore, GivesBackEachRowFromMemoryAndFromItsFile) {
    std::array<RowStore, 2> stores;
    const auto run_of = [](size_t row) {
        return burin::Run{8 * static_cast<int>(row), 8 * static_cast<int>(row) + 40'000};
    };
    for (size_t row = 0; row < 600; ++row)
        stores.at(row % 2).push_back({std::vector<uint8_t>(5000, 0xFF), run_of(row).first});
    stores[0].resize(301);
    for (size_t row = 0; row < 600; ++row) {
        EXPECT_EQ(stores.at(row % 2).at(row / 2).first_run(all_columns), run_of(row));
        const burin::Run part{9003, 9101};
        EXPECT_EQ(stores.at(row % 2).at(row / 2, part).first_run(part), part);
    }
    EXPECT_TRUE(stores[0].at(300).extent(all_columns).empty());
}

TEST(BitRow, FindsRunsAcrossBytes) {
    const BitRow row(std::array<uint8_t, 4>{0x00, 0x03, 0xC1, 0x00}, 16);
    EXPECT_EQ(row.extent(all_columns), (burin::Run{30, 40}));
    EXPECT_EQ(row.first_run(all_columns), (burin::Run{30, 34}));
    EXPECT_EQ(row.first_run({34, 100}), (burin::Run{39, 40}));
    EXPECT_EQ(row.eight_at(29), 0x78);
}

} // namespace burin::test
