#include "tests/support/jobs.h"

// What CutWidth=Auto, Position=Auto and BlackSpeed=Auto decide, and when they leave well alone.
namespace burin::test {
namespace {

std::string frame(Point corner, double side, double width, const std::string& more = "fill='none' stroke='black'") {
    return fmt::format("<rect x='{0}' y='{1}' width='{2}' height='{2}' stroke-width='{3}' {4}/>", corner.x,
                       corner.y, side, width, more);
}

std::string caption(Point at, double size, const std::string& words = "Burin") {
    return fmt::format("<text x='{}' y='{}' font-family='DejaVu Sans' font-size='{}'>{}</text>", at.x, at.y, size,
                       words);
}

} // namespace

TEST(FindingCuts, TheWholeClusterOfDefaultLinesIsCut) {
    const Result result =
        run_job(uls, svg(frame({10, 10}, 80, 0.25) + frame({20, 20}, 10, 0.265) + frame({40, 20}, 10, 0.353) +
                         frame({60, 20}, 10, 0.39) + frame({20, 50}, 20, 1) + caption({50, 70}, 8)));
    EXPECT_NEAR(result.summary.cut_mm, 320 + 3 * 40, 0.2);
    EXPECT_NEAR(result.burnt_area({{19, 49}, {41, 71}}), 80, 3);
    EXPECT_EQ(result.codes(Level::Note), "outlines-found");
    EXPECT_EQ(result.doubts(), "");
}

TEST(FindingCuts, OpenScadsGreyShapeIsCutAndNotEngraved) {
    for (const double width : {0.5, 12.7}) {
        const Result result = run_job(
            uls,
            svg(fmt::format(
                "<path d='M10 10h20v20h-20zM15 15v10h10v-10z' stroke='black' fill='lightgray' stroke-width='{}'/>",
                width)));
        EXPECT_NEAR(result.summary.cut_mm, 120, 8 * one_step);
        EXPECT_THAT(result.burns, IsEmpty());
        EXPECT_EQ(result.doubts(), "");
    }
}

TEST(FindingCuts, BesideHairlinesNothingWiderIsCut) {
    const std::string file =
        svg(frame({10, 10}, 80, 0.025, "fill='none' stroke='red'") + frame({20, 20}, 20, 0.353) +
            "<path d='M100 10v50' stroke='black' stroke-width='.353'/>");
    const Result result = run_job(uls, file);
    EXPECT_NEAR(result.summary.cut_mm, 320, 0.1);
    EXPECT_EQ(result.warnings, "");
    // Skipping the hairlines does not turn the engraving into cuts.
    EXPECT_THAT(run_job(uls, file, "RedMode=Skip").cuts, IsEmpty());
}

TEST(FindingCuts, EngravingsAreNotTakenForLineWork) {
    std::string letter;
    for (int line = 1; line < 12; ++line)
        letter += caption({10, 10.0 * line}, 7, "The laser is free on Monday.");
    for (const auto& [content, options] : std::vector<std::pair<std::string, std::string>>{
             {caption({10, 30}, 20) + "<path d='M10 33h60' stroke='black' stroke-width='.265'/>", ""},
             {letter + frame({150, 120}, 6, 0.265), ""},
             {frame({10, 10}, 20, 0.265, "fill='tan' stroke='black'") +
                  frame({25, 15}, 20, 0.265, "fill='teal' stroke='black'") +
                  frame({40, 20}, 20, 0.265, "fill='pink' stroke='black'"),
              ""},
             {frame({10, 10}, 40, 3), ""},
             {frame({10, 10}, 40, 0.353) + caption({15, 30}, 8), "EngraveMode=Stamp Resolution=100"},
             {frame({10, 10}, 40, 0.353), "BlackMode=Engrave"},
             {frame({10, 10}, 40, 0.353), "CutWidth=0.2"}}) {
        const Result result = run_job(uls, svg(content), options);
        EXPECT_THAT(result.cuts, IsEmpty()) << content;
        EXPECT_EQ(result.doubts(), "") << content;
    }
}

TEST(FindingCuts, PlainJobsRaiseNoDoubt) {
    const std::string outline = frame({5, 5}, 140, 0.025, "fill='none' stroke='red'");
    for (const std::string& content :
         {outline, outline + caption({20, 50}, 20), outline + caption({150, 50}, 5),
          outline + frame({10, 10}, 130, 0.353), caption({20, 50}, 20),
          outline + "<path fill-rule='evenodd' d='M20 20h40v40h-40zM20.2 20.2h39.6v39.6h-39.6z'/>"})
        EXPECT_EQ(run_job(uls, svg(content), "Resolution=100").doubts(), "") << content;
    EXPECT_EQ(run_job(uls, svg(frame({4, 4}, 142, 0, "fill='gray'") + outline)).doubts(), "")
        << "an engraving that bleeds past its part";
    EXPECT_EQ(run_job(uls, png(20, 20, 1, std::string(400, '\x40'), 0)).doubts(), "");
}

TEST(FindingCuts, AnOptionThatIsSetSettlesItsDoubt) {
    const std::string file =
        svg(frame({10, 10}, 40, 0.265) + frame({20, 20}, 10, 0.025, "fill='none' stroke='red'"));
    EXPECT_EQ(run_job(uls, file).doubts(), "wide-outline");
    for (const char* option : {"CutWidth=0.2", "BlackMode=Engrave", "BlackMode=Skip"}) {
        EXPECT_EQ(run_job(uls, file, option).doubts(), "") << option;
        EXPECT_NEAR(run_job(uls, file, option).summary.cut_mm, 40, 0.1) << option;
    }
}

TEST(FindingCuts, AnOutlinedStrokeIsCutAlongItsMiddle) {
    const Path bend{{10, 10}, {50, 10}, {50, 40}};
    const Path ring = polygon({50, 50}, 20, 360);
    for (const auto& [fill, wanted] : std::vector<std::pair<std::string, Paths>>{
             {"<path d='M10 9.9h40.1v30.1h-.2v-29.9h-39.9z'/>", {bend}},
             {"<path d='M10 9.9h40.1v30.1a.1 .1 0 0 1-.2 0v-29.9h-39.9a.1 .1 0 0 1 0-.2z'/>",
              {{{9.9, 10}, {50, 10}, {50, 40.1}}}},
             {"<path fill-rule='evenodd' d='M29.9 50a20.1 20.1 0 0 0 40.2 0a20.1 20.1 0 0 0-40.2 0zM30.1 50a19.9 "
              "19.9 0 0 0 39.8 0a19.9 19.9 0 0 0-39.8 0z'/>",
              {ring}},
             {"<path fill-rule='evenodd' d='M9.9 9.9h40.2v20.2h-40.2zM10.1 10.1h19.8v19.8h-19.8zM30.1 "
              "10.1h19.8v19.8h-19.8z'/>",
              {outline({{10, 10}, {50, 30}}), {{30, 10}, {30, 30}}}}}) {
        const Result result = run_job(uls, svg(fill), "BlackMode=Cut");
        EXPECT_LE(furthest(result.paths(), wanted), 0.05) << fill;
        EXPECT_NEAR(result.summary.cut_mm, length(wanted), 0.15) << fill;
    }
    // A strip that is wide enough to weed, and a thin wedge, keep both their sides.
    EXPECT_NEAR(run_job(expert, svg("<path d='M10 10h40v.5h-40z'/>")).summary.cut_mm, 81, 0.1);
    EXPECT_NEAR(run_job(expert, svg("<path d='M10 10l40 -.3v.6z'/>")).summary.cut_mm, 80.6, 0.1);
}

TEST(BlackSpeed, BlackCutsAtTheCuttingDefaultUnlessItIsSet) {
    const std::string file = pdf(hairlines({square({40, 10})}, "0 0 0") + "45 15 2 2 re f");
    for (const char* model : lasers) {
        const double red = run_job(model, square_pdf()).cuts.at(0).tool.speed;
        const Result unset = run_job(model, file);
        EXPECT_EQ(unset.cuts.at(0).tool.speed, red) << model;
        EXPECT_GE(unset.burns.at(0).tool.speed, 3.9 * red) << model;
        const Result set = run_job(model, file, "BlackSpeed=40");
        EXPECT_NEAR(set.cuts.at(0).tool.speed, 40, 0.1) << model;
        EXPECT_NEAR(set.burns.at(0).tool.speed, 40, 0.1) << model;
    }
}

TEST(AutoPosition, KeepsThePagesPlaceUnlessThereIsNoneOrTheArtworkWouldFallOff) {
    const auto on_a0 = [](Point corner, const std::string& options = "") {
        return run_job(saur, pdf(hairlines({square(corner)}), {1189, 841}), options);
    };
    EXPECT_TRUE(near(on_a0({30, 10}).cut_box(), square_box));
    EXPECT_EQ(on_a0({30, 10}).warnings, "");
    EXPECT_TRUE(near(on_a0({30, 710}).cut_box(), {{0, 0}, {20, 20}}));
    EXPECT_EQ(on_a0({30, 710}).codes(Level::Note), "placed-top-left");
    EXPECT_TRUE(near(on_a0({30, 710}, "OffsetY=-700").cut_box(), square_box));
    EXPECT_TRUE(near(on_a0({90, 710}, "OffsetX=30 OffsetY=10").cut_box(), square_box));
    EXPECT_THAT(error_of([&] { on_a0({30, 10}, "OffsetY=700"); }), HasSubstr("off the"));
    EXPECT_THAT(error_of([&] { on_a0({30, 710}, "Position=Page"); }), HasSubstr("off the"));
    EXPECT_TRUE(
        near(run_job(expert, pdf(hairlines({square({900, 10})}), {1189, 841})).cut_box(), {{0, 0}, {20, 20}}));
}

TEST(AutoPosition, MakesRoomAroundAPictureOrABoundingBox) {
    const Result photo = run_job(g3, png(200, 100, 1, std::string(20000, '\0'), 254));
    EXPECT_NEAR(photo.burnt_box().width(), 20, 0.1);
    EXPECT_EQ(photo.doubts(), "");
    EXPECT_TRUE(near(run_job(saur, pdf(hairlines({square({0, 0})}), {20, 20}), "Kerf=0.2").cut_box(),
                     {{0, 0}, {20.2, 20.2}}));
    // Fitting a page to its drawing rounds it. The part must not lose a side to that.
    EXPECT_NEAR(run_job(saur, pdf(hairlines({square({-0.1, 5})}))).summary.cut_mm, 80, 0.01);
}

TEST(FindingCuts, AHoleInTheColourOfTheCutsIsADoubt) {
    const std::string part = frame({10, 10}, 40, 0.02, "fill='none' stroke='red'");
    const std::string file = svg(part + frame({20, 20}, 10, 0.265, "fill='none' stroke='red'"));
    EXPECT_EQ(run_job(uls, file).doubts(), "wide-outline");
    EXPECT_NEAR(run_job(uls, file, "CutWidth=0.27").summary.cut_mm, 200, 0.1);
    EXPECT_EQ(run_job(uls, svg(part + frame({20, 20}, 10, 0.265))).doubts(), "");
}

TEST(FindingCuts, AKnifeCutsEachBorderBetweenShadesOnce) {
    for (const auto& [ground, mm] : {std::pair{"fill='#ddd'", 200},
                                     {"fill='#f5f5f5'", 200},
                                     {"fill='#020202'", 160},
                                     {"fill-opacity='0.3'", 200},
                                     {"fill-opacity='0.008'", 40},
                                     {"fill-opacity='0.008' stroke='black'", 200}}) {
        const Result result = run_job(expert, svg(frame({10, 10}, 40, 1, ground) + frame({20, 20}, 10, 0, "")));
        EXPECT_NEAR(result.summary.cut_mm, mm, 0.2) << ground;
    }
    EXPECT_EQ(run_job(expert, svg("<path d='M9 9h90' stroke='red' stroke-width='10'/>")).doubts(), "wide-line");
}

TEST(FindingCuts, OpenScadsRulerAndHiddenLayersAreLeftOutAndNamed) {
    std::string plate = Pdf{.pages = {"0.353 w 30 10 20 20 re S /Faint gs 0.14 w 35 0 m 35 12 l S"},
                            .resources = "/ExtGState<</Faint<</CA 0.48>>>>"}
                            .bytes();
    plate.insert(plate.rfind("/Root"), "/Info<</Creator(OpenSCAD)>>");
    EXPECT_TRUE(near(run_job(uls, plate).cut_box(), square_box));
    EXPECT_THAT(run_job(uls, plate).warnings, HasSubstr("ruler"));
    EXPECT_THAT(run_job(uls, svg("<g xmlns:i='http://www.inkscape.org/namespaces/inkscape' i:groupmode='layer' "
                                 "i:label='Cut' display='none'>" +
                                 frame({9, 9}, 40, 0.02) + "</g>" + caption({20, 20}, 5)))
                    .warnings,
                HasSubstr("\"Cut\", a hidden layer"));
    EXPECT_THAT(refusal(uls, "<html><script>a&b</script>"), HasSubstr("web page"));
}

} // namespace burin::test