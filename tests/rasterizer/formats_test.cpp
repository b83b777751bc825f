#include "tests/support/jobs.h"
#include "tests/support/programs.h"

namespace burin::test {
namespace {

constexpr const char* red_square =
    R"(<rect x="30" y="10" width="20" height="20" fill="none" stroke="red" stroke-width="0.025"/>)";

std::string eps(const std::string& ending = "showpage\n%%EOF\n") {
    return "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 100 200 388 488\n%%EndComments\n%%BeginProlog\n%%EndProlog\n"
           "1 0 0 setrgbcolor 0.1 setlinewidth 172 344 72 72 rectstroke\n" +
           ending;
}

} // namespace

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
         {pdf(hairlines(scattered_strokes(100, 1)), {600, 300}), svg(red_square), deflated(svg(red_square), true),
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

TEST(PostScript, WithoutAPageIsPlacedByItsBoundingBox) {
    const std::string square = "%%EndComments\n1 0 0 setrgbcolor 0 setlinewidth {} 72 72 rectstroke showpage\n";
    const auto cut = [&](const std::string& box, const std::string& corner) {
        return run_job(uls,
                       "%!PS-Adobe-3.0\n%%BoundingBox: " + box + "\n" + fmt::format(fmt::runtime(square), corner))
            .cut_box();
    };
    EXPECT_TRUE(near(cut("-200 -200 -56 -56", "-164 -164"), {{12.7, 12.7}, {38.1, 38.1}}));
    EXPECT_TRUE(near(cut("0 0 2000 144", "1800 36"), {{635, 12.7}, {660.4, 38.1}}));
    // One that lies on A4 keeps its place there.
    EXPECT_TRUE(near(cut("72 698 144 770", "72 698"), {{25.4, 25.4}, {50.8, 50.8}}));
}

TEST(Images, AnInterlacedDeepPngIsAsThePlainOne) {
    EXPECT_EQ(run_job(uls, fixture("producers/interlaced-16-bit.png")).bytes,
              run_job(uls, fixture("producers/plain.png")).bytes);
    EXPECT_NEAR(run_job(uls, fixture("producers/interlaced-16-bit.png")).coverage({{1, 1}, {9, 19}}), 1, 0.01);
}

TEST(Images, AJpegWithZerosForItsScanParametersIsRead) {
    const std::string good = jpeg(16, 16, std::string(256, '\x40'), 25, 1);
    std::string odd = good;
    odd[odd.find("\xFF\xDA") + 8] = 0;
    ASSERT_NE(odd, good);
    EXPECT_EQ(run_job(uls, odd).bytes, run_job(uls, good).bytes);
}

TEST(Pdf, AFaultThatLosesNothingIsNoReasonToRefuse) {
    const auto by_hand = [](int length_error, const std::string& more) {
        const std::string content = "2.8346457 0 0 -2.8346457 0 425.19685 cm " + square_lines() + more;
        return Pdf{.pages = {""},
                   .page_entries = "/Contents 3 0 R",
                   .objects = {fmt::format("<</Length {}>>\nstream\n{}\nendstream",
                                           std::ssize(content) + length_error, content)}}
            .bytes();
    };
    const Pdf spaced{.pages = {square_lines() + "BT /T 9 Tf ( b) Tj ET"},
                     .resources = "/Font<</T<</Type/Font/Subtype/Type3/FontBBox[0 0 1 1]/FontMatrix[1 0 0 1 0 "
                                  "0]/FirstChar 97/LastChar 97/Widths[1]"
                                  "/Encoding<</Differences[97/a]>>/CharProcs<</a 3 0 R>>>>>>",
                     .objects = {pdf_stream("", "1 0 0 0 1 1 d1 0 0 1 1 re f")}};
    for (const std::string& file :
         {by_hand(-9, ""), by_hand(12, ""), by_hand(0, " 1 2"), by_hand(0, " S f Q Q EMC"), spaced.bytes(),
          Pdf{.pages = {square_lines()}, .catalog_entries = "/AcroForm<<>>"}.bytes(),
          "<br /><b>Notice</b>: Undefined index\n" + square_pdf()})
        EXPECT_EQ(run_job(uls, file).bytes, run_job(uls, square_pdf()).bytes) << printable(file, 400);
}

TEST(Pdf, WhatIsLostStillIs) {
    std::string whole = jpeg(100, 100, std::string(10000, '\x40'), 96, 1);
    const auto with_image = [](const std::string& data) {
        return Pdf{
            .pages = {"20 0 0 20 9 9 cm /I Do"},
            .resources = "/XObject<</I 3 0 R>>",
            .objects = {pdf_stream(
                "/Subtype/Image/Width 100/Height 100/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/DCTDecode",
                data)}}
            .bytes();
    };
    EXPECT_NEAR(run_job(uls, with_image(whole)).coverage({{10, 10}, {28, 28}}), 0.75, 0.02);
    EXPECT_THAT(refusal(uls, with_image(whole.substr(0, whole.size() - 60))), HasSubstr("ends early"));
    EXPECT_THAT(refusal(uls, Pdf{.pages = {""},
                                 .page_entries = "/Contents[3 0 R 99 0 R]",
                                 .objects = {pdf_stream("", "0 0 9 9 re f")}}
                                 .bytes()),
                HasSubstr("missing"));
}

TEST(Pdf, AnAnnotationThatDoesNotPrintIsNamed) {
    const auto with_flags = [](int flags) {
        return run_job(
            uls,
            Pdf{.pages = {square_lines()},
                .page_entries = "/Annots[3 0 R]",
                .objects = {fmt::format("<</Type/Annot/Rect[72 72 144 108]/Subtype/Stamp/F {}/AP<</N 4 0 R>>>>",
                                        flags),
                            pdf_stream("/Subtype/Form/BBox[0 0 72 36]", "0 0 72 36 re f")}}
                .bytes());
    };
    EXPECT_EQ(with_flags(0).codes(Level::Warning), "annotation");
    EXPECT_THAT(with_flags(0).burns, IsEmpty());
    EXPECT_EQ(with_flags(4).warnings, "");
    EXPECT_NEAR(with_flags(4).burnt_area(), 25.4 * 12.7, 3);
}

TEST(Pdf, AGradientInTextFillsOnlyItsLetters) {
    Pdf file{.pages = {square_lines() + "/Pattern cs /P scn BT /F 9 Tf () Tj ET"},
             .resources =
                 "/Pattern<</P<</PatternType 2/Shading<</ShadingType 2/ColorSpace/DeviceGray/Coords[0 0 500 0]"
                 "/Function<</FunctionType 2/Domain[0 1]/C0[0]/C1[0]/N 1>>>>>>>>"};
    EXPECT_THAT(run_job(uls, file.bytes()).burns, IsEmpty());
    const double plain = run_job(uls, pdf(text_at("Lo", {10, 50}, 30))).burnt_area();
    file.pages = {"/Pattern cs /P scn " + text_at("Lo", {10, 50}, 30)};
    EXPECT_NEAR(run_job(uls, file.bytes()).burnt_area(), plain, plain * 0.03);
}

TEST(BadFiles, OtherProgramsFormatsAreNamedWithWhatToExport) {
    using namespace std::string_literals;
    for (const auto& [start, name, cure] : std::vector<std::array<std::string, 3>>{
             {"RIFF\x10\0\0\0CDRDvrsn"s, "CorelDRAW", "PDF"},
             {"PK\x03\x04....mimetypeapplication/x-vnd.corel.zcf.draw.document+zip", "CorelDRAW", "PDF"},
             {"AC1032\0\0\0\0\0"s, "DWG", "DXF"},
             {"<?xml version=\"1.0\"?>\n<LightBurnProject AppVersion=\"1.4\"/>", "LightBurn", "SVG"},
             {"silhouette05;\0\0"s, "Silhouette", "SVG"},
             {"GIF89a", "GIF", "PNG"}})
        EXPECT_THAT(refusal(uls, start), AllOf(HasSubstr(name), HasSubstr(cure)));
    std::string placeholder =
        pdf(text_at("This is an Adobe Illustrator File that was saved without PDF Content.", {9, 50}, 4));
    placeholder.insert(placeholder.rfind("/Root"), "/Info<</Creator(Adobe Illustrator 25)>>");
    EXPECT_THAT(refusal(uls, placeholder), HasSubstr("Create PDF Compatible File"));
}

} // namespace burin::test
