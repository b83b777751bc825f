#include "tests/support/jobs.h"
#include "tests/support/material.h"

#include <numbers>

// Parts that touch, outlines with tabs of their own, and what else people draw that is no tidy closed path.
namespace burin::test {
namespace {

Result cut_drawing(const std::string& shapes, const std::string& options = "") {
    return run_job(uls, svg("<g fill='none' stroke='red' stroke-width='.02'>" + shapes + "</g>"), options);
}

/// The areas of the pieces that come out of the sheet, smallest first.
std::vector<double> pieces_cut_by(const Result& result, double beam) {
    Material material({100, 100}, 0.05);
    for (const Path& path : result.paths())
        material.cut(path, beam);
    std::vector<double> areas;
    for (const Material::Piece& piece : material.pieces())
        areas.push_back(piece.area);
    areas.erase(areas.begin());
    std::erase_if(areas, [](double area) { return area < 1; });
    std::ranges::sort(areas);
    return areas;
}

auto about(double area) {
    return testing::DoubleNear(area, 0.015 * area);
}

const std::string tabbed_plate = "<path d='M41 10H70V50H10V10H40'/><circle cx='40' cy='30' r='5'/>";

} // namespace

TEST(TouchingParts, KerfKeepsTheCutBetweenThem) {
    for (const double left : {39.95, 40.0, 40.05, 40.1}) {
        const Result tiles = cut_drawing(
            fmt::format("<path d='M10 10h30v30h-30zM{} 10h30v30h-30zM10 40h60v30h-60z'/>", left), "Kerf=0.2");
        EXPECT_THAT(pieces_cut_by(tiles, 0.2), ElementsAre(about(900), about(900), about(1800))) << left;
        EXPECT_EQ(tiles.doubts(), "kerf-shared-edge");
    }
    const double disc = 100 * std::numbers::pi;
    EXPECT_THAT(
        pieces_cut_by(cut_drawing("<circle cx='20' cy='50' r='10'/><circle cx='40' cy='50' r='10'/>", "Kerf=0.2"),
                      0.2),
        ElementsAre(about(disc), about(disc)));
    const std::string eight =
        "<path d='M30 50a10 10 0 0 0-20 0a10 10 0 0 0 20 0a10 10 0 0 1 20 0a10 10 0 0 1-20 0z'/>";
    EXPECT_THAT(pieces_cut_by(cut_drawing(eight, "Kerf=0.2"), 0.2), ElementsAre(about(disc), about(disc)));
}

TEST(TouchingParts, AHoleAtTheEdgeIsCutFirstAndKeepsItsSize) {
    for (const double x : {20.0, 20.05, 19.96}) {
        const std::string crescent =
            fmt::format("<circle cx='30' cy='50' r='20'/><circle cx='{}' cy='50' r='10'/>", x);
        const Result plain = cut_drawing(crescent);
        EXPECT_NEAR(bounds(plain.cuts.front().path).height(), 20, 0.1) << x;
        EXPECT_NEAR(bounds(plain.cuts.back().path).height(), 40, 0.1) << x;
        const Result kerfed = cut_drawing(crescent, "Kerf=0.2");
        EXPECT_NEAR(distance_to({x, 50}, kerfed.paths()), 9.9, 0.06) << x;
        EXPECT_NEAR(kerfed.cut_box().height(), 40.2, one_step) << x;
    }
}

TEST(TouchingParts, ALineThatRunsAlongTheEdgeAndOnIntoThePartGoesFirst) {
    for (const double y : {10.0, 10.05, 10.1, 10.15})
        EXPECT_TRUE(near(
            bounds(cut_drawing(fmt::format("<path d='M10 10h60v40h-60zM30 25V{}H45V30'/>", y)).cuts.back().path),
            {{10, 10}, {70, 50}}))
            << y;
}

TEST(TouchingParts, OneThatIsFittedIntoASlotIsNoHole) {
    for (const double x : {20.0, 20.02, 19.95}) {
        const std::string drawing = fmt::format("<path d='M10 10H20V45H28V10H50V50H10zM{} 10h8v35h-8z'/>", x);
        EXPECT_THAT(pieces_cut_by(cut_drawing(drawing, "Tabs=2"), 0.15), IsEmpty()) << x;
        EXPECT_NEAR(distance_to({24, 30}, cut_drawing(drawing, "Kerf=0.2").paths()), 4, 0.07) << x;
    }
}

TEST(TouchingParts, ArrangeKeepsAllOfAnOutlineThatCrossesItself) {
    for (const char* path : {"M13 10H50V30L13.1 49.6L10 50.2V50H13Z", "M10 10h20v10h20v20h-10v-20h-10v10h-20z"}) {
        const std::string drawing = fmt::format("<path d='{}'/>", path);
        const Result drawn = cut_drawing(drawing);
        const Result arranged = cut_drawing(drawing, "Arrange=True");
        EXPECT_NEAR(arranged.summary.cut_mm, drawn.summary.cut_mm, 0.2) << path;
        EXPECT_THAT(arranged.warnings, HasSubstr("1 part")) << path;
    }
    EXPECT_EQ(cut_drawing("<path d='M13 10H50V30L13.1 49.6L10 50.2V50H13Z'/>", "Kerf=0.2").doubts(), "");
}

TEST(TouchingParts, TabsDoNotSilenceTheWarningOfCutsInFreeWaste) {
    for (const char* options : {"", "Tabs=2"}) {
        const Result result = cut_drawing("<path d='M10 10h60v60h-60zM20 38h40v4h-40zM38 20h4v40h-4z'/>", options);
        EXPECT_EQ(result.codes(Level::Warning), "loose-piece");
        EXPECT_THAT(result.warnings, Not(HasSubstr("set Tabs")));
    }
}

TEST(DrawnTabs, TheOutlineIsAPartForTheKerfAndItsTabStays) {
    const Result result = cut_drawing(tabbed_plate, "Kerf=0.2");
    EXPECT_NEAR(distance_to({40, 30}, result.paths()), 4.9, one_step);
    EXPECT_TRUE(near(result.cut_box(), {{9.9, 9.9}, {70.1, 50.1}}));
    EXPECT_NEAR(distance_to({40.5, 9.9}, result.paths()), 0.5, one_step);
    EXPECT_THAT(result.notices, IsEmpty());
}

TEST(DrawnTabs, CountAmongThoseThatAreAskedFor) {
    const double drawn = 199 + 10 * std::numbers::pi;
    EXPECT_NEAR(cut_drawing(tabbed_plate, "Tabs=1 TabWidth=2").summary.cut_mm, drawn, 0.2);
    EXPECT_NEAR(cut_drawing(tabbed_plate, "Tabs=3 TabWidth=2").summary.cut_mm, drawn - 4, 0.2);
}

TEST(DrawnTabs, APartMovesWholeWithItsNeighbour) {
    // A tab, two ends that miss each other sideways, and a gap that is too wide for a tab.
    for (const auto& [onwards, warnings] :
         {std::pair{"M90 31V50H51", ""}, {"M89.8 30V50H51", ""}, {"M90 39V50H59", "off-parts"}}) {
        const Result result = cut_drawing(
            fmt::format("<path d='M50 10H10V50H50V10H90V30{}'/><circle cx='70' cy='20' r='5'/>", onwards),
            "Arrange=True");
        const Box box = result.cut_box();
        EXPECT_NEAR(box.area(), 80 * 40, 5) << onwards;
        const auto hole = std::ranges::find_if(result.cuts, [](const Trace& cut) { return is_closed(cut.path); });
        ASSERT_NE(hole, result.cuts.end());
        EXPECT_NEAR(distance(bounds(hole->path).centre(), box.centre()), std::sqrt(500), 0.05) << onwards;
        EXPECT_EQ(result.codes(Level::Warning), warnings);
    }
}

TEST(DrawnTabs, AreNotSeenInAHingeAFoldOrOvershotCorners) {
    std::string hinged = "<path d='M10 10h60v40h-60z'/><path d='M20 10v12m0 2v12m0 2v12'/>";
    for (int x = 30; x < 50; x += 4)
        hinged += fmt::format("<path d='M{} 10v19m0 2v19M{} 12v36'/>", x, x + 2);
    const Result result = cut_drawing(hinged, "Kerf=0.2");
    EXPECT_EQ(result.doubts(), "");
    EXPECT_TRUE(near(result.cut_box(), {{9.9, 9.9}, {70.1, 50.1}}));
    const Result overshot =
        cut_drawing("<path d='M8 10h24M8 30h24M10 8v24M30 8v24M34 10h24M34 30h24M36 8v24M56 8v24'/>", "Kerf=0.2");
    EXPECT_EQ(overshot.doubts(), "");
    EXPECT_THAT(pieces_cut_by(overshot, 0.2), ElementsAre(about(400), about(400)));
}

TEST(KerfDoubts, ACuspIsNoLostDetailButASlotAndANeckAre) {
    const auto doubts = [](const std::string& path) {
        return cut_drawing("<path d='" + path + "'/>", "Kerf=0.3").doubts();
    };
    EXPECT_EQ(doubts("M50 30C50 10 20 10 20 35C20 55 50 65 50 80C50 65 80 55 80 35C80 10 50 10 50 30Z"), "");
    EXPECT_EQ(doubts("M10 10H30V20h.2V10H50V40H10z"), "kerf-loses-detail");
    EXPECT_EQ(doubts("M10 10H30v2h-5v10h10v-10h-4.8V10H50V40H10z"), "kerf-loses-detail");
    for (const char* family : {"DejaVu Sans", "DejaVu Serif"})
        EXPECT_EQ(
            run_job(uls,
                    svg(fmt::format("<text x='5' y='40' font-size='30' font-family='{}'>Many kWh</text>", family)),
                    "BlackMode=Cut Kerf=0.2")
                .doubts(),
            "")
            << family;
}

TEST(KerfDoubts, APanelWithHolesIsNoFrame) {
    std::string grille = "<path d='M10 10h61v61h-61z'/>";
    for (int i = 0; i < 9; ++i)
        grille += fmt::format("<path d='M{} {}h19v19h-19z'/>", 11 + i % 3 * 20, 11 + i / 3 * 20);
    EXPECT_EQ(cut_drawing(grille, "Kerf=0.2").doubts(), "");
    EXPECT_EQ(cut_drawing("<path d='M10 10h60v60h-60zM20 20h20v9h-20zM50 50h5v5h-5z'/>", "Kerf=0.2").doubts(), "");
    const std::string sheet = "<path d='M10 10h60v60h-60zM12 12h56v30h-56zM12 44h30v24h-30z'/>";
    for (const char* options : {"Kerf=0.2", "Tabs=2"})
        EXPECT_EQ(cut_drawing(sheet, options).doubts(), "sheet-frame") << options;
    const std::string flush = "<path d='M10 10h80v60h-80zM10 10h20v20h-20zM40 20h30v30h-30zM50 30h9v9h-9z'/>";
    EXPECT_THAT(cut_drawing(flush, "Kerf=0.2").doubts(), HasSubstr("sheet-frame"));
}

TEST(OvershotCorners, AreReadAsTheClosedSquareIs) {
    for (const char* rest : {"stroke-width='.265'/><path d='M60 60h30v30h-30z'/>",
                             "stroke-width='.02'/><circle cx='80' cy='80' r='10' fill='none' stroke='black' "
                             "stroke-width='.5'/>"}) {
        const auto job = [&](const char* path) {
            return run_job(uls, svg(fmt::format("<path d='{}' fill='none' stroke='red' {}", path, rest)));
        };
        const Result closed = job("M20 20H140V140H20z");
        const Result overshot = job("M18 20H142M140 18V142M142 140H18M20 142V18");
        EXPECT_NEAR(overshot.summary.cut_mm, 4 * 124, 0.2);
        EXPECT_EQ(overshot.doubts(), "");
        EXPECT_NEAR(overshot.burnt_area(), closed.burnt_area(), 1);
    }
}

} // namespace burin::test
