#include "rasterizer/document.h"
#include "tests/support/jobs.h"

#include <numbers>

// The geometry of SVG shapes. The expected points and lengths are worked out from SVG 1.1.
namespace burin::test {
namespace {

constexpr const char* as_drawn = "CutOrder=Drawing CutOnce=False Position=Page";
constexpr double micron = 0.001;
/// A chord may be 0.002 mm inside its curve.
constexpr double with_chords = 0.0025;

std::string in_red(const std::string& content, const std::string& more = "") {
    return "<g fill='none' stroke='red' stroke-width='.05' " + more + ">" + content + "</g>";
}

/// As they are read, before any machine rounds them.
Paths lines_read(const std::string& content) {
    Report report;
    const Document document =
        read_document(svg(in_red(content)), settings_for(saur, "CutWidth=1").for_reader(), report);
    Paths lines;
    for (const Cut& cut : document.pages.at(0).cuts)
        lines.push_back(cut.path);
    return lines;
}

void expect_lines(const std::string& content, const Paths& wanted, double tolerance = micron) {
    const Paths found = lines_read(content);
    ASSERT_FALSE(found.empty()) << content;
    EXPECT_LE(furthest(found, wanted), tolerance) << content;
    EXPECT_LE(furthest(wanted, found), tolerance) << content;
}

Path sampled(const std::function<Point(double)>& at) {
    Path path;
    for (int i = 0; i <= 600; ++i)
        path.push_back(at(i / 600.0));
    return path;
}

Path elliptical(Point centre, Point radii, double from, double to) {
    return sampled([&](double t) {
        const double angle = std::lerp(from, to, t) * std::numbers::pi / 180;
        return centre + Point{radii.x * std::cos(angle), radii.y * std::sin(angle)};
    });
}

/// By de Casteljau's construction.
Path bezier(const Path& controls) {
    return sampled([&](double t) {
        Path points = controls;
        for (; points.size() > 1; points.pop_back())
            for (size_t i = 0; i + 1 < points.size(); ++i)
                points[i] = between(points[i], points[i + 1], t);
        return points[0];
    });
}

std::string circles(const std::string& each = "") {
    std::string all;
    for (int i = 0; i < 12; ++i)
        all += fmt::format("<circle cx='{}' cy='40' r='3' {}/>", 20 + 8 * i, each);
    return all;
}

constexpr double length_of_circles = 12 * 6 * std::numbers::pi;

Result cut_as_drawn(const std::string& content) {
    return run_job(saur, svg(content), as_drawn);
}

} // namespace

TEST(SvgOutlines, EveryPathCommandGoesWhereTheStandardSays) {
    for (const auto& [spellings, wanted] : std::vector<std::pair<std::string, Paths>>{
             {"M10 10L20 10V30H10Z|m10 10 10 0v20h-10z|M10,10 2e1,10 20,30 10,30 10,10",
              {outline({{10, 10}, {20, 30}})}},
             {"M10 10H20V20ZL5 5|m10 10h10v10zl-5-5", {{{5, 5}, {10, 10}, {20, 10}, {20, 20}, {10, 10}}}},
             {"M10 30C10 20 20 10 30 20S40 40 50 30|m10 30c0-10 10-20 20-10s10 20 20 10",
              {bezier({{10, 30}, {10, 20}, {20, 10}, {30, 20}}), bezier({{30, 20}, {40, 30}, {40, 40}, {50, 30}})}},
             {"M10 30Q20 10 30 30T50 30|m10 30q10-20 20 0t20 0",
              {bezier({{10, 30}, {20, 10}, {30, 30}}), bezier({{30, 30}, {40, 50}, {50, 30}})}},
             {"M70 50A20 10 0 0 1 50 60|m70 50a10-20 90 01-20 10", {elliptical({50, 50}, {20, 10}, 0, 90)}},
             {"M70 50A20 10 0 1 0 50 60", {elliptical({50, 50}, {20, 10}, 0, -270)}},
             {"M70 50A20 10 0 0 0 50 60", {elliptical({70, 60}, {20, 10}, 270, 180)}},
             {"M70 50A20 10 0 1 1 50 60", {elliptical({70, 60}, {20, 10}, -90, 180)}},
             {"M70 50A2 1 0 0 1 30 50", {elliptical({50, 50}, {20, 10}, 0, 180)}},
             {"M70 50A0 9 0 0 1 30 50", {{{70, 50}, {30, 50}}}}})
        for (const std::string& data : split(spellings, '|'))
            expect_lines("<path d='" + data + "'/>", wanted, with_chords);
}

TEST(SvgOutlines, PointsAreExactUnderAnyTransform) {
    for (unsigned seed = 1; seed <= 30; ++seed) {
        Random random(seed);
        const double angle = random.between(-7, 7);
        const double skew = random.between(-1, 1);
        const double scale = std::pow(10, random.between(-4, 4));
        const Point far = random.in({{-1e5, -1e5}, {1e5, 1e5}});
        const Path near_by{random.in({{-20, -20}, {20, 20}}), random.in({{-20, -20}, {20, 20}})};
        const Path given = transformed(near_by, Affine::shift(far).then(Affine::scale(1 / scale, 1 / scale)));
        Path wanted;
        for (const Point p : near_by) {
            const double x = p.x + p.y * std::tan(skew);
            wanted.push_back({100 + x * std::cos(angle) - p.y * std::sin(angle),
                              75 + x * std::sin(angle) + p.y * std::cos(angle)});
        }
        expect_lines(
            fmt::format("<g transform='translate(100 75) rotate({})'><g transform='skewX({})translate({},{})'>"
                        "<path transform='scale({})' d='M{} {}L{} {}' stroke-width='{}'/></g></g>",
                        angle * 180 / std::numbers::pi, skew * 180 / std::numbers::pi, -far.x, -far.y, scale,
                        given[0].x, given[0].y, given[1].x, given[1].y, 0.05 / scale),
            {wanted}, 1e-6);
    }
}

TEST(SvgOutlines, ACircleIsRoundAtAnyScale) {
    for (const double radius : {0.3, 2.0, 22.0, 70.0}) {
        const Paths lines = lines_read(
            fmt::format("<circle r='.001' stroke-width='1e-6' transform='translate(100 75) rotate(17) scale({})'/>",
                        radius * 1000));
        for (const Point point : lines.at(0))
            ASSERT_NEAR(distance(point, {100, 75}), radius, micron / 4);
    }
}

TEST(SvgOutlines, ARotatedCopyOnItsTwinIsCutOnce) {
    std::string rosette;
    for (const char* angle : {"0", "51.428571", "102.85714", "154.28571", "205.71429", "257.14286", "308.57143"})
        rosette += fmt::format("<path d='M50 50L90 50L74.939592 81.273259Z' transform='rotate({} 50 50)'/>", angle);
    for (const auto& [content, mm] : std::vector<std::pair<std::string, double>>{
             {"<path d='M50 50L84.641016 70'/><path d='M50 50H90' transform='rotate(30 50 50)'/>", 40},
             {"<circle cx='50' cy='50' r='20'/><circle cx='50' cy='50' r='20' transform='rotate(20 50 50)'/>",
              40 * std::numbers::pi},
             {rosette, 7 * (40 + 80 * std::sin(std::numbers::pi / 7))}})
        for (const char* model : {uls, saur})
            EXPECT_NEAR(run_job(model, svg(in_red(content))).summary.cut_mm, mm, 0.15) << model << content;
}

TEST(SvgOutlines, ShapesHaveTheirTrueLengths) {
    const std::string more =
        "<rect x='20' y='60' width='30' height='10'/><polygon points='60,60 90,60 90,100'/>"
        "<polyline points='100 60 100 70 105 70'/><rect x='120' y='60' width='20' height='20' rx='10'/>"
        "<line x1='20' y1='90' x2='23' y2='94'/><circle cx='40mm' cy='9mm' r='0'/>"
        "<rect x='10%' y='100' width='10%' height='2em' font-size='5' ry='2'/>";
    EXPECT_NEAR(length(lines_read(circles() + more)),
                length_of_circles + 80 + 120 + 15 + 20 * std::numbers::pi + 5 + 44 + 4 * std::numbers::pi, 0.1);
}

TEST(SvgOutlines, AViewBoxIsFittedAsItAsks) {
    for (const auto& [rule, wanted] :
         std::vector<std::pair<std::string, Path>>{{"", {{20, 10}, {40, 30}}},
                                                   {"xMinYMin", {{10, 10}, {30, 30}}},
                                                   {"xMaxYMid meet", {{30, 10}, {50, 30}}},
                                                   {"xMidYMax slice", {{10, -10}, {50, 30}}},
                                                   {"none", {{10, 10}, {50, 30}}}})
        expect_lines("<svg y='20' overflow='visible'><svg x='10' y='10' width='40' height='20' viewBox='5 5 10 10' "
                     "overflow='visible' preserveAspectRatio='" +
                         rule + "'><path d='M5 5l10 10'/></svg></svg>",
                     {transformed(wanted, Affine::shift({0, 20}))});
}

TEST(SvgOutlines, MarkersStandOnTheVerticesAndTurnWithThePath) {
    const std::string marker =
        "<marker id='m' orient='auto' refX='1' overflow='visible'><path d='M1 0h5'/></marker>";
    const double diagonal = 10 / std::numbers::sqrt2;
    expect_lines(marker + "<path d='M10 10H50V50' stroke='none' stroke-width='2' style='marker:url(#m)'/>",
                 {{{10, 10}, {20, 10}}, {{50, 10}, {50 + diagonal, 10 + diagonal}}, {{50, 50}, {50, 60}}});
}

TEST(SvgOutlines, AClipIsTheUnionOfItsShapes) {
    const std::string line = "<path d='M10 20H110m0 20v1' clip-path='url(#c)'/>";
    // The two run opposite ways.
    expect_lines("<clipPath id='c'><path d='M20 10h30v20h-30z'/><path d='M40 10v20h30v-20z'/></clipPath>" + line,
                 {{{20, 20}, {70, 20}}}, one_step);
    expect_lines(
        "<clipPath id='c' clipPathUnits='objectBoundingBox'><rect y='-1' width='.5' height='2'/></clipPath>" + line,
        {{{10, 20}, {60, 20}}}, one_step);
    expect_lines("<clipPath id='d'><circle cx='30' cy='20' r='9'/></clipPath><clipPath id='c' "
                 "clip-path='url(#d)'><rect width='30' height='30'/></clipPath>" +
                     line,
                 {{{21, 20}, {30, 20}}}, one_step);
}

TEST(SvgOutlines, WhatLibrsvgPaintsKeepsItsPlaceOrderClipAndLayer) {
    const std::string black = "<linearGradient id='g'><stop/><stop offset='1'/></linearGradient><clipPath "
                              "id='c'><rect width='60' height='99'/></clipPath>";
    const Result result = run_job(uls,
                                  svg(black + "<rect x='10' y='10' width='10' height='20' fill='#fff'/>"
                                              "<g id='a' transform='translate(5)' clip-path='url(#c)'><rect x='5' "
                                              "y='10' width='90' height='20' fill='url(#g)'/></g>"
                                              "<rect x='30' y='10' width='10' height='20' fill='#fff'/>"),
                                  "BlueLayer=a BlackMode=Skip Position=Page");
    EXPECT_TRUE(near(result.burnt_box(), {{10, 10}, {65, 30}}, 0.11));
    EXPECT_NEAR(result.coverage({{11, 11}, {19, 29}}), 1, 0.01);
    EXPECT_EQ(result.coverage({{31, 11}, {39, 29}}), 0);
}

TEST(SvgOutlines, APatternIsWholeFarFromItsFirstTile) {
    const Result result = run_job(
        uls, svg("<pattern id='p' patternUnits='userSpaceOnUse' x='-50' width='10' height='10'><g opacity='.99'>"
                 "<rect width='5' height='5'/><rect x='5' y='5' width='5' height='5'/></g></pattern><rect x='100' "
                 "y='100' width='20' height='20' fill='url(#p)'/>"));
    EXPECT_NEAR(result.burnt_area(), 200, 8);
}

TEST(SvgOutlines, OneClipServesThousandsOfShapes) {
    // Together their clips would be past the limit on points.
    std::string content = "<clipPath id='c'><polygon points='";
    for (const Point point : polygon({100, 75}, 50, 4000))
        content += fmt::format("{},{} ", point.x, point.y);
    content += "'/></clipPath>";
    for (int i = 0; i < 3000; ++i)
        content += fmt::format("<path d='M90 {}h10' clip-path='url(#c)'/>", 60 + i * 0.01);
    EXPECT_NEAR(length(lines_read(content)), 3000 * 10, 0.1);
}

TEST(SvgOutlines, RulesSelectAsInABrowser) {
    for (const char* selector : {".a\\-b", "[class^='a-']", "[class~=c]", "g > :first-child", "path:not(.d)",
                                 "path:hover, .c", "path:nth-child(1)"}) {
        const Result result =
            cut_as_drawn(fmt::format("<style>{}{{stroke:blue}}</style>", selector) +
                         in_red("<path class='a-b c' d='M9 9h10'/><path class='d' d='M9 19h30'/>"));
        EXPECT_NEAR(result.cut_by_pen()[Pen::Blue], 10, 0.1) << selector;
        EXPECT_EQ(result.warnings, "") << selector;
    }
    for (const char* sheet : {":has(a){stroke:blue}", ":nth-child(2n){stroke:blue}", "g{circle{stroke:blue}}",
                              "@layer a{circle{stroke:blue}}", "@media (min-width:9px){circle{stroke:blue}}"})
        EXPECT_EQ(cut_as_drawn(fmt::format("<style>{}</style>", sheet) + in_red(circles())).doubts(), "unsupported")
            << sheet;
}

TEST(SvgOutlines, AValueThatCannotBeUsedGivesWayToTheOneBeforeIt) {
    const Result result = cut_as_drawn(in_red("<path d='M9 9h10' stroke='blue' style='stroke:bluish'/>"));
    EXPECT_NEAR(result.cut_by_pen()[Pen::Blue], 10, 0.1);
    EXPECT_EQ(result.doubts(), "bad-value");
}

TEST(SvgOutlines, StrokesKeepTheirWidthsAndDashes) {
    EXPECT_NEAR(length(lines_read(circles("pathLength='8' stroke-dasharray='1'"))), length_of_circles / 2, 0.1);
    expect_lines("<path d='M10 10h10' stroke-dasharray='3' stroke-dashoffset='-1'/>",
                 {{{11, 10}, {14, 10}}, {{17, 10}, {20, 10}}});
    EXPECT_NEAR(cut_as_drawn(in_red(circles("stroke-width='1' style='-inkscape-stroke:hairline'"))).summary.cut_mm,
                length_of_circles, 0.5);
    EXPECT_NEAR(cut_as_drawn(in_red(circles("stroke-width='1'") + "<path d='M9 9h9'/>")).burnt_area(),
                length_of_circles, 5);
    // DejaVu Sans's I is 202 by 1493 in 2048ths of an em.
    EXPECT_NEAR(length(lines_read("<text x='9' y='50' font-family='DejaVu Sans' font-size='20.48' stroke-width='3' "
                                  "style='-inkscape-stroke:hairline'>I</text>")),
                2 * (2.02 + 14.93), 0.05);
}

TEST(SvgOutlines, ThoseThatAreUsedAgainAreCutAgain) {
    EXPECT_NEAR(cut_as_drawn(in_red(circles(), "id='a'") + "<use href='#a' y='20'/>").summary.cut_mm,
                2 * length_of_circles, 1);
    const Result endless = cut_as_drawn(in_red(circles() + "<use href='#a' y='20'/>", "id='a'"));
    EXPECT_NEAR(endless.summary.cut_mm, length_of_circles, 1);
    EXPECT_THAT(endless.warnings, HasSubstr("to itself"));
}

TEST(SvgOutlines, ALineAlongAClipsEdgeIsCutAsFarAsTheClipGoes) {
    for (const double off : {-0.01, 0.0, 0.01}) {
        const std::string line = fmt::format("<path d='M-5 {}H70'/>", off);
        EXPECT_NEAR(run_job(saur, svg(in_red("<svg x='10' y='10' width='60' height='44'>" + line + "</svg>")))
                        .summary.cut_mm,
                    60, 0.05)
            << off;
    }
}

TEST(SvgOutlines, OneFarAwayDoesNotMoveTheOthers) {
    for (const char* far : {"9000", "1e5", "4e6", "-4e6", "5.9186e6", "2.5e8"}) {
        const Result result =
            run_job(saur, svg(in_red(circles() + fmt::format("<circle cx='{0}' cy='{0}' r='1'/>", far))), as_drawn);
        EXPECT_TRUE(near(result.cut_box(), {{17, 37}, {111, 43}})) << far;
        EXPECT_EQ(result.doubts(), "off-page") << far;
    }
    EXPECT_THAT(refusal(saur, svg(in_red("<circle cx='1e12' r='1'/>"))), HasSubstr("impossibly far"));
}

} // namespace burin::test
