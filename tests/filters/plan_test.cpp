#include "filters/plan/order/travel_cost.h"
#include "tests/support/jobs.h"

#include <set>

namespace burin::test {
namespace {

Result cut(const Paths& paths, const std::string& options = "", const char* model = saur) {
    return run_job(model, pdf(hairlines(paths), {600, 300}), options);
}

Paths loose(const Path& path) {
    Paths segments;
    for (size_t i = 1; i < path.size(); ++i)
        segments.insert(i % 2 == 0 ? segments.begin() : segments.end(),
                        i % 3 == 0 ? Path{path[i], path[i - 1]} : Path{path[i - 1], path[i]});
    return segments;
}

/// How much had been cut when the tool last touched the paths.
double done_at(const Result& result, const Paths& paths, bool first = false) {
    double so_far = 0;
    double found = -1;
    for (const Path& path : result.paths())
        for (size_t i = 1; i < path.size(); ++i) {
            so_far += distance(path[i - 1], path[i]);
            if (distance_to(between(path[i - 1], path[i], 0.5), paths) < one_step && (!first || found < 0))
                found = so_far;
        }
    return found;
}

bool precedes(const Result& result, const Path& inner, const Path& outer) {
    return done_at(result, {inner}) > 0 && done_at(result, {inner}) < done_at(result, {outer}, true);
}

/// Shapes within shapes, each with the place in the list of the one that holds it.
void add_nest(Random& random, const Box& room, int parent, Paths& paths, std::vector<int>& parents) {
    const Box box = room.grown(-random.between(0.5, 2));
    if (box.width() < 3 || box.height() < 3 || random.below(6) == 0)
        return;
    paths.push_back(outline(box));
    parents.push_back(parent);
    const int self = static_cast<int>(paths.size()) - 1;
    const Point middle = between(box.min, box.max, random.between(0.3, 0.7));
    const bool wide = box.width() > box.height();
    add_nest(random, {box.min, wide ? Point{middle.x, box.max.y} : Point{box.max.x, middle.y}}, self, paths,
             parents);
    add_nest(random, {wide ? Point{middle.x, box.min.y} : Point{box.min.x, middle.y}, box.max}, self, paths,
             parents);
}

} // namespace

TEST(Overlaps, SharedLinesAreCutOnce) {
    Path reversed = square({30, 10});
    std::ranges::reverse(reversed);
    for (const char* model : families) {
        EXPECT_NEAR(cut({square({30, 10}), reversed}, "", model).summary.cut_mm, 80, 0.1);
        EXPECT_NEAR(cut({square({30, 10}), square({50, 10})}, "", model).summary.cut_mm, 140, 0.15);
        EXPECT_NEAR(cut({{{15, 15}, {20, 20}}, {{10, 10}, {40, 40}}}, "", model).summary.cut_mm, 30 * std::sqrt(2),
                    0.06);
        EXPECT_NEAR(cut({{{10, 10}, {30, 10}}, {{40, 10}, {20, 10}}}, "", model).summary.cut_mm, 30, 0.06);
    }
    EXPECT_NEAR(cut(Paths(20000, reversed)).summary.cut_mm, 80, 0.1);
    EXPECT_NEAR(cut({square({30, 10}), reversed}, "CutOnce=False").summary.cut_mm, 160, 0.1);
    EXPECT_NEAR(run_job(saur, pdf(square_lines() + hairlines({square({30, 10})}, "0 0 1"))).summary.cut_mm, 160,
                0.1)
        << "another pen";
    EXPECT_NEAR(cut({{{10, 10}, {30, 10}}, {{10, 10.1}, {30, 10.1}}}).summary.cut_mm, 40, 0.05)
        << "a slot one kerf wide";
}

TEST(Overlaps, EveryEdgeOfAGridIsCutExactlyOnce) {
    for (unsigned seed = 1; seed <= 20; ++seed) {
        Random random(seed);
        Paths paths;
        std::set<std::pair<int64_t, int64_t>> edges;
        const auto place = [&] {
            return Point{10.0 + 5.0 * static_cast<double>(random.below(12)),
                         10.0 + 5.0 * static_cast<double>(random.below(12))};
        };
        while (paths.size() < 15)
            if (const Box box = Box::around(place(), place()); box.width() > 0 && box.height() > 0)
                paths.push_back(outline(box));
        for (const Path& path : paths)
            for (int edge = 0; 5 * edge < length(path); ++edge) {
                const Point middle = stretch(path, 0, 5 * edge + 2.5).back();
                edges.emplace(std::llround(middle.x * 2), std::llround(middle.y * 2));
            }
        const Result result = cut(paths);
        EXPECT_NEAR(result.summary.cut_mm, 5.0 * static_cast<double>(edges.size()), 0.1) << seed;
        EXPECT_LE(furthest(paths, result.paths()), 0.011) << seed;
        EXPECT_LE(furthest(result.paths(), paths), 0.011) << seed;
    }
}

TEST(Joining, LooseSegmentsBecomeOneClosedPath) {
    const Result result = cut(loose(polygon({50, 50}, 20, 40)), "Kerf=1");
    ASSERT_EQ(result.cuts.size(), 1U);
    EXPECT_TRUE(is_closed(result.cuts[0].path));
    EXPECT_NEAR(result.cut_box().width(), 41, 0.02);
}

TEST(Order, HolesComeFirstInAnyPenAndAnyShapeOfOutline) {
    const Path hole = square({35, 15}, 5);
    const Path outer = square({30, 10});
    for (const char* model : families) {
        EXPECT_TRUE(precedes(cut({outer, hole}, "", model), hole, outer));
        EXPECT_TRUE(
            precedes(run_job(model, pdf(hairlines({outer}, "0 0 0") + hairlines({hole}, "0 0 1"))), hole, outer));
        EXPECT_TRUE(precedes(run_job(model, pdf(hairlines(loose(outer)) + hairlines({hole}))), hole, outer));
    }
    // Two parts that share an edge, and one that only four crossing lines enclose.
    const Path other_hole = square({60, 20}, 5);
    const Result shared = cut({outer, square({50, 10}), hole, other_hole});
    EXPECT_TRUE(precedes(shared, hole, outer));
    EXPECT_TRUE(precedes(shared, other_hole, square({50, 10})));
    EXPECT_TRUE(
        precedes(cut({{{0, 10}, {60, 10}}, {{0, 30}, {60, 30}}, {{30, 0}, {30, 40}}, {{50, 0}, {50, 40}}, hole}),
                 hole, {{0, 10}, {60, 10}}));
}

TEST(Order, OtherwisePensRunInOrderOrAsAsked) {
    const auto pens = [](const std::string& drawing, const char* options) {
        std::vector<Pen> order;
        for (const Trace& each : run_job(uls, pdf(drawing), options).cuts)
            order.push_back(each.tool.pen);
        return order;
    };
    const std::string apart =
        hairlines({square({0, 0})}, "0 0 1") + hairlines({square({30, 0})}) + hairlines({square({60, 0})}, "0 0 0");
    EXPECT_THAT(pens(apart, ""), ElementsAre(Pen::Black, Pen::Red, Pen::Blue));
    EXPECT_THAT(pens(apart, "CutOrder=Drawing"), ElementsAre(Pen::Blue, Pen::Red, Pen::Black));
    EXPECT_THAT(
        pens(hairlines({square({5, 5}, 5)}, "0 0 1") + hairlines({square({0, 0})}, "0 0 0"), "CutOrder=Pens"),
        ElementsAre(Pen::Black, Pen::Blue));
}

TEST(Order, InnerPrecedesOuterAtAnyDepthAndTravelNeverGrows) {
    for (unsigned seed = 1; seed <= 15; ++seed) {
        Random random(seed);
        Paths paths;
        std::vector<int> parents;
        while (paths.empty())
            for (const double left : {0, 200})
                add_nest(random, {{left, 0}, {left + 100, 60}}, -1, paths, parents);
        std::string drawing;
        for (const Path& path : paths)
            drawing += hairlines({path}, std::array{"1 0 0", "0 0 1", "0 0 0"}.at(random.below(3)));
        const Result result = run_job(saur, pdf(drawing, {600, 300}));
        EXPECT_EQ(result.cuts.size(), paths.size());
        for (size_t i = 0; i < paths.size(); ++i)
            EXPECT_TRUE(parents[i] < 0 || precedes(result, paths[i], paths[parents[i]])) << seed;
        // Backwards, the list has everything before its holder, so it obeys the same rules.
        std::ranges::reverse(paths);
        EXPECT_LE(cut(paths).summary.travel_mm, cut(paths, "CutOrder=Drawing").summary.travel_mm + 0.01) << seed;
    }
}

TEST(Order, TravelIsCloseToTheLeastPossible) {
    // 799 steps of 14.5 mm from part to part, and a detour of under 2 mm for each part's three holes.
    EXPECT_LE(cut(sheet_of_parts(800, 5), "", uls).summary.travel_mm, 799 * 14.5 + 800 * 1.85);
    EXPECT_LE(cut(scattered_strokes(5000, 5), "", uls).summary.travel_mm, 17200);
    Paths comb;
    for (int tooth = 0; tooth < 50; ++tooth)
        comb.push_back({{10.0 + tooth * 37 % 50, 10}, {10.0 + tooth * 37 % 50, 100}});
    EXPECT_NEAR(cut(comb).summary.travel_mm, 49, 0.01);
}

TEST(Order, ALadderOfUnevenRungsIsOneZigzag) {
    for (unsigned seed = 1; seed <= 5; ++seed) {
        Random random(seed);
        Paths rungs;
        for (int rung = 0; rung < 90; ++rung) {
            const double y = 10 + 0.4 * rung + random.between(0, 0.1);
            rungs.insert(rungs.begin() + static_cast<ptrdiff_t>(random.below(rungs.size() + 1)),
                         {{10, y}, {18, y}});
        }
        EXPECT_NEAR(cut(rungs).summary.travel_mm, bounds(rungs).height(), 0.1) << seed;
    }
}

TEST(Order, FewerLongMovesAreChosenWhereTheyAreQuicker) {
    // A Lasersaur needs 35 mm to reach its speed and stop again, so each of these moves takes time by its root.
    const TravelCost travel(133, 500);
    EXPECT_LT(travel.of(19) + travel.of(1), 2 * travel.of(10));
    EXPECT_NEAR(travel.of(200) - travel.of(100), 100, 1e-9);
    for (unsigned seed = 1; seed <= 10; ++seed) {
        Random random(seed);
        Paths lines;
        for (int i = 0; i < 5; ++i)
            lines.push_back({random.in({{0, 0}, {40, 40}}), random.in({{0, 0}, {40, 40}})});
        const auto cost = [&](const Paths& route, unsigned turned) {
            double sum = 0;
            Point head;
            for (size_t i = 0; i < route.size(); ++i) {
                const bool back = (turned >> i & 1U) != 0;
                sum += travel(head, back ? route[i].back() : route[i].front());
                head = back ? route[i].front() : route[i].back();
            }
            return sum;
        };
        const double found = cost(cut(lines, "Position=Page").paths(), 0);
        const auto by_start = [](const Path& a, const Path& b) { return a[0].x < b[0].x; };
        std::ranges::sort(lines, by_start);
        do {
            for (unsigned turned = 0; turned < 32; ++turned)
                ASSERT_LE(found, cost(lines, turned) + 0.3) << seed;
        } while (std::ranges::next_permutation(lines, by_start).found);
    }
}

TEST(Order, AStraightRunEntersEachShapeWhereItTouches) {
    // Diamonds hang from one line by a corner, and are drawn from the opposite one.
    Paths diamonds;
    for (int i = 0; i < 20; ++i) {
        const double x = 10.0 + 20 * (i * 7 % 20);
        diamonds.push_back({{x, 2.0 + 2 * i}, {x - 1, 1.0 + i}, {x, 0}, {x + 1, 1.0 + i}, {x, 2.0 + 2 * i}});
    }
    const Paths route = cut(diamonds, "Position=Page").paths();
    ASSERT_EQ(route.size(), diamonds.size());
    // The head need not pass the first or the last, so those may be entered at a side.
    for (size_t i = 1; i + 1 < route.size(); ++i)
        EXPECT_LT(distance(route[i][0], {10.0 + 20.0 * static_cast<double>(i), 0}), 0.05) << i;
}

TEST(Order, PartsThatOnlyTouchAreFinishedOneByOneWithTheirHolesFirst) {
    Paths paths{{{10, 10}, {5, 5}}};
    for (int i = 0; i < 6; ++i) {
        paths.push_back(square({10.0 + 40 * i, 10.0 + 40 * i}, 40));
        paths.push_back(square({28.0 + 40 * i, 28.0 + 40 * i}, 4));
    }
    const Result result = cut(paths);
    for (size_t part = 1; part < paths.size(); part += 2)
        EXPECT_TRUE(precedes(result, paths[part + 1], paths[part])) << part;
    // Once along the diagonal, and not there and back.
    EXPECT_LE(result.summary.travel_mm, 240 * std::sqrt(2));
}

TEST(Order, NoCutBeginsInABlockOfTilesThatIsFree) {
    constexpr int tiles = 24;
    for (unsigned seed = 1; seed <= 6; ++seed) {
        Random random(seed);
        Paths paths;
        for (int i = 0; i <= tiles; ++i) {
            paths.push_back({{10, 10.0 + 10 * i}, {10 + 10 * tiles, 10.0 + 10 * i}});
            paths.push_back({{10.0 + 10 * i, 10}, {10.0 + 10 * i, 10 + 10 * tiles}});
            paths.push_back(square(
                Point{1.0 * static_cast<double>(random.below(tiles)), 1.0 * (i % tiles)} * 10 + Point{14, 14}, 2));
        }
        // The block that is free lies between the outermost of the long cuts so far.
        Box across;
        Box down;
        for (const Path& path : cut(paths, "Position=Page").paths()) {
            const Box free = across.common(down).grown(-1);
            for (size_t i = 1; i < path.size(); ++i) {
                const Box line = Box::around(path[i - 1], path[i]);
                EXPECT_TRUE(free.empty() || !free.meets(line)) << seed;
                if (distance(line.min, line.max) > 200)
                    (line.width() > line.height() ? across : down).add(line);
            }
        }
    }
}

TEST(Order, ACutThroughAPieceThatIsFreeIsNamed) {
    Paths paths{square({10, 10}), square({30, 10})};
    EXPECT_EQ(cut(paths).codes(Level::Warning), "");
    // Whichever of two crossing outlines is cut second runs through the first's piece.
    paths.insert(paths.end(), {polygon({100, 50}, 20, 40), polygon({120, 50}, 20, 40)});
    EXPECT_EQ(cut(paths).codes(Level::Warning), "loose-piece");
    EXPECT_EQ(cut(paths, "Tabs=2").codes(Level::Warning), "");
}

TEST(Order, AnOutlineInManyPiecesWaitsForAllItsHoles) {
    const Path ring = polygon({100, 75}, 70, 400);
    std::string drawing;
    for (size_t i = 1; i < ring.size(); ++i)
        drawing += hairlines({{ring[i - 1], ring[i]}}, i % 2 == 0 ? "1 0 0" : "0 0 1");
    for (int row = 0; row < 52; ++row)
        for (int column = 0; column < 52; ++column)
            drawing += hairlines({square({55 + 1.7 * column, 30 + 1.7 * row}, 0.8)}, row == 20 ? "0 0 1" : "1 0 0");
    // H and h are red and blue holes, and O and o the outline.
    const auto turns = [&](const std::string& options) {
        std::string letters;
        const Result result = run_job(ruida900, pdf(drawing), "Position=Page " + options);
        EXPECT_NEAR(result.summary.cut_mm, length(ring) + 52 * 52 * 3.2, 1);
        for (const Trace& trace : result.cuts) {
            const bool is_hole = distance(trace.path[0], {100, 75}) < 69;
            const char letter = trace.tool.pen == Pen::Red ? (is_hole ? 'H' : 'O') : (is_hole ? 'h' : 'o');
            if (!letters.ends_with(letter))
                letters += letter;
        }
        return letters;
    };
    EXPECT_THAT(turns(""), testing::AnyOf("HhoO", "HhOo"));
    EXPECT_EQ(turns("CutOrder=Pens"), "HOho");
}

TEST(Order, DenseLinesAreNamedAndWhatLiesAmongThemIsCutFirst) {
    Paths paths{square({100.2, 100.2}, 0.1)};
    for (int i = 0; i < 500; ++i) {
        paths.push_back({{5, 10 + 0.5 * i}, {270, 10 + 0.5 * i}});
        paths.push_back({{10 + 0.5 * i, 5}, {10 + 0.5 * i, 270}});
    }
    const Result result = cut(paths);
    EXPECT_EQ(result.codes(Level::Warning), "thicket");
    EXPECT_LT(length(result.cuts.at(0).path), 1);
    EXPECT_EQ(cut(paths, "RedScore=True").codes(Level::Warning), "");
}

TEST(Order, ManySmallShapesWithPassesAreAllCut) {
    Paths paths;
    for (int column = 0; column < 200; ++column)
        for (int row = 0; row < 100; ++row)
            paths.push_back(square({1 + 2.5 * column, 1 + 2.5 * row}, 1));
    EXPECT_NEAR(cut(paths, "RedPasses=3").summary.cut_mm, 20000 * 4 * 3, 1);
}

TEST(Kerf, OutlinesGrowAndHolesShrinkByDepth) {
    const Result result =
        cut({square({10, 10}, 60), square({20, 20}, 40), square({30, 30}, 20), {{100, 10}, {100, 20}}}, "Kerf=0.4");
    std::vector<int64_t> sides;
    sides.reserve(result.cuts.size());
    for (const Trace& each : result.cuts)
        sides.push_back(std::llround(bounds(each.path).height() * 10));
    EXPECT_THAT(sides, testing::UnorderedElementsAre(604, 396, 204, 100));
}

TEST(Kerf, AFeatureThatVanishesIsReported) {
    const Result result = cut({square({10, 10}), square({15, 15}, 0.3)}, "Kerf=0.4");
    EXPECT_EQ(result.cuts.size(), 1U);
    EXPECT_THAT(result.warnings, testing::ContainsRegex("[Kk]erf"));
}

TEST(Tabs, LeaveGapsInOutlinesOnlyAndInTheSamePlaceOnEveryPass) {
    const Result once = cut({square({10, 10}), square({15, 15}, 5)}, "Tabs=4 TabWidth=1");
    EXPECT_NEAR(once.summary.cut_mm, 80 - 4 + 20, 0.05);
    EXPECT_LE(furthest(cut({square({10, 10}), square({15, 15}, 5)}, "Tabs=4 TabWidth=1 RedPasses=2").paths(),
                       once.paths()),
              0.01);
}

TEST(Passes, AreMadePathByPath) {
    const Result result = cut({square({10, 10}), square({110, 10})}, "RedPasses=3");
    ASSERT_EQ(result.cuts.size(), 2U);
    EXPECT_NEAR(length(result.cuts[0].path), 240, 0.01);
}

} // namespace burin::test
