#include "tests/support/jobs.h"
#include "tests/support/programs.h"

namespace burin::test {
namespace {

constexpr const char* svg_square =
    R"(<rect x="30" y="10" width="20" height="20" fill="none" stroke="red" stroke-width="0.025"/>)";

std::string in_px(const std::string& before, const std::string& attributes) {
    return before + R"(<svg xmlns="http://www.w3.org/2000/svg" )" + attributes +
           R"(><rect x="10" y="10" width="360" height="360" fill="none" stroke="red" stroke-width="0.1"/></svg>)";
}

std::string eps(const std::string& ending = "showpage\n%%EOF\n") {
    return "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 100 200 388 488\n%%EndComments\n%%BeginProlog\n%%EndProlog\n"
           "1 0 0 setrgbcolor 0.1 setlinewidth 172 344 72 72 rectstroke\n" +
           ending;
}

std::string fixture(const std::string& name) {
    return read_file(BURIN_SOURCE "/tests/fixtures/producers/" + name, 1U << 20U);
}

} // namespace

TEST(Svg, EverySpellingGivesTheSameBytesAsThePdf) {
    const std::string plain = svg(svg_square);
    std::string utf16 = "\xFF\xFE";
    for (const char c : R"(<?xml version="1.0" encoding="UTF-16"?>)" + plain)
        utf16 += {c, '\0'};
    for (
        const std::string& file :
        {plain, "\xEF\xBB\xBF" + plain, utf16, deflated(plain, true), "\r\n <?xml version=\"1.0\"?>\r\n" + plain,
         "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><!-- Gr\xF6\xDF"
         "e -->" +
             plain,
         svg(R"(<style>.c{fill:none;stroke:#f00;stroke-width:.025}</style><path class="c" d="M30 10h20v20h-20z"/>)"),
         svg(R"(<defs><path id="s" d="M0 0h20v20h-20z"/></defs><use xlink:href="#s" x="30" y="10" fill="none" stroke="red" stroke-width=".025"/>)"),
         svg(std::string(R"(<g opacity="0.99">)") + svg_square + "</g>"),
         svg(R"(<path d="M30 10h20v20h-20z" style="fill:none;stroke:red;stroke-width:1px;vector-effect:non-scaling-stroke;-inkscape-stroke:hairline"/>)")})
        EXPECT_EQ(run_job(saur, file).bytes, run_job(saur, square_pdf()).bytes) << printable(file);
}

TEST(Svg, HiddenThingsAreNotCut) {
    const std::string other = R"(<rect x="90" y="90" width="9" height="9" stroke="red" stroke-width="0.025"/>)";
    const Result result = run_job(
        uls, svg(fmt::format(R"({0}<g display="none">{1}</g><g style="visibility:hidden">{1}</g><defs>{1}</defs>)",
                             svg_square, other)));
    EXPECT_TRUE(near(result.summary.files[0].marked, square_box));
    EXPECT_EQ(result.warnings, "");
}

TEST(Svg, APxIsAsLargeAsItsAuthorMeant) {
    const std::string size = R"(width="400" height="400" )";
    const std::string inkscape =
        size + R"(xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" inkscape:version=)";
    for (const auto& [file, dpi] : std::vector<std::pair<std::string, int>>{
             {in_px("", size), 96},
             {in_px("", R"(viewBox="0 0 400 400")"), 96},
             {in_px("", R"(width="100%" height="100%" viewBox="0 0 400 400")"), 96},
             {in_px("", ""), 96},
             {in_px("<!-- Generator: Adobe Illustrator 13.0 -->", size), 72},
             {in_px("", inkscape + R"("0.48.4 r9939")"), 90},
             {in_px("", inkscape + R"("0.92.3")"), 96}}) {
        const Result result = run_job(uls, file);
        EXPECT_NEAR(result.cut_box().width(), 360 * 25.4 / dpi, one_step) << file;
        EXPECT_THAT(result.warnings, AllOf(HasSubstr(std::to_string(dpi)), HasSubstr("SvgDPI")));
        EXPECT_NEAR(run_job(uls, file, "SvgDPI=100").cut_box().width(), 91.44, one_step);
    }
}

TEST(Svg, WhatIsLeftOutIsNamed) {
    const Scratch scratch;
    const std::string linked = scratch.put("black.png", png(1, 1, 1, {'\0'}, 96));
    for (const auto& [content, word] : std::vector<std::pair<std::string, std::string>>{
             {"<flowRoot><flowPara>words</flowPara></flowRoot>", "flowRoot"},
             {R"(<image width="9" height="9" xlink:href="file://)" + linked + R"("/>)", "black.png"},
             {R"(<rect x="300" width="9" height="9" stroke="red" stroke-width="0.025"/>)", "outside its page"}}) {
        const Result result = run_job(uls, svg(svg_square + content));
        EXPECT_THAT(result.warnings, HasSubstr(word));
        EXPECT_TRUE(near(result.summary.files[0].marked, square_box));
    }
    EXPECT_THAT(run_job(uls, svg(R"(<text x="9" y="20" font-family="No Such Face">A</text>)")).warnings,
                HasSubstr("No Such Face"));
}

TEST(Svg, AnEntityCannotReadAnotherFile) {
    const Scratch scratch;
    const std::string other = scratch.put("other.xml", R"(<rect width="99" height="99"/>)");
    const std::string file =
        "<!DOCTYPE svg [<!ENTITY e SYSTEM \"file://" + other + "\">]>" + svg(std::string(svg_square) + "&e;");
    EXPECT_TRUE(near(run_job(uls, file).summary.files[0].marked, square_box));
}

TEST(PostScript, EpsIsPlacedByItsBoundingBox) {
    std::string with_cr = eps();
    std::ranges::replace(with_cr, '\n', '\r');
    std::string with_preview("\xC5\xD0\xD3\xC6\x1E\0\0\0", 8);
    with_preview += static_cast<char>(eps().size());
    with_preview.resize(30);
    for (const std::string& file : {eps(), eps("%%EOF\n"), with_cr, with_preview + eps() + "II*preview",
                                    eps("%%EOF\n" + std::string(9000, '%') + "\n")}) {
        const Result result = run_job(uls, file);
        EXPECT_TRUE(near(result.cut_box(), {{25.4, 25.4}, {50.8, 50.8}}));
        EXPECT_EQ(result.cuts.at(0).tool.pen, Pen::Red);
    }
}

TEST(PostScript, KeepsItsPageSizeAndWidths) {
    const Result result = run_job(uls, "%!PS\n<</PageSize[2000 1000]>>setpagedevice 0 1 1 0 setcmykcolor 0.1 "
                                       "setlinewidth 1800 856 72 72 rectstroke\n"
                                       "0 setgray 2 setlinewidth 72 928 moveto 72 0 rlineto stroke showpage\n");
    EXPECT_TRUE(near(result.cut_box(), {{635, 25.4}, {660.4, 50.8}}));
    EXPECT_TRUE(near(result.burnt_box(), {{25.4, 25.05}, {50.8, 25.75}}, 0.11));
}

TEST(Images, HaveTheirStatedSize) {
    const std::string black(size_t{200} * 100, '\0');
    for (const std::string& file : {png(200, 100, 1, black, 254), jpeg(200, 100, black, 254, 1)})
        EXPECT_TRUE(near(run_job(uls, file).burnt_box(), {{0, 0}, {20, 10}}, 0.06));
    const Result unstated = run_job(uls, png(200, 100, 1, black, 0));
    EXPECT_NEAR(unstated.burnt_box().width(), 200 * 25.4 / 96, 0.11);
    EXPECT_THAT(unstated.warnings, HasSubstr("ImageDPI"));
    EXPECT_NEAR(run_job(uls, png(200, 100, 1, black, 254), "ImageDPI=127").burnt_box().width(), 40, 0.11);
}

TEST(Images, AreTurnedAsExifSays) {
    // 32 by 16 mm, with the first 16 by 8 mm black.
    std::string pixels(size_t{64} * 32, '\xFF');
    for (size_t y = 0; y < 16; ++y)
        pixels.replace(y * 64, 32, 32, '\0');
    const std::array<Point, 8> corners{{{0, 0}, {16, 0}, {16, 8}, {0, 8}, {0, 0}, {8, 0}, {8, 16}, {0, 16}}};
    for (int orientation = 1; orientation <= 8; ++orientation) {
        const Point corner = corners.at(orientation - 1);
        const Result result =
            run_job(uls, jpeg(64, 32, pixels, 51, orientation), "Halftone=Threshold ImageDPI=50.8");
        EXPECT_TRUE(
            near(result.burnt_box(), {corner, corner + (orientation <= 4 ? Point{16, 8} : Point{8, 16})}, 0.11))
            << orientation;
    }
}

TEST(Images, TransparencyIsPaper) {
    const std::string pixels("\0\0\0\xFF\0\0\0\x80\0\0\0\0", 12);
    const Result result = run_job(uls, png(3, 1, 4, pixels, 2.54));
    EXPECT_NEAR(result.coverage({{1, 1}, {9, 9}}), 1, 0.01);
    EXPECT_NEAR(result.coverage({{11, 1}, {19, 9}}), 0.5, 0.02);
    EXPECT_EQ(result.burnt_area({{20.2, 0}, {30, 10}}), 0);
}

TEST(BadFiles, AreRefusedWithTheirCause) {
    EXPECT_THAT(refusal(uls, ""), HasSubstr("empty"));
    EXPECT_THAT(refusal(uls, "Dear all,\nthe laser is free on Monday.\n"), HasSubstr("not a drawing"));
    EXPECT_THAT(refusal(uls, "<html><body>x</body></html>"), HasSubstr("not SVG"));
    EXPECT_THAT(refusal(uls, pdf("")), HasSubstr("nothing to cut"));
    EXPECT_THAT(refusal(uls, eps("nosuchoperator\n%%EOF\n")), HasSubstr("nosuchoperator"));
    const Scratch scratch;
    ASSERT_EQ(run({{"qpdf", "--encrypt", "secret", "secret", "256", "--", scratch.put("open.pdf", square_pdf()),
                    scratch / "locked.pdf"}})
                  .status,
              0);
    EXPECT_THAT(refusal(uls, scratch.get("locked.pdf")), HasSubstr("password"));
}

TEST(BadFiles, NoTruncatedFileIsHalfCut) {
    std::string noise;
    for (Random random(1); noise.size() < 10000;)
        noise += static_cast<char>(random.below(256));
    for (const std::string& file :
         {pdf(hairlines(scattered_strokes(100, 1)), {600, 300}), svg(svg_square), deflated(svg(svg_square), true),
          eps("1 1 moveto 9 9 lineto stroke 2 2 moveto 9 9 lineto stroke showpage\n%%EOF\n"),
          png(100, 100, 1, noise, 96), jpeg(100, 100, noise, 96, 1)})
        for (const size_t percent : {50, 70, 90})
            EXPECT_THAT(refusal(uls, file.substr(0, file.size() * percent / 100)),
                        testing::ContainsRegex("truncated|damaged"))
                << printable(file, 20);
}

TEST(BadFiles, APdfThatIsOnlyHalfReadIsRefused) {
    for (const char* fault : {"/Missing Do", "1 2 nonsense", "5 l"})
        EXPECT_THAT(refusal(uls, pdf(square_lines() + fault + "\n" + hairlines({square({60, 60})}))),
                    HasSubstr("damaged"))
            << fault;
    std::string corrupt = pdf(hairlines(scattered_strokes(300, 1)), {600, 300});
    corrupt[corrupt.find("endstream") - 500] ^= 0x10;
    EXPECT_THAT(refusal(uls, corrupt), HasSubstr("damaged"));
}

/// Each program was given a red 100 mm square at 20, 30, a blue 20 mm hole at 60, 70 and a black 30 by 10 mm bar.
TEST(Producers, KeepSizePlaceAndPens) {
    for (const char* name :
         {"inkscape.pdf", "inkscape.svg", "inkscape.ps", "libreoffice.pdf", "libreoffice.svg", "chromium.pdf"}) {
        SCOPED_TRACE(name);
        const Result result = run_job(uls, fixture(name));
        ASSERT_EQ(result.cuts.size(), 2U);
        EXPECT_EQ(result.cuts[0].tool.pen, Pen::Blue);
        EXPECT_EQ(result.cuts[1].tool.pen, Pen::Red);
        EXPECT_NEAR(result.cut_box().width(), 100, 0.05);
        EXPECT_NEAR(result.cut_box().height(), 100, 0.05);
        EXPECT_TRUE(near(result.cut_box(), {{20, 30}, {120, 130}}, 0.1));
        EXPECT_TRUE(near(bounds(result.cuts[0].path), {{60, 70}, {80, 90}}, 0.1));
        EXPECT_TRUE(near(result.burnt_box(), {{30, 40}, {60, 50}}, 0.15));
    }
}

/// The lengths are those of poppler's view of the strokes, with overlaps counted once.
TEST(Samples, HaveTheirKnownLengths) {
    if (!std::filesystem::exists(BURIN_SAMPLES))
        GTEST_SKIP() << "There are no samples.";
    for (const auto& [name, mm] :
         std::vector<std::pair<std::string, double>>{{"corel-line-widths.ps", 675},
                                                     {"cairo-laika.pdf", 2768},
                                                     {"illustrator-piccolo.eps", 14951},
                                                     {"illustrator-telaio-papercut.eps", 5557},
                                                     {"openscad-pivotbox.svg", 2903},
                                                     {"openscad-splitflap-ponoko.svg", 10332},
                                                     {"boxespy-gridfinity.svg", 62622},
                                                     {"boxespy-planetary.svg", 9670},
                                                     {"inkscape-reform-ports.pdf", 954},
                                                     {"quartz-board-blanks.pdf", 533}}) {
        const std::string options = std::string("BedWidth=3000 BedHeight=3000 Engrave=False") +
                                    (contains(name, "pivotbox") ? " CutWidth=0.55" : "");
        EXPECT_NEAR(run_job(saur, read_file(BURIN_SAMPLES "/" + name, 1U << 24U), options).summary.cut_mm, mm,
                    mm * 0.003)
            << name;
    }
}

} // namespace burin::test
