#include "tests/support/jobs.h"

// Which lines of a PDF are cut, and by which pen.
namespace burin::test {
namespace {

constexpr const char* sq = "30 10 20 20 re ";

std::string stroked(const std::string& state) {
    return "1 0 0 RG 0.025 w " + state + " " + sq + "S\n";
}

/// With a 10 mm line that is always cut, so that there is a job.
double cut_besides(Pdf file) {
    file.pages[0] = hairlines({{{100, 100}, {110, 100}}}) + file.pages[0];
    const Result result = run_job(uls, file.bytes());
    EXPECT_THAT(result.burns, IsEmpty());
    return result.summary.cut_mm - 10;
}

Pdf with_spot(const std::string& name, const std::string& content) {
    return {{content},
            {200, 150},
            "/ColorSpace<</Spot[/Separation/" + name +
                "/DeviceCMYK<</FunctionType 2/N 1/Domain[0 1]/C0[0 0 0 0]/C1[0 1 0 0]>>]>>"};
}

Pdf with_layer(const std::string& content, bool shown) {
    return {{content},
            {200, 150},
            "/Properties<</L 3 0 R>>",
            "",
            fmt::format("/OCProperties<</OCGs[3 0 R]/D<</{}[3 0 R]>>>>", shown ? "ON" : "OFF"),
            {"<</Type/OCG/Name(Score)>>"}};
}

} // namespace

TEST(Lines, ThinStrokesAreCutOnceAlongTheirCentre) {
    for (const char* width : {"0 w", "0.025 w", "0.0762 w", "0.2 w", "0.2003 w"}) {
        const Result result = run_job(uls, pdf(stroked(width)));
        EXPECT_NEAR(result.summary.cut_mm, 80, 0.1) << width;
        EXPECT_TRUE(near(result.cut_box(), square_box));
        EXPECT_THAT(result.burns, IsEmpty());
        EXPECT_EQ(result.warnings, "");
    }
}

TEST(Lines, StrokesWiderThanANumberAreEngravedWithAWarningThatNamesTheWidth) {
    for (const char* width : {"0.21", "0.265", "0.353"}) {
        const Result result = run_job(uls, pdf(stroked(std::string(width) + " w")), "Resolution=1000 CutWidth=0.2");
        EXPECT_THAT(result.cuts, IsEmpty());
        EXPECT_NEAR(result.burnt_area(), 80 * std::stod(width), 2.5);
        EXPECT_THAT(result.warnings, AllOf(HasSubstr("Nothing is cut"), HasSubstr(width), HasSubstr("CutWidth")));
    }
    EXPECT_NEAR(run_job(uls, pdf(stroked("0.353 w")), "CutWidth=0.36").summary.cut_mm, 80, 0.1);
}

TEST(Lines, WidthIsJudgedOnThePage) {
    EXPECT_NEAR(run_job(uls, pdf("0.1 0 0 0.1 0 0 cm 1 w 300 100 200 200 re S")).summary.cut_mm, 80, 0.1);
    EXPECT_THAT(run_job(uls, pdf("10 0 0 10 0 0 cm 0.1 w 3 1 2 2 re S")).cuts, IsEmpty());
    EXPECT_THAT(run_job(uls, pdf("1 0 5 1 0 0 cm 0.1 w 13 1 m 3 3 l S")).cuts, IsEmpty());
    Pdf form{{"/X Do"}, {200, 150}, "/XObject<</X 3 0 R>>"};
    form.objects = {
        pdf_stream("/Subtype/Form/BBox[0 0 2000 1500]/Matrix[0.1 0 0 0.1 0 0]", "1 w 300 100 200 200 re S")};
    EXPECT_TRUE(near(run_job(uls, form.bytes()).cut_box(), square_box));
}

TEST(Lines, CurvesAreCutWithinTwoHundredthsOfAMillimetre) {
    // The Lasersaur's steps are the finest, so they hide least.
    const Result result = run_job(saur, pdf("0 w 10 10 m 300 10 -100 140 190 140 c S"));
    Path curve;
    for (int step = 0; step <= 3000; ++step) {
        const double t = step / 3000.0;
        const double u = 1 - t;
        curve.push_back(Point{10, 10} * (u * u * u) + Point{300, 10} * (3 * u * u * t) +
                        Point{-100, 140} * (3 * u * t * t) + Point{190, 140} * (t * t * t));
    }
    EXPECT_LE(furthest({curve}, result.paths()), 0.02);
}

TEST(Lines, AFillIsEngravedAndItsHairlineIsOnlyCut) {
    const Result result = run_job(g3, pdf(std::string("1 0 0 RG 0.2 w ") + sq + "B"));
    EXPECT_NEAR(result.summary.cut_mm, 80, 0.1);
    EXPECT_TRUE(near(result.burnt_box(), square_box, 0.05));
    EXPECT_GT(result.coverage(square_box.grown(-0.1)), 0.999);
    for (const Trace& burn : result.burns)
        ASSERT_EQ(burn.tool.pen, Pen::Black);
}

TEST(Lines, NearColoursSelectTheirPen) {
    const std::vector<std::pair<std::string, Pen>> colours{{"1 0.03 0 RG", Pen::Red},
                                                           {"0.87 0.21 0.21 RG", Pen::Red},
                                                           {"0 1 1 0 K", Pen::Red},
                                                           {"0.93 0.11 0.14 RG", Pen::Red},
                                                           {"0 0 0 1 K", Pen::Black},
                                                           {"0.14 0.12 0.13 RG", Pen::Black},
                                                           {"0.75 0.68 0.67 0.9 K", Pen::Black},
                                                           {"0.5 G", Pen::Black},
                                                           {"1 0 1 0 K", Pen::Green},
                                                           {"0 0.65 0.31 RG", Pen::Green},
                                                           {"0 0.5 0 RG", Pen::Green},
                                                           {"0 0 1 0 K", Pen::Yellow},
                                                           {"1 0.95 0 RG", Pen::Yellow},
                                                           {"1 1 0 0 K", Pen::Blue},
                                                           {"0.18 0.19 0.57 RG", Pen::Blue},
                                                           {"0 1 0 0 K", Pen::Magenta},
                                                           {"0.93 0 0.55 RG", Pen::Magenta},
                                                           {"1 0 0 0 K", Pen::Cyan},
                                                           {"0 0.68 0.94 RG", Pen::Cyan},
                                                           {"1 0.4 0 RG", Pen::Orange},
                                                           {"1 0.5 0 RG", Pen::Orange},
                                                           {"0.95 0.56 0.16 RG", Pen::Orange},
                                                           {"/Cal CS 1 0 0 SC", Pen::Red},
                                                           {"/Icc CS 1 0 0 SC", Pen::Red}};
    for (const auto& [colour, pen] : colours) {
        Pdf file{{stroked(colour)},
                 {200, 150},
                 "/ColorSpace<</Icc[/ICCBased 3 0 R]/Cal[/CalRGB<</WhitePoint[0.9505 1 1.089]/Gamma[2.2 2.2 2.2]"
                 "/Matrix[0.4124 0.2126 0.0193 0.3576 0.7152 0.1192 0.1805 0.0722 0.9505]>>]>>"};
        file.objects = {pdf_stream("/N 3/Alternate/DeviceRGB",
                                   read_file("/usr/share/color/icc/ghostscript/srgb.icc", 1U << 20U))};
        EXPECT_EQ(run_job(uls, file.bytes()).cuts.at(0).tool.pen, pen) << colour;
    }
}

TEST(Lines, PensCanBeChosenByColourLayerOrSpotName) {
    EXPECT_EQ(run_job(uls, pdf(stroked("0.204 0.396 0.643 RG")), "RedColor=3465A4").cuts.at(0).tool.pen, Pen::Red);
    EXPECT_EQ(
        run_job(uls, with_spot("Crease", stroked("/Spot CS 1 SC")).bytes(), "GreenSpot=crease").cuts.at(0).tool.pen,
        Pen::Green);
    const Result layered = run_job(
        uls, with_layer(hairlines({square({100, 100})}) + "/OC /L BDC " + stroked("") + "EMC", true).bytes(),
        "BlueLayer=Score");
    ASSERT_EQ(layered.cuts.size(), 2U);
    EXPECT_EQ(layered.cuts[1].tool.pen, Pen::Blue);
    EXPECT_TRUE(near(bounds(layered.cuts[1].path), square_box));
}

TEST(Lines, CutContourIsCutWhateverItsWidth) {
    const std::string contour = stroked("/Spot CS 1 SC 2 w");
    EXPECT_NEAR(run_job(uls, with_spot("CutContour", contour).bytes()).summary.cut_mm, 80, 0.1);
    for (const char* model : knives) {
        const Result result = run_job(model, with_spot("CutContour", "0 0 1 rg 35 15 10 10 re f " +
                                                                         text_at("printed", {60, 60}, 10) + contour)
                                                 .bytes());
        EXPECT_NEAR(result.summary.cut_mm, 80, 0.1);
        EXPECT_THAT(result.warnings, HasSubstr("Only the CutContour"));
    }
}

TEST(Lines, WhatCannotBeSeenIsNotCut) {
    EXPECT_NEAR(cut_besides({{stroked("1 G")}}), 0, 0.05);
    EXPECT_NEAR(cut_besides({{stroked("1 G 2 w")}}), 0, 0.05);
    EXPECT_NEAR(cut_besides({{stroked("/G gs")}, {200, 150}, "/ExtGState<</G<</CA 0>>>>"}), 0, 0.05);
    EXPECT_NEAR(cut_besides(with_layer("/OC /L BDC " + stroked("") + "EMC", false)), 0, 0.05);
    EXPECT_NEAR(cut_besides({{stroked("/G gs")}, {200, 150}, "/ExtGState<</G<</CA 0.99>>>>"}), 80, 0.1);
}

TEST(Lines, ClipsShortenLinesAndAreNotCutThemselves) {
    const std::string line = hairlines({{{20, 20}, {60, 20}}});
    for (const std::string& clip :
         {std::string(sq), path_operators({polygon({40, 20}, 10, 4)}), path_operators({polygon({40, 20}, 10, 64)})})
        EXPECT_NEAR(run_job(uls, pdf(clip + " W n " + line)).summary.cut_mm, 20, 0.06);
    EXPECT_NEAR(run_job(uls, Pdf{{line}, {200, 150}, "", "/CropBox[85.039 0 141.732 425]"}.bytes()).summary.cut_mm,
                20, 0.06);
    const Result opened = run_job(uls, pdf(square_lines(), {40, 100}));
    EXPECT_NEAR(opened.summary.cut_mm, 40, 0.1);
    EXPECT_THAT(opened.warnings, HasSubstr("page edge"));
}

TEST(Lines, ALineOnThePagesEdgeIsKeptWhole) {
    const Result result = run_job(uls, pdf(hairlines({square({0, 0})}), {20, 20}));
    EXPECT_NEAR(result.summary.cut_mm, 80, 0.1);
    EXPECT_EQ(result.warnings, "");
}

TEST(Lines, ALineUnderALaterFillIsLeftOutWithAWarning) {
    const Result result = run_job(uls, pdf(square_lines() + "0 g 25 5 30 30 re f"));
    EXPECT_THAT(result.cuts, IsEmpty());
    EXPECT_THAT(result.warnings, HasSubstr("hidden under a later fill"));
}

TEST(Lines, ADotOfNoLengthIsReported) {
    EXPECT_THAT(run_job(uls, pdf(square_lines() + "1 J 5 5 m 5 5 l S")).warnings, HasSubstr("1 dot of no length"));
}

TEST(Lines, DashesAreSeparateCuts) {
    const Result result = run_job(uls, pdf("[2 2] 0 d " + hairlines({{{10, 10}, {20, 10}}})));
    EXPECT_EQ(result.cuts.size(), 3U);
    EXPECT_NEAR(result.summary.cut_mm, 6, 0.08);
}

TEST(Lines, PagesAreCutAsAViewerShowsThem) {
    const auto box_with = [](const char* entries) {
        return run_job(uls, Pdf{{square_lines()}, {200, 150}, "", entries}.bytes()).cut_box();
    };
    EXPECT_TRUE(near(box_with("/Rotate 90"), {{120, 30}, {140, 50}}));
    EXPECT_TRUE(near(box_with("/Rotate 180"), {{150, 120}, {170, 140}}));
    EXPECT_TRUE(near(box_with("/Rotate 270"), {{10, 150}, {30, 170}}));
    EXPECT_TRUE(near(box_with("/UserUnit 2"), {{60, 20}, {100, 60}}));
    EXPECT_TRUE(near(box_with("/CropBox[28.3465 28.3465 500 411.0236]"), {{20, 5}, {40, 25}}));
}

TEST(Lines, APictureOfALineIsEngravedAndSaysSo) {
    const Result result = run_job(
        g3, pdf_of_image(50, 50, [](int x, int y) { return x % 49 == 0 || y % 49 == 0 ? 0 : 255; }, square_box));
    EXPECT_THAT(result.cuts, IsEmpty());
    EXPECT_TRUE(near(result.burnt_box(), square_box, 0.06));
    EXPECT_THAT(result.warnings, HasSubstr("no cut lines found"));
}

TEST(Lines, CutLinesAloneCauseNoRendering) {
    std::string progress;
    Report report({[&](const std::string& text) { progress += text; }, {}});
    convert(pdf(square_lines(), {812.8, 457.2}), settings_for(uls), report);
    EXPECT_THAT(progress, AllOf(HasSubstr("Planning"), Not(HasSubstr("Rendering"))));
}

TEST(Lines, AMissingFontIsNamed) {
    EXPECT_THAT(run_job(uls, pdf("BT /Gone 10 Tf 1 0 0 -1 20 20 Tm (A) Tj ET")).warnings, HasSubstr("NoSuchFace"));
    EXPECT_EQ(run_job(uls, pdf(text_at("A", {20, 20}, 10))).warnings, "");
}

TEST(Outlines, CutModeWeldsFillsOfOnePenAndOutlinesText) {
    EXPECT_NEAR(run_job(uls, pdf("30 10 20 20 re f 40 20 20 20 re f"), "BlackMode=Cut").summary.cut_mm, 120, 0.15);
    EXPECT_NEAR(run_job(uls, pdf("30 10 20 20 re f 1 g 35 15 10 10 re f"), "BlackMode=Cut").summary.cut_mm, 120,
                0.15);
    EXPECT_NEAR(run_job(uls, pdf(stroked("3 w")), "RedMode=Cut").summary.cut_mm, 80, 0.1);
    // Helvetica's capitals are 0.72 of its size, and an O is two rings.
    const Result letters = run_job(uls, pdf(text_at("HO", {20, 100}, 100)), "BlackMode=Cut");
    ASSERT_EQ(letters.cuts.size(), 3U);
    EXPECT_NEAR(letters.cut_box().min.y, 100 - 73, 2);
    EXPECT_THAT(letters.burns, IsEmpty());
}

TEST(Outlines, ModesChooseWhatIsDone) {
    const std::string both = pdf(square_lines() + "60 10 10 10 re f");
    EXPECT_THAT(run_job(uls, both, "Engrave=False").burns, IsEmpty());
    EXPECT_THAT(run_job(uls, both, "Cut=False").cuts, IsEmpty());
    EXPECT_THAT(run_job(uls, both, "RedMode=Skip").cuts, IsEmpty());
    EXPECT_TRUE(near(run_job(uls, square_pdf(), "RedMode=Engrave").burnt_box(), square_box, 0.11));
    EXPECT_THAT(refusal(uls, square_pdf(), "RedMode=Skip"), AllOf(HasSubstr("nothing to cut"), HasSubstr("Skip")));
}

} // namespace burin::test
