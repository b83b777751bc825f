#include "tests/support/jobs.h"
#include "tests/support/material.h"

#include <numbers>

namespace burin::test {
namespace {

constexpr const char* scoring_blue = "0 0 1";

/// Lines in loose form, with what their author means by them.
struct Sketch {
    Paths cuts;
    Paths scores;
    struct Meant {
        Point on; ///< A point of its material.
        Box box;
        double area;
    };
    std::vector<Meant> parts;

    std::string document() const { return pdf(hairlines(cuts) + hairlines(scores, scoring_blue)); }
};

/// Closed, with a gap, as sides of which one is doubled, or as sides that overshoot.
void draw_loosely(const Path& ring, size_t how, Paths& lines) {
    if (how < 2) {
        lines.push_back(ring);
        lines.back()[0] = ring[0] + unit(ring[1] - ring[0]) * (how == 1 ? 0.05 : 0);
        return;
    }
    for (size_t i = 1; i < ring.size(); ++i) {
        const Point beyond = unit(ring[i] - ring[i - 1]) * (how == 3 ? 1 : 0);
        lines.push_back({ring[i - 1] - beyond, ring[i] + beyond});
    }
    if (how == 2)
        lines.push_back({ring[0], ring[1]});
}

Sketch random_sketch(Random& random, bool may_share_edges) {
    Sketch sketch;
    for (const double x : {16, 46}) {
        for (const double y : {16, 46}) {
            const Point centre{x, y};
            const double radius = random.between(11, 13);
            const int sides = 4 + static_cast<int>(random.below(4));
            const Path ring = polygon(centre, radius, sides, random.between(0, 6));
            draw_loosely(ring, random.below(4), sketch.cuts);
            Sketch::Meant part{centre + Point{0, 6.9}, bounds(ring), std::abs(signed_area(ring))};
            const size_t inside = random.below(may_share_edges ? 4 : 3);
            if (inside == 1 || inside == 2) {
                const Path hole = polygon(centre, 6, 6, random.between(0, 6));
                draw_loosely(hole, random.below(3), sketch.cuts);
                part.area -= std::abs(signed_area(hole));
            }
            if (inside == 2) {
                sketch.cuts.push_back(square(centre - Point{2, 2}, 4));
                sketch.parts.push_back({centre, bounds(sketch.cuts.back()), 16});
            }
            if (inside == 3) {
                sketch.cuts.push_back({ring[0], ring[2]});
                part.on = between(ring[1], between(ring[0], ring[2], 0.5), 0.5);
                sketch.parts.push_back({between(ring[3], between(ring[0], ring[2], 0.5), 0.5), {}, 0});
            }
            sketch.parts.push_back(part);
            if (random.below(2) == 0)
                sketch.scores.push_back(polygon(centre, 7.3, 12));
            if (random.below(2) == 0)
                sketch.scores.push_back({centre - Point{14, 1}, centre + Point{14, 1}});
        }
    }
    for (size_t i = sketch.cuts.size(); i > 1; --i)
        std::swap(sketch.cuts[i - 1], sketch.cuts[random.below(i)]);
    return sketch;
}

constexpr Point sketch_size{62, 62};
constexpr const char* with_scores = "RedPower=40 BluePower=10 BlueScore=True ";

bool goes_through(const Trace& trace) {
    return trace.tool.pen == Pen::Red;
}

Material left_by(const Result& result, double beam, Point size = sketch_size, double cell = 0.1) {
    Material material(size, cell);
    for (const Trace& trace : result.cuts)
        if (goes_through(trace))
            material.cut(trace.path, beam);
    return material;
}

/// A point of the trace that is on a piece which has dropped already.
bool marks_a_loose_piece(const Path& path, Material& material) {
    for (size_t i = 1; i < path.size(); ++i)
        for (int step = 0; step <= 20; ++step)
            if (const size_t piece = material.piece_at(between(path[i - 1], path[i], step / 20.0)).value_or(0);
                piece != 0 && material.pieces()[piece].area > 1)
                return true;
    return false;
}

Result cut_with(const Paths& cuts, const Paths& scores, const std::string& options) {
    return run_job(uls, Sketch{cuts, scores}.document(), options);
}

Path gapped_square() {
    return {{10.05, 10}, {50, 10}, {50, 50}, {10, 50}, {10, 10}};
}

} // namespace

TEST(Parts, EachHasItsDrawnSize) {
    for (unsigned seed = 1; seed <= 25; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Sketch sketch = random_sketch(random, false);
        const Result result = run_job(uls, sketch.document(), std::string(with_scores) + "Kerf=0.6");
        EXPECT_EQ(result.doubts(), "");
        Material material = left_by(result, 0.6);
        for (const Sketch::Meant& part : sketch.parts) {
            const Material::Piece piece = material.pieces()[material.piece_at(part.on).value_or(0)];
            EXPECT_TRUE(near(piece.box, part.box, 0.16));
            EXPECT_NEAR(piece.area, part.area, 3);
        }
        EXPECT_NEAR(result.cut_by_pen()[Pen::Blue], length(sketch.scores), 0.5);
    }
}

TEST(Parts, NothingIsMarkedOnOneThatIsFree) {
    for (unsigned seed = 1; seed <= 25; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Sketch sketch = random_sketch(random, true);
        const Result result =
            run_job(uls, sketch.document(), std::string(with_scores) + (seed % 2 == 0 ? "Kerf=0.3" : ""));
        Material material(sketch_size, 0.2);
        for (const Trace& trace : result.cuts) {
            EXPECT_FALSE(marks_a_loose_piece(trace.path, material)) << trace.path[0].x << " " << trace.path[0].y;
            if (goes_through(trace))
                material.cut(trace.path, 0.3);
        }
        for (const Sketch::Meant& part : sketch.parts)
            EXPECT_NE(material.piece_at(part.on).value_or(0), 0U);
    }
}

TEST(Parts, WithTabsEachIsStillJoinedToTheSheet) {
    for (unsigned seed = 1; seed <= 25; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Sketch sketch = random_sketch(random, true);
        Material material =
            left_by(run_job(uls, sketch.document(),
                            fmt::format("{}Kerf=0.4 TabWidth=0.3 Tabs={}", with_scores, seed % 3 + 1)),
                    0.4);
        for (const Sketch::Meant& part : sketch.parts)
            EXPECT_EQ(material.piece_at(part.on), 0U) << part.on.x << " " << part.on.y;
    }
}

TEST(Parts, InAGridAreAllHeldAndNoTabIsOnACorner) {
    Paths grid;
    for (const double x : {10, 25, 40})
        for (const double y : {10, 25, 40})
            grid.push_back(square({x, y}, 15));
    const Result result = cut_with(grid, {}, "Tabs=2 TabWidth=1");
    Material material = left_by(result, 0.2);
    for (const Path& cell : grid) {
        EXPECT_EQ(material.piece_at(bounds(cell).centre()), 0U);
        for (const Point corner : cell)
            for (const Point way : {Point{1.5, 0}, Point{-1.5, 0}, Point{0, 1.5}, Point{0, -1.5}})
                EXPECT_LT(distance_to(corner + way, result.paths()), distance_to(corner + way, grid) + one_step);
    }
}

TEST(Parts, ATabLeavesItsWidthOfMaterialWhateverTheKerf) {
    const Result result = cut_with({square({10, 10})}, {}, "Kerf=0.3 Tabs=2 TabWidth=0.25");
    ASSERT_GE(result.cuts.size(), 2U);
    EXPECT_NEAR(result.summary.cut_mm, 4 * 20.3 - 2 * (0.25 + 0.3), 0.1);
}

TEST(Parts, AScoreFreesNothingAndIsLeftAsDrawn) {
    const Paths cuts{square({10, 10}, 40), square({25, 25}, 10)};
    const Paths scores{square({14, 14}, 32), square({20, 20}, 0.2)};
    const PerPen<double> cut = cut_with(cuts, scores, "Kerf=0.2 Tabs=2 TabWidth=1 BlueScore=True").cut_by_pen();
    EXPECT_NEAR(cut[Pen::Red], 4 * 40.2 - 2 * 1.2 + 4 * 9.8, 0.2);
    EXPECT_NEAR(cut[Pen::Blue], 4 * 32 + 0.8, 0.2);
}

TEST(Parts, WhatRunsOverTheEdgeGoesFirst) {
    const Paths outline{square({10, 10}, 40)};
    EXPECT_EQ(cut_with(outline, {{{9.9, 30}, {50.1, 30}}}, "").cuts.at(0).tool.pen, Pen::Blue);
    EXPECT_EQ(cut_with(outline, {polygon({45, 30}, 10, 24)}, "BlueScore=True").cuts.at(0).tool.pen, Pen::Blue);
}

TEST(Parts, AGapNarrowerThanTheBeamHoldsNothing) {
    const Paths cuts{gapped_square(), square({25, 25}, 10)};
    EXPECT_TRUE(near(bounds(cut_with(cuts, {}, "").cuts.at(0).path), bounds(cuts[1])));
    EXPECT_NEAR(cut_with(cuts, {}, "Kerf=0.2").summary.cut_mm, 4 * 40.2 + 4 * 9.8, 0.2);
    for (const Trace& trace : run_job(expert, pdf(hairlines({gapped_square()})), "WeedLines=10").cuts)
        EXPECT_GT(distance_to({30, 30}, {trace.path}), 19.9);
}

TEST(Parts, ThatShareAnEdgeOrNearlyAreDoubtedAndKeepTheirHoles) {
    const Result merged = cut_with(
        {square({10, 10}), {{30, 10}, {50, 10}, {50, 30}, {30, 30}}, square({17, 17}, 6), square({37, 17}, 6)}, {},
        "Kerf=0.2");
    EXPECT_EQ(merged.doubts(), "kerf-shared-edge");
    Material material = left_by(merged, 0.2, sketch_size, 0.05);
    for (const Point hole : {Point{20, 20}, Point{40, 20}})
        EXPECT_NEAR(material.pieces()[material.piece_at(hole).value_or(0)].box.width(), 5.6, 0.08);
    EXPECT_EQ(cut_with({square({10, 10}), square({30.1, 10})}, {}, "Kerf=0.2").doubts(), "kerf-shared-edge");
    EXPECT_EQ(cut_with({square({10, 10}), square({30.3, 10})}, {}, "Kerf=0.2").doubts(), "");
}

TEST(Parts, ANegativeKerfKeepsTheSizeOfTheOpening) {
    const Result result = cut_with({square({10, 10}, 40), square({25, 25}, 10)}, {}, "Kerf=-0.4");
    EXPECT_TRUE(near(result.cut_box(), {{10.2, 10.2}, {49.8, 49.8}}));
    EXPECT_TRUE(near(bounds(result.cuts.at(0).path), {{24.8, 24.8}, {35.2, 35.2}}));
}

TEST(Parts, ALaserOvercutsClosedPathsOnly) {
    for (const char* model : lasers) {
        const Paths lines{square({10, 10}), {{40, 10}, {50, 10}}};
        const Result result = run_job(model, pdf(hairlines(lines)), "Overcut=2");
        EXPECT_NEAR(result.summary.cut_mm, 80 + 2 + 10, 0.2) << model;
        EXPECT_LT(furthest(result.paths(), lines), one_step) << model;
    }
}

TEST(Parts, OfFillsThatTouchAtCornersHaveTheirSizeAndSoHasTheHoleBetween) {
    const std::string drawing =
        pdf(path_operators({square({40, 20}), square({20, 40}), square({60, 40}), square({40, 60})}) + " f");
    for (const double kerf : {0.4, -0.4}) {
        const Paths cuts = run_job(saur, drawing, fmt::format("BlackMode=Cut Position=Page Kerf={}", kerf)).paths();
        EXPECT_NEAR(distance_to({50, 50}, cuts), 10 - kerf / 2, one_step) << kerf;
        EXPECT_NEAR(distance_to({50, 30}, cuts), 10 + kerf / 2, one_step) << kerf;
    }
}

TEST(Parts, ACurveOfVeryFinePointsIsOneClosedCut) {
    Random random(1);
    for (const int points : {2000, 6000, 12000}) {
        Path ring = polygon({50, 50}, 2, points);
        for (Point& point : ring)
            point = point + random.in({{-1e-3, -1e-3}, {1e-3, 1e-3}});
        ring.back() = ring.front();
        for (const std::string& drawing : {hairlines({ring}), "1 0 0 rg " + path_operators({ring}) + " f"}) {
            const Paths cuts = run_job(diode, pdf(drawing), "RedMode=Cut Position=Page").paths();
            ASSERT_EQ(cuts.size(), 1U) << points;
            EXPECT_TRUE(is_closed(cuts[0]));
            EXPECT_LE(furthest({ring}, cuts), one_step);
        }
    }
}

TEST(Parts, AShortSpurIsCutBothWaysAndALongOneOnce) {
    for (const auto& [spur, cut_mm] : {std::pair{0.2, 80.4}, {0.5, 80.5}}) {
        const Path ring{{10, 10}, {20, 10}, {20, 10 - spur}, {20, 10}, {30, 10}, {30, 30}, {10, 30}, {10, 10}};
        EXPECT_NEAR(run_job(diode, pdf(hairlines({ring})), "Position=Page").summary.cut_mm, cut_mm, 0.02);
    }
}

TEST(Parts, TheCuspsOfAFillLeaveNoCrumbsForTheKerfToGrow) {
    for (const int points : {300, 1000, 2000}) {
        Path astroid;
        for (const Point on : polygon({0, 0}, 1, points))
            astroid.push_back(Point{50, 50} + Point{on.x * on.x * on.x, on.y * on.y * on.y} * 10);
        const Result result =
            run_job(diode, pdf(path_operators({astroid}) + " f"), "BlackMode=Cut Position=Page Kerf=0.2");
        EXPECT_EQ(result.cuts.size(), 1U) << points;
        EXPECT_TRUE(near(result.cut_box(), Box{{40, 40}, {60, 60}}.grown(0.1), 0.1)) << points;
    }
}

TEST(Vinyl, EveryVisibleBorderIsCutOnce) {
    const std::string ground = "<path d='M10 10h40v40h-40z' fill='{}'/>{}";
    const auto cut_over = [&](const char* colour, const std::string& above, const std::string& options = "") {
        return run_job(expert, svg(fmt::format(fmt::runtime(ground), colour, above)), options).summary.cut_mm;
    };
    const double disc = 20 * std::numbers::pi;
    EXPECT_NEAR(cut_over("#8b4513", "<circle cx='30' cy='30' r='10' fill='#f5deb3'/>"), 160 + disc, 0.4);
    EXPECT_NEAR(cut_over("#f5f5f5", "<circle cx='30' cy='30' r='10'/>"), 160 + disc, 0.4);
    EXPECT_NEAR(cut_over("red", "<circle cx='30' cy='30' r='10' fill='blue'/>"), 160 + disc, 0.4);
    EXPECT_NEAR(cut_over("red", "<circle cx='30' cy='30' r='10' fill='blue'/>", "BlueMode=Skip"), 160 + disc, 0.4);
    EXPECT_NEAR(cut_over("red", "<path d='M40 20h20v20h-20z' fill='blue'/>"), 160 + 80 - 20, 0.4);
    EXPECT_NEAR(cut_over("black", "<path d='M5 30H55' stroke='white' stroke-width='4'/>"), 232, 0.4);
    EXPECT_NEAR(cut_over("black", "<g opacity='.99'><path d='M5 28h50v4h-50z' fill='white'/><path d='M0 0h1v1z' "
                                  "fill='white'/></g>"),
                232, 0.4);
    EXPECT_NEAR(cut_over("black", "<path d='M5 5h50v50h-50z' fill-opacity='.008'/>"), 160, 0.4);
}

TEST(Vinyl, ShapesThatAbutAlongASlantHaveNoSeam) {
    const auto cut_mm = [](const std::string& shapes, int degrees) {
        const std::string drawing =
            fmt::format("<g transform='translate(100 75) rotate({}) translate(-40 -30)'>{}</g>", degrees, shapes);
        return run_job(vinyl, svg(drawing), "BladeOffset=0 Overcut=0").summary.cut_mm;
    };
    std::string bricks;
    for (int row = 0; row < 6; ++row)
        for (int left = row % 2 * -10; left < 80; left += 20)
            bricks += fmt::format("<path d='M{} {}H{}v10H{}z'/>", std::max(0, left), 10 * row,
                                  std::min(80, left + 20), std::max(0, left));
    const std::string notched = "<path d='M0 0H80V60H0z'/><path d='M20 0H60V30H20z' fill='white'/>";
    // librsvg adds a place and a width as single floats.
    EXPECT_NEAR(run_job(vinyl,
                        svg("<rect x='19.9' y='9' width='3.3' height='30'/><rect x='23.2' y='9' width='3.3' "
                            "height='30'/><rect x='26.5' y='9' width='3.3' height='30'/>"),
                        "BladeOffset=0 Overcut=0")
                    .summary.cut_mm,
                79.8, 0.1);
    for (int degrees = 1; degrees < 180; degrees += 11) {
        EXPECT_NEAR(cut_mm(bricks, degrees), 280, 0.3) << degrees;
        EXPECT_NEAR(cut_mm(notched, degrees), 280 + 2 * 30, 0.3) << degrees;
    }
}

TEST(Vinyl, AStrokeInTheFillsOwnColourIsWeldedWithIt) {
    EXPECT_NEAR(run_job(expert, svg("<g stroke='black' stroke-width='.26'><path d='M10 10h20v20h-20z'/>"
                                    "<path d='M25 15h20v10h-20z'/></g>"))
                    .summary.cut_mm,
                110, 0.4);
}

TEST(Vinyl, LettersAreWeldedWhetherTheirStrokeIsOverOrUnderThem) {
    const auto word = [](const std::string& paint) {
        return run_job(vinyl,
                       svg("<text x='10' y='70' font-size='60' letter-spacing='-14' font-family='DejaVu Sans' " +
                           paint + ">Hold</text>"),
                       "BladeOffset=0 Overcut=0 Position=Page")
            .paths();
    };
    // A letter's fill comes from its font, and its stroke from a path, and the two differ a little.
    const Paths plain = word("");
    for (const std::string order : {"normal", "stroke"}) {
        const Paths fat =
            word("stroke='black' stroke-width='1.5' stroke-linejoin='round' paint-order='" + order + "'");
        EXPECT_TRUE(near(bounds(fat), bounds(plain).grown(0.75), 0.2)) << order;
        EXPECT_NEAR(furthest(fat, plain), 0.75, 0.2) << order;
    }
}

TEST(Vinyl, AWideStrokeIsPartOfAFillOfItsColourAndADoubtAroundAnother) {
    const auto job = [](const std::string& stroke) {
        return run_job(expert, svg("<path d='M10 10h20v20h-20z' fill='red' " + stroke + "/>"));
    };
    const Result fat = job("stroke='red' stroke-width='1.9'");
    EXPECT_TRUE(near(fat.cut_box(), {{9.05, 9.05}, {30.95, 30.95}}));
    EXPECT_NEAR(fat.summary.cut_mm, 4 * 21.9, 0.1);
    EXPECT_NEAR(job("fill-opacity='.9' stroke='red' stroke-width='1.9'").summary.cut_mm, 4 * 21.9, 0.1);
    const Result round = job("stroke='red' stroke-width='8' stroke-linejoin='round'");
    EXPECT_NEAR(round.summary.cut_mm, 80 + 8 * std::numbers::pi, 0.2);
    EXPECT_EQ(round.doubts(), "");
    EXPECT_EQ(job("stroke='black' stroke-width='8'").doubts(), "wide-line");
}

TEST(Vinyl, ANamedSpotColourIsCutBesideTheContour) {
    const auto spot = [](const char* name) {
        return fmt::format("/{0}[/Separation/{0}/DeviceRGB<</FunctionType 2/Domain[0 1]/C0[1 1 1]/C1[1 0 1]/N 1>>]",
                           name);
    };
    Pdf file{{"0 0 1 rg 20 20 9 9 re f /CutContour CS 1 SC 10 10 60 40 re S /Crease CS 1 SC 40 10 m 40 50 l S"}};
    file.resources = "/ColorSpace<<" + spot("CutContour") + spot("Crease") + ">>";
    EXPECT_NEAR(run_job(expert, file.bytes()).summary.cut_mm, 200, 0.3);
    EXPECT_NEAR(run_job(expert, file.bytes(), "GreenSpot=Crease").summary.cut_mm, 240, 0.3);
}

} // namespace burin::test
