#include "tests/support/jobs.h"

#include <numbers>

// Rows of plain outlines are read without librsvg. With a rule for an element name, librsvg draws all, and is the
// witness.
namespace burin::test {
namespace {

constexpr const char* as_drawn = "CutOrder=Drawing CutOnce=False Position=Page";

Result read_both_ways(const std::string& content, const std::string& options = as_drawn) {
    Result ours = run_job(saur, svg(content), options);
    const Result theirs = run_job(saur, svg(content + "<style>desc{fill:red}</style>"), options);
    EXPECT_LE(furthest(ours.paths(), theirs.paths()), one_step) << content;
    EXPECT_LE(furthest(theirs.paths(), ours.paths()), one_step) << content;
    EXPECT_NEAR(ours.summary.cut_mm, theirs.summary.cut_mm, 0.1 + 1e-3 * theirs.summary.cut_mm) << content;
    EXPECT_NEAR(ours.burnt_area(), theirs.burnt_area(), 0.01 * theirs.burnt_area()) << content;
    EXPECT_EQ(ours.doubts(), theirs.doubts()) << content;
    return ours;
}

std::string in_red(const std::string& content, const std::string& more = "") {
    return "<g fill='none' stroke='red' stroke-width='.05' " + more + ">" + content + "</g>";
}

std::string circles(const std::string& each = "") {
    std::string all;
    for (int i = 0; i < 12; ++i)
        all += fmt::format("<circle cx='{}' cy='40' r='3' {}/>", 20 + 8 * i, each);
    return all;
}

constexpr double length_of_circles = 12 * 6 * std::numbers::pi;

std::string any_command(Random& random) {
    const char letter = std::string_view("LlHhVvCcSsQqTtAaAa").at(random.below(18));
    const auto place = [&] { return letter >= 'a' ? random.between(-3, 3) : random.between(50, 90); };
    if (letter == 'A' || letter == 'a')
        return fmt::format("{}{:.2f} {:.2f} {:.0f} {}{}{:.2f} {:.2f}", letter, random.between(8, 12),
                           random.between(-12, -8), random.between(-200, 200), random.below(2), random.below(2),
                           place(), place());
    const int capital = std::toupper(letter);
    const int numbers = capital == 'C'                     ? 6
                        : capital == 'S' || capital == 'Q' ? 4
                        : capital == 'L' || capital == 'T' ? 2
                                                           : 1;
    std::string text(1, letter);
    for (size_t i = 0, count = numbers * (1 + random.below(2)); i < count; ++i)
        text += fmt::format("{:.2f} ", place());
    return text;
}

} // namespace

TEST(SvgOutlines, EveryPathCommandIsReadAsLibrsvgReadsIt) {
    for (unsigned seed = 1; seed <= 6; ++seed) {
        Random random(seed);
        std::string paths;
        for (int i = 0; i < 10; ++i)
            paths += "<path d='m70 70 1 2" + any_command(random) + any_command(random) + (i % 3 == 0 ? "z" : "") +
                     any_command(random) + any_command(random) + "'/>";
        read_both_ways(in_red(paths, "transform='matrix(.5 .1 -.2 .5 60 30)'"));
    }
}

TEST(SvgOutlines, ShapesHaveTheirTrueLengths) {
    const std::string more =
        "<rect x='20' y='60' width='30' height='10'/><polygon points='60,60 90,60 90,100'/>"
        "<polyline points='100 60 100 70 105 70'/><rect x='120' y='60' width='20' height='20' rx='10'/>"
        "<line x1='20' y1='90' x2='23' y2='94'/><circle cx='40mm' cy='9mm' r='0'/>";
    EXPECT_NEAR(read_both_ways(in_red(circles() + more)).summary.cut_mm,
                length_of_circles + 80 + 120 + 15 + 20 * std::numbers::pi + 5, 0.5);
}

TEST(SvgOutlines, TheirPaintClipAndPlaceAreKept) {
    const std::string clip = "<clipPath id='c'><rect width='200' height='40'/></clipPath>";
    EXPECT_NEAR(read_both_ways(clip + in_red(circles(), "clip-path='url(#c)'")).summary.cut_mm,
                length_of_circles / 2, 0.5);
    EXPECT_NEAR(
        read_both_ways("<style>.b{stroke:blue}</style>" + in_red(circles("class='b'"))).cut_by_pen()[Pen::Blue],
        length_of_circles, 0.5);
    EXPECT_NEAR(read_both_ways("<style>circle:first-child{stroke:blue}</style>" + in_red(circles()))
                    .cut_by_pen()[Pen::Blue],
                length_of_circles / 12, 0.1);
    EXPECT_NEAR(read_both_ways(in_red(circles("pathLength='8' stroke-dasharray='1'"))).summary.cut_mm,
                length_of_circles / 2, 0.6);
    EXPECT_NEAR(
        read_both_ways(in_red(circles("stroke-width='1' style='-inkscape-stroke:hairline'"))).summary.cut_mm,
        length_of_circles, 0.5);
    EXPECT_NEAR(read_both_ways(in_red(circles("stroke-width='1'"))).burnt_area(), length_of_circles, 5);
    read_both_ways("<style>.a\\-b{fill:blue}</style>" + in_red(circles("class='a-b'")));
    read_both_ways(in_red(circles("style='stroke:blue;/*'")));
    read_both_ways(in_red(circles("stroke-dasharray='2 1' stroke-dashoffset='.5'")));
    read_both_ways(in_red(circles(), "opacity='.5'") +
                   in_red(circles("transform='translate(0 20)' stroke-opacity='.5'")));
    EXPECT_NEAR(read_both_ways(in_red(circles(), "id='a'") + in_red(circles(), "id='b' transform='translate(0 9)'"),
                               "BlueLayer=b")
                    .cut_by_pen()[Pen::Blue],
                length_of_circles, 0.5);
}

TEST(SvgOutlines, ThoseThatAreUsedAgainAreCutAgain) {
    const std::string again = "<use href='#a' y='20'/>";
    EXPECT_NEAR(read_both_ways(in_red(circles(), "id='a'") + again).summary.cut_mm, 2 * length_of_circles, 1);
    EXPECT_NEAR(read_both_ways(in_red(circles() + "<circle id='a' cx='9' cy='9' r='3'/>" +
                                      circles("transform='translate(0 9)'") + again))
                    .summary.cut_mm,
                length_of_circles * 26 / 12, 1);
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
    for (const char* far : {"9000", "1e5", "4e6", "-4e6", "5.9186e6", "2.5e8", "1e12"}) {
        const Result result =
            run_job(saur, svg(in_red(circles() + fmt::format("<circle cx='{0}' cy='{0}' r='1'/>", far))), as_drawn);
        EXPECT_TRUE(near(result.cut_box(), {{17, 37}, {111, 43}})) << far;
    }
}

} // namespace burin::test
