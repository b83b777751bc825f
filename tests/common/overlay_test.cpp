#include "common/geometry/overlay/exact.h"
#include "common/geometry/overlay/overlay.h"
#include "common/geometry/polygons.h"
#include "tests/support/drawings.h"

#include <clipper.hpp>
#include <gtest/gtest.h>

#include <map>
#include <set>

namespace burin::test {
namespace {

namespace cl = ClipperLib;

cl::Paths for_clipper(const Paths& paths) {
    cl::Paths result;
    for (const Path& path : paths) {
        cl::Path& ring = result.emplace_back();
        for (const Point point : path)
            ring.emplace_back(std::llround(point.x * 1e4), std::llround(point.y * 1e4));
    }
    return result;
}

cl::Paths clipped(cl::ClipType operation, const cl::Paths& subject, const cl::Paths& other) {
    cl::Clipper clipper;
    clipper.AddPaths(subject, cl::ptSubject, true);
    clipper.AddPaths(other, cl::ptClip, true);
    cl::Paths result;
    clipper.Execute(operation, result, cl::pftNonZero, cl::pftNonZero);
    return result;
}

/// The area that only one of them covers, in mm².
double disagreement(const Paths& ours, const cl::Paths& theirs) {
    double sum = 0;
    for (const cl::Path& ring : clipped(cl::ctXor, for_clipper(ours), theirs))
        sum += cl::Area(ring) / 1e8;
    return sum;
}

Path jagged(Random& random, int corners) {
    Path ring;
    for (const Point corner : polygon({0, 0}, 1, corners))
        ring.push_back(corner * random.between(3, 20));
    return ring;
}

std::map<size_t, Paths> areas_of(const std::vector<Subject>& subjects) {
    std::map<size_t, Paths> areas;
    for (const Border& border : overlay(subjects))
        areas[border.label].push_back(border.ring);
    return areas;
}

/// Looks at single points, which needs no crossings.
void expect_as_painted(const std::vector<Subject>& subjects, const Box& sheet, Random& random) {
    constexpr double near_an_edge = 1e-3;
    std::vector<Region> painted;
    painted.reserve(subjects.size());
    for (const Subject& subject : subjects)
        painted.emplace_back(subject.rings, subject.rule);
    std::map<size_t, Region> found;
    for (const auto& [label, area] : areas_of(subjects))
        found.try_emplace(label, area, FillRule::NonZero);
    for (int probe = 0; probe < 150; ++probe) {
        const Point point = random.in(sheet);
        std::set<size_t> top;
        bool clear = true;
        for (size_t i = 0; i < subjects.size(); ++i) {
            const Region::Side side = painted[i].locate(point, near_an_edge);
            clear = clear && side != Region::Side::Edge;
            if (side == Region::Side::Inside)
                top = {subjects[i].label};
        }
        std::set<size_t> shown;
        for (const auto& [label, region] : found)
            if (region.locate(point, 0) == Region::Side::Inside)
                shown.insert(label);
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

TEST(Overlay, ShowsWhatIsPaintedLastHoweverEdgesMeet) {
    Random random(1);
    for (size_t round = 0; round < 600; ++round) {
        SCOPED_TRACE(round);
        const size_t places = 2 + round % 6;
        const double pitch = std::array{1.0, 7.77, 2e5}.at(random.below(3));
        std::vector<Subject> subjects(1 + random.below(round % 25 == 0 ? 60 : 6));
        for (Subject& subject : subjects) {
            subject = {{scrawl(random, places, pitch)},
                       random.below(2) == 0 ? FillRule::NonZero : FillRule::EvenOdd,
                       random.below(3)};
            if (random.below(3) == 0)
                subject.rings.push_back(scrawl(random, places, pitch));
        }
        const double side = pitch * static_cast<double>(places);
        expect_as_painted(subjects, {{-pitch, -pitch}, {side, side}}, random);
    }
}

TEST(Overlay, EveryBorderHasItsShadeOnOneSideOnly) {
    Random random(6);
    for (size_t round = 0; round < 800; ++round) {
        std::vector<Subject> subjects(1 + random.below(4));
        for (Subject& subject : subjects)
            subject = {{scrawl(random, 5, 10), scrawl(random, 5, 10)}, FillRule::EvenOdd, random.below(2)};
        const auto label_at = [&](Point point) {
            std::optional<size_t> top;
            for (const Subject& subject : subjects)
                if (Region(subject.rings, subject.rule).locate(point, 0) == Region::Side::Inside)
                    top = subject.label;
            return top;
        };
        for (const auto& [ring, label, subject] : overlay(subjects)) {
            for (size_t i = 1; i < ring.size(); ++i) {
                const Point way = ring[i] - ring[i - 1];
                const Point on = between(ring[i - 1], ring[i], 0.4871);
                const Point right = unit({-way.y, way.x}) * 3e-4;
                ASSERT_TRUE(norm(way) < 1 || (label_at(on + right) == label && label_at(on - right) != label))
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
    EXPECT_EQ(left[0].label, 1U);
    for (const auto& [gap, pieces] : {std::pair{0.004, 1U}, {0.006, 2U}})
        EXPECT_EQ(overlay({{{square({0, 0}), square({20 + gap, 5})}}}, 0.005).size(), pieces);
}

TEST(Overlay, RoundedCornersChangeNoBorder) {
    Random random(7);
    const auto lengths = [](const std::vector<Subject>& subjects) {
        std::array<double, 3> sums{};
        for (const Border& border : overlay(subjects, 0.005))
            sums.at(border.label) += length(border.ring);
        return sums;
    };
    for (size_t round = 0; round < 500; ++round) {
        std::vector<Subject> subjects(2 + random.below(round % 50 == 0 ? 80 : 8));
        for (Subject& subject : subjects)
            subject = {{outline(bounds(scrawl(random, 6, 10)))}, FillRule::NonZero, random.below(3)};
        std::erase_if(subjects, [](const Subject& subject) { return signed_area(subject.rings[0]) == 0; });
        const std::array exact = lengths(subjects);
        const Affine turn = Affine::turn(heading(round % 4 == 0 ? 45 : random.between(0, 360)));
        for (Subject& subject : subjects) {
            subject.rings[0].pop_back();
            for (Point& point : subject.rings[0])
                point = turn(point) + random.in({{-7e-4, -7e-4}, {7e-4, 7e-4}});
        }
        const std::array rounded = lengths(subjects);
        for (size_t label = 0; label < exact.size(); ++label)
            ASSERT_NEAR(rounded.at(label), exact.at(label), 1) << round;
    }
}

TEST(Overlay, ADeepPileHasTheAreasThatClipperFinds) {
    Random random(2);
    std::vector<Subject> subjects;
    std::array<cl::Paths, 3> expected;
    for (int i = 0; i < 400; ++i) {
        const Point centre = random.in({{40, 40}, {60, 60}});
        const Paths ring{polygon(centre, random.between(5, 40), 9, i)};
        subjects.push_back({ring, FillRule::NonZero, random.below(3)});
        for (cl::Paths& area : expected)
            area = clipped(cl::ctDifference, area, for_clipper(ring));
        expected.at(subjects.back().label).push_back(for_clipper(ring)[0]);
    }
    for (const auto& [label, area] : areas_of(subjects))
        EXPECT_LT(disagreement(area, expected.at(label)), 0.1);
    expect_as_painted(subjects, {{0, 0}, {100, 100}}, random);
}

TEST(Overlay, TilesOfOneShadeLeaveNoSeams) {
    Random random(3);
    for (int round = 0; round < 100; ++round) {
        // Bricks of any length, in rows along a slant that the grid holds exactly.
        const Affine slant = round % 2 == 0 ? Affine() : Affine{3, 4, -4, 3, 0, 0};
        std::vector<Subject> subjects;
        for (int y = 0; y < 6; ++y) {
            for (int x = 0; x < 8;) {
                const int end = std::min(8, x + 1 + static_cast<int>(random.below(3)));
                const Path brick = transformed(outline({{1.0 * x, 1.0 * y}, {1.0 * end, y + 1.0}}), slant);
                subjects.insert(subjects.begin() + static_cast<ptrdiff_t>(random.below(subjects.size() + 1)),
                                Subject{{brick}});
                x = end;
            }
        }
        const std::vector<Border> borders = overlay(subjects);
        ASSERT_EQ(borders.size(), 1U) << round;
        EXPECT_EQ(borders[0].ring.size(), 5U);
        EXPECT_NEAR(signed_area(borders[0].ring), 48 * slant.determinant(), 1e-9);
    }
}

TEST(Overlay, SquaresThatMeetAtACornerStayApart) {
    std::vector<Subject> board;
    for (int y = 0; y < 8; ++y)
        for (int x = 0; x < 8; ++x)
            board.push_back({{square({20.0 * x, 20.0 * y})}, FillRule::NonZero, static_cast<size_t>((x + y) % 2)});
    const std::vector<Border> borders = overlay(board);
    ASSERT_EQ(borders.size(), 64U);
    for (const Border& border : borders)
        EXPECT_NEAR(signed_area(border.ring), 400, 1e-9);
}

TEST(Overlay, IntersectionsAndDifferencesAreThoseThatClipperMakes) {
    Random random(6);
    for (int round = 0; round < 100; ++round) {
        const Paths one = filled({jagged(random, 5 + round % 40), polygon({0, 0}, 2, 7)}, FillRule::EvenOdd);
        const Paths other = round % 10 == 0 ? one : filled({jagged(random, 9)}, FillRule::NonZero);
        for (const auto& [ours, operation] :
             {std::pair{intersection(one, other), cl::ctIntersection}, {difference(one, other), cl::ctDifference}})
            EXPECT_LT(disagreement(ours, clipped(operation, for_clipper(one), for_clipper(other))), 0.02) << round;
    }
}

TEST(Overlay, OffsetsAreThoseThatClipperMakes) {
    Random random(4);
    for (int round = 0; round < 100; ++round) {
        const Paths area = filled({jagged(random, 5 + round % 40)}, FillRule::NonZero);
        const double by = random.between(-2, 2);
        cl::ClipperOffset witness(3);
        witness.AddPaths(for_clipper(area), cl::jtMiter, cl::etClosedPolygon);
        cl::Paths rings;
        witness.Execute(rings, by * 1e4);
        EXPECT_LT(disagreement(offset(area, by), rings), 0.03) << round;
    }
}

TEST(Overlay, StrokesAreThoseThatClipperMakes) {
    Random random(7);
    const std::array<std::tuple<Join, Join, cl::JoinType, cl::EndType>, 3> pens{{
        {{}, {Join::Square}, cl::jtMiter, cl::etOpenSquare},
        {{}, {Join::Bevel}, cl::jtMiter, cl::etOpenButt},
        {{Join::Round, 1}, {Join::Round}, cl::jtRound, cl::etOpenRound},
    }};
    for (int round = 0; round < 120; ++round) {
        const auto& [join, cap, their_join, their_cap] = pens.at(round % 3);
        Path line = jagged(random, 5 + round % 20);
        line.back() = round % 2 == 0 ? line.front() : Point{25, 25};
        const double reach = random.between(0.1, 1);
        cl::ClipperOffset witness(3, 5);
        witness.AddPaths(for_clipper({line}), their_join, is_closed(line) ? cl::etClosedLine : their_cap);
        cl::Paths rings;
        witness.Execute(rings, reach * 1e4);
        EXPECT_LT(disagreement(thickened({line}, reach, join, cap), rings), join.shape == Join::Round ? 0.2 : 0.04)
            << round;
    }
}

TEST(Overlay, ManyLettersAreWeldedAsTheyArePainted) {
    // Enough edges for two threads.
    Random random(5);
    std::vector<Subject> subjects;
    for (int i = 0; i < 400; ++i) {
        const Point centre = random.in({{0, 0}, {150, 150}});
        subjects.push_back({{polygon(centre, 7, 100), polygon(centre, 4, 60)}, FillRule::EvenOdd, random.below(3)});
    }
    expect_as_painted(subjects, {{0, 0}, {150, 150}}, random);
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
