#include "common/system/process.h"
#include "tests/support/jobs.h"

// What real apps spooled for fixtures/printed/drawing.svg, which has a red 100 mm square at 30, 20.
namespace burin::test {
namespace {

constexpr Box drawn_square{{30, 20}, {130, 120}};

Box red_box(const Result& result) {
    Box box;
    for (const Trace& cut : result.cuts)
        if (cut.tool.pen == Pen::Red)
            box.add(bounds(cut.path));
    return box;
}

Result printed(const std::string& name, const std::string& options = "") {
    return run_job(uls, fixture("printed/" + name), options);
}

} // namespace

TEST(Printouts, ALandscapePageThatGtkTurnedIsTurnedBack) {
    for (const char* name : {"inkscape-landscape-svg", "evince-landscape-pdf"}) {
        const Result result = printed(name);
        EXPECT_TRUE(near(red_box(result), drawn_square)) << name;
        EXPECT_TRUE(near(result.cut_box(), {{30, 20}, {277, 190}})) << name;
        EXPECT_NEAR(result.burnt_box().max.y, 100, 0.2) << name;
        EXPECT_EQ(result.codes(Level::Note), "page-turned");
        EXPECT_EQ(result.doubts(), "");
        EXPECT_TRUE(near(red_box(printed(name, "Mirror=True")), {{167, 20}, {267, 120}})) << name;
    }
}

TEST(Printouts, WhoeverTurnsThePageBackByHandIsNotTurnedTwice) {
    EXPECT_TRUE(near(red_box(printed("inkscape-landscape-svg", "Rotate=270")), drawn_square));
    EXPECT_TRUE(near(red_box(printed("inkscape-landscape-svg", "Rotate=0")), {{90, 30}, {190, 130}}));
}

TEST(Printouts, ThoseThatArriveRightAreLeftAlone) {
    for (const char* name : {"inkscape-portrait-svg", "firefox-landscape-pdf", "chromium-landscape-pdf"}) {
        EXPECT_TRUE(near(red_box(printed(name)), drawn_square, 0.1)) << name;
        EXPECT_EQ(printed(name).warnings, "") << name;
    }
}

TEST(Printouts, APageThatWasShrunkIsADoubt) {
    EXPECT_EQ(printed("evince-wide-pdf").doubts(), "size-in-question");
    EXPECT_EQ(printed("firefox-wide-pdf").doubts(), "size-in-question");
    EXPECT_EQ(printed("firefox-landscape-svg").doubts(), "headers size-in-question");
    // Leaving the headers out does not make such a job right, so it does not end the doubt.
    EXPECT_EQ(printed("firefox-landscape-svg", "Headers=Skip").doubts(), "size-in-question");
}

TEST(Printouts, APageThatOkularCentredIsFoundAgain) {
    // poppler rounds the page up to whole points.
    EXPECT_TRUE(near(red_box(printed("okular-landscape-pdf")), drawn_square, 0.36));
    EXPECT_EQ(printed("okular-landscape-pdf").codes(Level::Note), "page-centred");
    const auto on_paper = [](const char* width, const char* height) {
        return run({.arguments = {"pdftops", "-paperw", width, "-paperh", height,
                                  BURIN_SOURCE "/tests/fixtures/printed/firefox-landscape-pdf", "-"}})
            .output;
    };
    EXPECT_TRUE(near(red_box(run_job(uls, on_paper("700", "1200"))), drawn_square, 0.36));
    const Result shrunk = run_job(uls, on_paper("421", "400"));
    ASSERT_EQ(shrunk.doubts(), "size-in-question");
    EXPECT_THAT(shrunk.notices[0].cure, ElementsAre(testing::Pair("Scale", "200")));
    const Result whole = run_job(uls, on_paper("421", "400"), "Scale=200");
    EXPECT_TRUE(near(red_box(whole), drawn_square, 0.36));
    EXPECT_EQ(whole.doubts(), "");
}

TEST(Printouts, ABrowsersHeadersAreNeverAReasonToScale) {
    const std::vector<Notice> notices = notices_of("g3v8-308x220", fixture("printed/chromium-landscape-svg"));
    ASSERT_EQ(notices.size(), 1U);
    EXPECT_EQ(notices[0].level, Level::Error);
    EXPECT_THAT(notices[0].text, AllOf(HasSubstr("headers and footers"), Not(HasSubstr("Scale"))));
    EXPECT_THAT(notices[0].cure, ElementsAre(testing::Pair("Headers", "Skip")));
    EXPECT_EQ(printed("chromium-landscape-svg", "Headers=Keep").warnings, "");
    // An address that the author wrote near the edge is part of the drawing.
    EXPECT_EQ(run_job(uls, pdf(square_lines() + text_at("https://example.org", {9, 145}, 3))).warnings, "");
}

TEST(Printouts, ALicenceStampIsLeftOutAndNamed) {
    const std::string file =
        pdf(square_lines() + text_at("SOLIDWORKS Educational Product. For Instructional Use Only.", {9, 145}, 4));
    EXPECT_THAT(run_job(uls, file).burns, IsEmpty());
    EXPECT_THAT(run_job(uls, file).warnings, HasSubstr("SOLIDWORKS"));
    EXPECT_THAT(run_job(uls, file, "Headers=Keep").burns, Not(IsEmpty()));
}

} // namespace burin::test
