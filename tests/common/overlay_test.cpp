#include "common/overlay/exact.h"
#include "common/overlay/overlay.h"
#include "common/polygons.h"
#include "tests/support/drawings.h"

#include <clipper.hpp>
#include <gtest/gtest.h>

#include <map>
#include <set>

namespace burin::test {
namespace {

std::map<size_t, Paths> areas_of(const std::vector<Coat>& coats) {
    std::map<size_t, Paths> areas;
    for (const Border& border : overlay(coats))
        areas[border.shade].push_back(border.ring);
    return areas;
}

/// Looks at single points, which needs no crossings.
void expect_as_painted(const std::vector<Coat>& coats, const Box& sheet, Random& random) {
    constexpr double near_an_edge = 1e-3;
    std::vector<Region> painted;
    painted.reserve(coats.size());
    for (const Coat& coat : coats)
        painted.emplace_back(coat.rings, coat.rule);
    std::map<size_t, Region> found;
    for (const auto& [shade, area] : areas_of(coats))
        found.try_emplace(shade, area, FillRule::NonZero);
    for (int probe = 0; probe < 150; ++probe) {
        const Point point = random.in(sheet);
        std::set<size_t> top;
        bool clear = true;
        for (size_t i = 0; i < coats.size(); ++i) {
            const Region::Side side = painted[i].locate(point, near_an_edge);
            clear = clear && side != Region::Side::Edge;
            if (side == Region::Side::Inside)
                top = {coats[i].shade};
        }
        std::set<size_t> shown;
        for (const auto& [shade, region] : found)
            if (region.locate(point, 0) == Region::Side::Inside)
                shown.insert(shade);
        ASSERT_TRUE(!clear || shown == top) << point.x << ", " << point.y;
    }
}

/// With so few places for corners, most edges touch or lie on others.
Path scrawl(Random& random, size_t places, double pitch) {
    const auto place = [&] { return pitch * static_cast<double>(random.below(places)); };
    Path ring(3 + random.below(5));
    for (Point& point : ring)
        point = {place(), place()};
    return ring;
}

} // namespace

TEST(Overlay, ShowsTheTopCoatHoweverEdgesMeet) {
    Random random(1);
    for (size_t round = 0; round < 600; ++round) {
        SCOPED_TRACE(round);
        const size_t places = 2 + round % 6;
        const double pitch = std::array{1.0, 7.77, 2e5}.at(random.below(3));
        std::vector<Coat> coats(1 + random.below(round % 25 == 0 ? 60 : 6));
        for (Coat& coat : coats) {
            coat = {{scrawl(random, places, pitch)},
                    random.below(2) == 0 ? FillRule::NonZero : FillRule::EvenOdd,
                    random.below(3)};
            if (random.below(3) == 0)
                coat.rings.push_back(scrawl(random, places, pitch));
        }
        const double side = pitch * static_cast<double>(places);
        expect_as_painted(coats, {{-pitch, -pitch}, {side, side}}, random);
    }
}

TEST(Overlay, EveryBorderHasItsShadeOnOneSideOnly) {
    Random random(6);
    for (size_t round = 0; round < 800; ++round) {
        std::vector<Coat> coats(1 + random.below(4));
        for (Coat& coat : coats)
            coat = {{scrawl(random, 5, 10), scrawl(random, 5, 10)}, FillRule::EvenOdd, random.below(2)};
        const auto shade_at = [&](Point point) {
            std::optional<size_t> top;
            for (const Coat& coat : coats)
                if (Region(coat.rings, coat.rule).locate(point, 0) == Region::Side::Inside)
                    top = coat.shade;
            return top;
        };
        for (const auto& [ring, shade, coat] : overlay(coats)) {
            for (size_t i = 1; i < ring.size(); ++i) {
                const Point way = ring[i] - ring[i - 1];
                const Point on = between(ring[i - 1], ring[i], 0.4871);
                const Point right = unit({-way.y, way.x}) * 3e-4;
                ASSERT_TRUE(norm(way) < 1 || (shade_at(on + right) == shade && shade_at(on - right) != shade))
                    << round;
            }
        }
    }
}

TEST(Overlay, ASliverStaysOnlyIfOneCoatPaintsIt) {
    const Paths hair{outline({{0, 0}, {50, 0.003}})};
    for (int degrees = 0; degrees < 90; degrees += 5) {
        const std::vector<Border> found =
            overlay({{{transformed(hair[0], Affine::turn(heading(degrees)))}}}, 0.005);
        ASSERT_EQ(found.size(), 1U);
        EXPECT_NEAR(length(found[0].ring), 100, 0.02);
        // Through a square, its two sides are separate pieces.
        const Affine turn = Affine::turn(heading(degrees));
        const std::vector<Border> through =
            overlay({{{transformed(hair[0], turn)}}, {{transformed(square({15, -10}), turn)}}}, 0.005);
        double all = 0;
        for (const Border& border : through)
            all += length(border.ring);
        EXPECT_NEAR(all, 80 + 2 * 30, 0.05) << degrees;
    }
    const std::vector<Border> left = overlay(
        {{{outline({{0, 0}, {50, 9}})}}, {{outline({{-1, 0.003}, {51, 10}})}, FillRule::NonZero, 1}}, 0.005);
    ASSERT_EQ(left.size(), 1U);
    EXPECT_EQ(left[0].shade, 1U);
    for (const auto& [gap, pieces] : {std::pair{0.004, 1U}, {0.006, 2U}})
        EXPECT_EQ(overlay({{{square({0, 0}), square({20 + gap, 5})}}}, 0.005).size(), pieces);
}

TEST(Overlay, RoundedCornersChangeNoBorder) {
    Random random(7);
    const auto lengths = [](const std::vector<Coat>& coats) {
        std::array<double, 3> sums{};
        for (const Border& border : overlay(coats, 0.005))
            sums.at(border.shade) += length(border.ring);
        return sums;
    };
    for (size_t round = 0; round < 500; ++round) {
        std::vector<Coat> coats(2 + random.below(round % 50 == 0 ? 80 : 8));
        for (Coat& coat : coats)
            coat = {{outline(bounds(scrawl(random, 6, 10)))}, FillRule::NonZero, random.below(3)};
        std::erase_if(coats, [](const Coat& coat) { return signed_area(coat.rings[0]) == 0; });
        const std::array exact = lengths(coats);
        const Affine turn = Affine::turn(heading(round % 4 == 0 ? 45 : random.between(0, 360)));
        for (Coat& coat : coats) {
            coat.rings[0].pop_back();
            for (Point& point : coat.rings[0])
                point = turn(point) + random.in({{-7e-4, -7e-4}, {7e-4, 7e-4}});
        }
        const std::array rounded = lengths(coats);
        for (size_t shade = 0; shade < exact.size(); ++shade)
            ASSERT_NEAR(rounded.at(shade), exact.at(shade), 1) << round;
    }
}

TEST(Overlay, ADeepPileHasTheAreasThatClipperFinds) {
    Random random(2);
    std::vector<Coat> coats;
    std::array<Paths, 3> expected;
    for (int i = 0; i < 400; ++i) {
        const Point centre = random.in({{40, 40}, {60, 60}});
        const Paths ring{polygon(centre, random.between(5, 40), 9, i)};
        coats.push_back({ring, FillRule::NonZero, random.below(3)});
        for (Paths& area : expected)
            area = difference(area, ring);
        expected.at(coats.back().shade).push_back(ring[0]);
    }
    for (const auto& [shade, area] : areas_of(coats)) {
        const Paths other = intersection(expected.at(shade), expected.at(shade));
        EXPECT_NEAR(size_of(area), size_of(other), 0.05);
        EXPECT_NEAR(size_of(intersection(area, other)), size_of(other), 0.05);
    }
    expect_as_painted(coats, {{0, 0}, {100, 100}}, random);
}

TEST(Overlay, TilesOfOneShadeLeaveNoSeams) {
    Random random(3);
    for (int round = 0; round < 100; ++round) {
        // Bricks of any length, in rows along a slant that the grid holds exactly.
        const Affine slant = round % 2 == 0 ? Affine() : Affine{3, 4, -4, 3, 0, 0};
        std::vector<Coat> coats;
        for (int y = 0; y < 6; ++y) {
            for (int x = 0; x < 8;) {
                const int end = std::min(8, x + 1 + static_cast<int>(random.below(3)));
                const Path brick = transformed(outline({{1.0 * x, 1.0 * y}, {1.0 * end, y + 1.0}}), slant);
                coats.insert(coats.begin() + static_cast<ptrdiff_t>(random.below(coats.size() + 1)), Coat{{brick}});
                x = end;
            }
        }
        const std::vector<Border> borders = overlay(coats);
        ASSERT_EQ(borders.size(), 1U) << round;
        EXPECT_EQ(borders[0].ring.size(), 5U);
        EXPECT_NEAR(signed_area(borders[0].ring), 48 * slant.determinant(), 1e-9);
    }
}

TEST(Overlay, SquaresThatMeetAtACornerStayApart) {
    std::vector<Coat> board;
    for (int y = 0; y < 8; ++y)
        for (int x = 0; x < 8; ++x)
            board.push_back({{square({20.0 * x, 20.0 * y})}, FillRule::NonZero, static_cast<size_t>((x + y) % 2)});
    const std::vector<Border> borders = overlay(board);
    ASSERT_EQ(borders.size(), 64U);
    for (const Border& border : borders)
        EXPECT_NEAR(signed_area(border.ring), 400, 1e-9);
}

TEST(Overlay, OffsetsAreThoseThatClipperMakes) {
    Random random(4);
    for (int round = 0; round < 200; ++round) {
        Path jagged;
        for (const Point corner : polygon({0, 0}, 1, 5 + round % 40))
            jagged.push_back(corner * random.between(3, 20));
        const Paths area = filled({jagged}, FillRule::NonZero);
        const double by = random.between(-2, 2);
        ClipperLib::ClipperOffset witness(3);
        for (const Path& ring : area) {
            ClipperLib::Path whole;
            for (const Point point : ring)
                whole.emplace_back(std::llround(point.x * 1e4), std::llround(point.y * 1e4));
            witness.AddPath(whole, ClipperLib::jtMiter,
                            round % 2 == 0 ? ClipperLib::etClosedPolygon : ClipperLib::etOpenSquare);
        }
        ClipperLib::Paths rings;
        witness.Execute(rings, (round % 2 == 0 ? by : std::abs(by)) * 1e4);
        double expected = 0;
        for (const ClipperLib::Path& ring : rings)
            expected += ClipperLib::Area(ring) / 1e8;
        EXPECT_NEAR(size_of(round % 2 == 0 ? offset(area, by) : thickened(area, std::abs(by))), expected, 0.02)
            << round;
    }
}

TEST(Overlay, ManyLettersAreWeldedAsTheyArePainted) {
    // Enough edges for two threads.
    Random random(5);
    std::vector<Coat> coats;
    for (int i = 0; i < 400; ++i) {
        const Point centre = random.in({{0, 0}, {150, 150}});
        coats.push_back({{polygon(centre, 7, 100), polygon(centre, 4, 60)}, FillRule::EvenOdd, random.below(3)});
    }
    expect_as_painted(coats, {{0, 0}, {150, 150}}, random);
}

TEST(Overlay, ACrossingHalfwayBetweenStepsIsRoundedAlikeFromEveryEnd) {
    for (const double size : {1.0, 333333333333.0}) {
        const exact::Corner a{{0, 0}, 0};
        const exact::Corner b{{size, size}, 1};
        const exact::Corner c{{0, size}, 2};
        const exact::Corner d{{size, 0}, 3};
        for (const Point found :
             {crossing(a, b, c, d), crossing(b, a, c, d), crossing(c, d, a, b), crossing(d, c, b, a)})
            EXPECT_EQ(found, (Point{(size + 1) / 2, (size + 1) / 2}));
    }
}

} // namespace burin::test
