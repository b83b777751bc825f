#include "tests/support/jobs.h"
#include "tests/support/programs.h"

#include <numbers>

namespace burin::test {
namespace {

constexpr const char* svg_square =
    R"(<rect x="30" y="10" width="20" height="20" fill="none" stroke="red" stroke-width="0.025"/>)";

std::string in_px(const std::string& before, const std::string& attributes) {
    return before + R"(<svg xmlns="http://www.w3.org/2000/svg" )" + attributes +
           R"(><rect x="10" y="10" width="360" height="360" fill="none" stroke="red" stroke-width="0.1"/></svg>)";
}

/// Red hairlines, unless the content says otherwise.
std::string lined(const std::string& content) {
    return svg(R"(<g fill="none" stroke="red" stroke-width="0.1">)" + content + "</g>");
}

std::string lettered(const std::string& content) {
    return svg(R"(<g font-family="DejaVu Sans" font-size="10">)" + content + "</g>");
}

std::string from_inkscape(const std::string& content) {
    return R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" )"
           R"(xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd" width="100mm" height="60mm" viewBox="0 0 100 60" )"
           R"(fill="none" stroke="red" stroke-width="0.1">)" +
           content + "</svg>";
}

std::string base64(std::string_view bytes) {
    const Scratch scratch;
    return run({{"base64", "-w0", scratch.put("bytes", bytes)}}).output;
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
             {R"(<rect x="300" width="9" height="9" stroke="red" stroke-width="0.025"/>)", "outside the page"}}) {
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

TEST(Svg, WhatABrowserUnderstandsIsCutAsItShows) {
    for (
        const std::string& file :
        {std::string(
             R"(<svg xmlns="http://www.w3.org/2000/svg" style="width:200mm;height:150mm" viewBox="0 0 200 150">)") +
             svg_square + "</svg>",
         std::string(
             R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0,0,200,150"><style>svg{width:20cm}</style>)") +
             svg_square + "</svg>",
         svg(std::string("<style>svg{width:100%;height:100%}</style>") + svg_square),
         svg(R"x(<style>:root{--cut:red;--w:.1px}.a{fill:none;stroke:var(--cut);stroke-width:var(--w)}</style><path class="a" d="M30 10h20v20h-20z"/>)x"),
         svg(R"x(<path d="M30 10h20v20h-20z" style="fill:var(--no, none);stroke:var(--no, var(--nor, #f00));stroke-width:.1"/>)x"),
         svg(R"x(<defs><path id="s" d="M0 0h20v20" style="fill:none;stroke:var(--c);stroke-width:.1"/></defs>)x"
             R"x(<use href="#s" x="90" style="--c:none"/><g style="--c:red"><use href="#s" x="30" y="10"/><use href="#s" transform="rotate(180 25 15)"/></g>)x"),
         svg(R"(<style>@media screen{g > path{fill:none;stroke:red;stroke-width:.1}}</style><g><path d="M30 10h20v20h-20z"/></g>)"),
         lined(R"x(<path d="M30 10h20v20h-20z" style="stroke:#ff0000 icc-color(FOGRA,0,1,1,0)" stroke="none"/>)x"),
         lined(R"x(<path d="M30 10h20v20h-20z" style="stroke:light-dark(rgb(255,0,0), white)"/>)x"),
         lined(R"(<style media="print">path{stroke:none}</style><path d="M30 10h20v20h-20z"/>)"),
         lined(R"(<g style="stroke-width:-0.000001"><path d="M30 10h20v20h-20z"/></g>)"),
         lined(R"(<polygon points="30,10, 50,10, 50,30, 30,30,"/>)"),
         lined(R"(<path d="M30,10 50,10 50,30 30,30,Z"/>)"),
         lined(R"(<path d="M,30,10,H,50,,V30,H30,z,"/>)"),
         lined(R"x(<path style="d:path('M30 10h20v20h-20z')"/>)x"),
         lined(R"(<rect style="x:30px;y:10px;width:20px;height:20px" rx="auto"/>)"),
         lined(R"x(<rect x="35" y="15" width="10" height="10" transform="scale(2)" transform-origin="40 20"/>)x"),
         lined(
             R"x(<rect x="35" y="15" width="10" height="10" style="transform:scale(2);transform-origin:center;transform-box:fill-box"/>)x"),
         lined(
             R"x(<rect x="150" y="120" width="20" height="20" transform="rotate(180)" transform-origin="50% 50%"/>)x"),
         lined(
             R"(<defs><svg id="s" viewBox="0 0 8 8" width="8" height="8"><path d="M2 2h4v4h-4z" stroke-width=".02"/></svg></defs><use href="#s" x="20" width="40" height="40"/>)"),
         lined(
             R"(<symbol id="s" viewBox="0 0 8 8"><path d="M2 2h4v4h-4z" stroke-width=".02"/></symbol><use href="#s" x="20" width="40" height="40"/>)"),
         lined(
             R"x(<path transform="scale(100)" d="M.3 .1H.5V.3H.3Z" stroke-width="0.1mm" vector-effect="non-scaling-stroke"/>)x"),
         lined(
             R"x(<g style="-inkscape-stroke:hairline;stroke-width:1"><path transform="scale(100)" d="M.3 .1H.5V.3H.3Z"/></g>)x")}) {
        SCOPED_TRACE(file);
        Result result;
        ASSERT_NO_THROW(result = run_job(uls, file, "CutWidth=0.2"));
        EXPECT_TRUE(near(result.cut_box(), square_box));
        EXPECT_NEAR(result.summary.cut_mm, 80, 0.1);
        EXPECT_EQ(result.warnings, "");
    }
}

TEST(Svg, ANonScalingStrokeHasItsWidthOnThePage) {
    const Result result = run_job(
        uls,
        lined(
            R"x(<path transform="scale(10)" d="M3 1H7" stroke-width="2mm" vector-effect="non-scaling-stroke"/>)x"));
    EXPECT_TRUE(near(result.burnt_box(), {{30, 9}, {70, 11}}, 0.11));
}

TEST(Svg, DashesFollowPathLength) {
    const Result result = run_job(
        uls,
        lined(
            R"x(<path transform="scale(2)" d="M15 5H35" pathLength="4" stroke-dasharray="1" stroke-width=".05"/>)x"));
    ASSERT_EQ(result.cuts.size(), 2U);
    EXPECT_LE(furthest(result.paths(), {{{30, 10}, {40, 10}}, {{50, 10}, {60, 10}}}), one_step);
    EXPECT_NEAR(result.summary.cut_mm, 20, 0.1);
}

/// DejaVu Sans's H advances 1540/2048 em, and is 1138/2048 em wide from 201/2048 em.
TEST(Svg, EachLetterGoesWhereItIsPut) {
    const Result listed = run_job(expert, lettered(R"(<text x="30 60 90" y="50 50 70">HHH</text>)"));
    ASSERT_EQ(listed.cuts.size(), 3U);
    std::vector<Box> letters;
    std::ranges::transform(listed.paths(), std::back_inserter(letters),
                           [](const Path& path) { return bounds(path); });
    std::ranges::sort(letters, {}, [](const Box& box) { return box.min.x; });
    for (size_t i = 0; i < 3; ++i) {
        EXPECT_NEAR(letters[i].min.x, 30.98 + 30.0 * static_cast<double>(i), 0.05);
        EXPECT_NEAR(letters[i].max.y, i < 2 ? 50 : 70, 0.05);
    }
    const Result kerned = run_job(
        expert, lettered("<text x='10' y='30' font-size='12'>\n  <tspan x='10' dx='0 -3 -3'>HHH</tspan>\n</text>"));
    EXPECT_EQ(kerned.cuts.size(), 1U);
    EXPECT_NEAR(kerned.cut_box().width(), (2 * 1540 + 1138) * 12.0 / 2048 - 6, 0.05);
}

TEST(Svg, AnOutlineOnAFillIsCutOnce) {
    const auto cut = [](const std::string& stroke) {
        return run_job(expert, lettered("<text x='9' y='30' " + stroke + ">Hello world</text>")).summary.cut_mm;
    };
    EXPECT_NEAR(cut("stroke='black' stroke-width='.26'"), cut(""), 0.1);
    EXPECT_NEAR(cut("stroke='red' stroke-width='.26'"), cut(""), 3);
    // Two squares of 20 mm that overlap by 5.
    EXPECT_NEAR(run_job(expert, svg("<g stroke='black' stroke-width='.3'><path d='M10 10h20v20h-20z'/><path d='M25 "
                                    "10h20v20h-20z'/></g>"))
                    .summary.cut_mm,
                110, 0.1);
}

TEST(Svg, CharactersThatNoFontHasAreRefusedByName) {
    // No font has a character that Unicode has not assigned.
    EXPECT_THAT(refusal(uls, lettered("<text x='9' y='30'>Exit &#x50000;</text>")), HasSubstr("U+50000"));
    EXPECT_EQ(run_job(uls, lettered("<text x='9' y='30'>Exit&#x200B;</text><text display='none'>&#x50000;</text>"))
                  .warnings,
              "");
}

TEST(Svg, NothingVanishesInSilence) {
    for (
        const auto& [content, code] : std::vector<std::pair<std::string, std::string>>{
            {R"x(<style>.s{filter:url(#f)}</style><filter id="f"><feOffset/></filter><g class="s"><path d="M9 9h9v9" stroke="red"/></g>)x",
             "rasterised"},
            {R"(<text x="9" y="50" style="font:bold 10px 'No Such Face', serif">H</text>)", "font-missing"},
            {R"(<text x="9" y="50" rotate="10 20">HH</text>)", "text-layout"},
            {R"(<text><textPath href="#p">round</textPath></text>)", "unsupported"},
            {R"x(<meshgradient id="m"/><rect width="9" height="9" fill="url(#m)"/>)x", "unsupported"},
            {R"(<foreignObject width="9" height="9"/>)", "unsupported"},
            {R"(<rect width="2rem" height="9"/>)", "bad-value"},
            {R"(<rect width="1,5" height="9"/>)", "bad-value"},
            {R"x(<rect width="9" height="9" transform="rotate(9deg)"/>)x", "bad-value"},
            {R"(<rect width="9" height="9" style="scale:2"/>)", "bad-value"},
            {R"(<path d="M9 9h9" stroke="reddish"/>)", "bad-value"},
            {R"x(<path d="M9 9h9" style="stroke:var(--unset)"/>)x", "bad-value"},
            {R"(<path d="M9 9h9v9 NaN z"/>)", "bad-value"},
            {R"x(<rect width="9" height="9" style="clip-path:circle(2px)"/>)x", "bad-value"},
            {R"(<use href="#nothing"/>)", "missing-reference"},
            {R"(<use href="parts.svg#gear"/>)", "linked-file"},
            {R"x(<style>@import url(pens.css);</style>)x", "linked-file"},
            {R"(<script>draw()</script>)", "not-animated"},
            {R"(<image width="9" height="9" href="data:image/png;base64,AAAA"/>)", "image-unreadable"},
            {R"(<g opacity=".9"><path d="M900 9h9" stroke="red" stroke-width=".1"/></g>)", "off-page"}}) {
        const std::vector<Notice> notices = notices_of(uls, svg(svg_square + content));
        ASSERT_FALSE(notices.empty()) << content;
        EXPECT_EQ(notices[0].code.name, code) << content;
    }
    // Neither does what is never drawn raise anything.
    EXPECT_EQ(run_job(uls, svg(svg_square +
                               std::string(R"(<defs><rect width="2rem"/><use href="a.svg#b"/></defs><flowRoot/>)")))
                  .warnings,
              "");
}

TEST(Svg, AnImageIsToldByItsContent) {
    const std::string black(size_t{16} * 16, '\0');
    for (const std::string& image : {png(16, 16, 1, black, 0), jpeg(16, 16, black, 96, 1)})
        for (const char* type : {"img/png", "image/jpg", "application/octet-stream", ""})
            EXPECT_TRUE(
                near(run_job(uls, svg(fmt::format(R"(<image x="30" y="10" width="20" href="data:{};base64,{}"/>)",
                                                  type, base64(image))))
                         .burnt_box(),
                     square_box, 0.11))
                << type;
}

TEST(Svg, InkscapesPagesAndLayersWorkAsThoseOfAPdf) {
    const std::string pages = from_inkscape(
        R"(<sodipodi:namedview><inkscape:page x="0" y="0" width="100" height="60"/><inkscape:page x="110" y="0" width="50" height="60"/>)"
        R"(</sodipodi:namedview><g opacity=".9"><path d="M10 10h20v20h-20z"/><path d="M115 10h30v30h-30z"/></g>)");
    const Result both = run_job(uls, pages);
    ASSERT_EQ(both.summary.files.size(), 2U);
    EXPECT_TRUE(near(both.summary.files[0].marked, {{10, 10}, {30, 30}}));
    EXPECT_TRUE(near(both.summary.files[1].marked, {{5, 10}, {35, 40}}));
    EXPECT_EQ(both.warnings, "");
    EXPECT_NEAR(run_job(saur, pages, "page-ranges=2").summary.cut_mm, 120, 0.01);

    const std::string layers = from_inkscape(
        R"(<g inkscape:groupmode="layer" inkscape:label="Score" style="display:inline"><path d="M10 10h20v20h-20z"/></g>)"
        R"(<g inkscape:groupmode="layer" inkscape:label="Cut"><path d="M40 10h30v30h-30z"/></g>)");
    const Result scored = run_job(uls, layers, "BlueLayer=score");
    EXPECT_NEAR(scored.cut_by_pen()[Pen::Blue], 80, 0.1);
    EXPECT_NEAR(scored.cut_by_pen()[Pen::Red], 120, 0.1);
    EXPECT_THAT(run_job(uls, layers, "BlueLayer=Scores").warnings,
                AllOf(HasSubstr("no layer named"), HasSubstr("\"Cut\" and \"Score\"")));
}

TEST(Svg, GradientsAreExactAndCheap) {
    std::string dots = R"(<radialGradient id="g"><stop/><stop offset="1" stop-color="#fff"/></radialGradient>)";
    for (int i = 0; i < 300; ++i)
        dots +=
            fmt::format(R"x(<circle cx="{}" cy="{}" r="5" fill="url(#g)"/>)x", 5 + i % 20 * 10, 5 + i / 20 * 10);
    // A cone's volume is a third of its cylinder's.
    EXPECT_NEAR(run_job(uls, svg(dots), "Resolution=100").burnt_area(), 300 * 25 * std::numbers::pi / 3, 160);

    const Result stripes = run_job(
        uls,
        svg(R"x(<linearGradient id="g" x2=".25" spreadMethod="repeat"><stop offset=".5"/><stop offset=".5" stop-color="#fff"/>)x"
            R"x(<stop offset="1" stop-color="#fff"/></linearGradient><rect x="10" y="10" width="80" height="9" fill="url(#g)"/>)x"));
    for (const double left : {10, 30, 50, 70}) {
        EXPECT_NEAR(stripes.coverage({{left + 0.5, 11}, {left + 9.5, 18}}), 1, 0.01);
        EXPECT_NEAR(stripes.coverage({{left + 10.5, 11}, {left + 19.5, 18}}), 0, 0.01);
    }
}

TEST(Svg, OneCauseGivesOneNotice) {
    EXPECT_EQ(run_job(uls, lined(R"(<path d="M190 10h20v20h-20z"/>)")).notices.size(), 1U);
    EXPECT_EQ(run_job(uls, lined(std::string(svg_square) +
                                 R"(<path d="M0 90h9" stroke-width="4" stroke-linecap="square"/>)"))
                  .warnings,
              "");
}

TEST(Svg, ASizeInQuestionIsNeverChanged) {
    const auto sized = [](const std::string& box, const std::string& width, const std::string& more = "") {
        return run_job(
            uls,
            fmt::format(
                R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {}" {}><path d="M9 9h96v96h-96z" fill="none" stroke="red" stroke-width="{}"/></svg>)",
                box, more, width));
    };
    for (const auto& [result, dpi] : {std::pair{sized("612 792", "0.5"), "72"},
                                      {sized("744.094 1052.362", "0.5"), "90"},
                                      {sized("801 333", "0.283465"), "72"},
                                      {sized("210 297", "0.1"), "25.4"},
                                      {sized("801 333", "0.5", "id='Layer_1'"), "72"}}) {
        EXPECT_NEAR(result.cut_box().width(), 25.4, one_step);
        EXPECT_THAT(result.notices.at(0).cure, ElementsAre(testing::Pair("SvgDPI", dpi)));
    }
    for (const Result& result :
         {sized("800 600", "0.5"), sized("793.701 1122.52", "0.5"), sized("850.394 566.929", "0.377953")})
        EXPECT_EQ(result.doubts(), "");
}

} // namespace burin::test
