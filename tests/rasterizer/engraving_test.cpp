#include "tests/support/jobs.h"

namespace burin::test {
namespace {

/// Eleven patches of 10 by 20 mm from x = 30, from white to black.
std::string ramp() {
    return pdf_of_image(11, 1, [](int x, int) { return std::llround(255 - 25.5 * x); }, {{30, 10}, {140, 30}});
}

Box patch(int tenths) {
    return Box{{30.0 + 10 * tenths, 10}, {40.0 + 10 * tenths, 30}}.grown(-1);
}

std::string black_square() {
    return pdf("30 10 20 20 re f");
}

std::string grey_square(double lightness) {
    return pdf(fmt::format("{} g 30 10 20 20 re f", lightness));
}

} // namespace

TEST(Halftones, CoverageIsWithinTwoPercentOfTheTone) {
    for (const char* method : {"Ordered", "Screen", "FloydSteinberg", "Jarvis", "Stucki", "Lines"}) {
        const Result result = run_job(g3, ramp(), std::string("Halftone=") + method);
        for (int tenths = 0; tenths <= 10; ++tenths)
            EXPECT_NEAR(result.coverage(patch(tenths)), tenths / 10.0, 0.02) << method << " " << tenths;
    }
}

TEST(Halftones, ThresholdDividesAtHalfTone) {
    const Result result = run_job(g3, ramp(), "Halftone=Threshold");
    EXPECT_EQ(result.coverage(patch(4)), 0);
    EXPECT_NEAR(result.coverage(patch(6)), 1, 1e-6);
}

/// Against each kernel as it is published, worked out dot by dot in floating point. Atkinson's passes on only three
/// quarters of the error, which gives it a curve of its own.
TEST(Halftones, DiffusionFollowsThePublishedKernels) {
    using Kernel = std::array<std::array<double, 5>, 3>;
    const std::vector<std::tuple<std::string, Kernel, double>> kernels{
        {"FloydSteinberg", {{{0, 0, 0, 7, 0}, {0, 3, 5, 1, 0}, {}}}, 16},
        {"Jarvis", {{{0, 0, 0, 7, 5}, {3, 5, 7, 5, 3}, {1, 3, 5, 3, 1}}}, 48},
        {"Stucki", {{{0, 0, 0, 8, 4}, {2, 4, 8, 4, 2}, {1, 2, 4, 2, 1}}}, 42},
        {"Atkinson", {{{0, 0, 0, 1, 1}, {0, 1, 1, 1, 0}, {0, 0, 1, 0, 0}}}, 8}};
    for (const auto& [method, kernel, divisor] : kernels) {
        const Result result = run_job(g3, ramp(), "Halftone=" + method);
        for (int tenths = 1; tenths < 10; ++tenths) {
            constexpr size_t side = 120;
            std::vector<std::array<double, side + 4>> errors(side + 2);
            double dots = 0;
            double runs = 0;
            for (size_t y = 0; y < side; ++y)
                for (size_t x = 0, last = 0; x < side; ++x) {
                    const double value = tenths / 10.0 + errors[y][x + 2];
                    const size_t dot = value > 0.5 ? 1 : 0;
                    for (size_t down = 0; down < 3; ++down)
                        for (size_t along = 0; along < 5; ++along)
                            errors[y + down][x + along] +=
                                (value - static_cast<double>(dot)) * kernel[down][along] / divisor;
                    const bool counted = y >= 20 && x >= 10 && x < 110;
                    dots += counted ? static_cast<double>(dot) : 0;
                    runs += counted && dot > last ? 1 : 0;
                    last = dot;
                }
            const auto starts = std::ranges::count_if(
                result.burns, [&](const Trace& burn) { return patch(tenths).contains(burn.path[0]); });
            EXPECT_NEAR(result.coverage(patch(tenths)), dots / 10000, 0.02) << method << " " << tenths;
            // The grain too, except near half tone, where the ideal falls into patterns that the jitter is there to
            // break.
            if (std::abs(tenths - 5) > 1)
                EXPECT_NEAR(static_cast<double>(starts) * result.pitch * result.pitch / (8 * 18), runs / 10000,
                            0.06)
                    << method << " " << tenths;
        }
    }
}

TEST(Halftones, BandsLeaveNoSeams) {
    // A diffusion that began again would leave its first rows of so light a tone blank.
    for (const char* method : {"FloydSteinberg", "Jarvis", "Stucki"}) {
        const Result result = run_job(g3, pdf("0.9 g 30 10 100 10 re f"), std::string("Halftone=") + method);
        std::map<int, double> burnt;
        for (const Trace& burn : result.burns)
            burnt[static_cast<int>(burn.path[0].y / result.pitch)] += length(burn.path);
        for (int row = 240; row < 390; ++row)
            ASSERT_NEAR(burnt[row] / 100, 0.1, 0.03) << method << " " << row;
    }
}

TEST(Engraving, ALongRowOfAFineGridHasNoJoint) {
    // Cairo's surfaces end at 32767 dots, which is 832 mm here.
    const Result result = run_job("g3v8-900x600", pdf("30 25.4 m 870 25.4 l 870 27.4 l h f", {900, 100}),
                                  "Resolution=1000 Position=Page");
    EXPECT_NEAR(result.burnt_area(), 840, 3);
    EXPECT_NEAR(result.coverage({{835, 25.4}, {865, 26.416}}), 1, 0.02);
    EXPECT_LE(result.burns.size(), 80U);
}

TEST(Engraving, SolidFillsAreSolidAndCrispOnEveryLaser) {
    for (const char* model : lasers)
        for (const char* options : {"", "Halftone=Lines", "Halftone=Atkinson", "Halftone=Screen Brightness=40",
                                    "Resolution=300", "ScanAxis=Y OffsetY=20", "Bidirectional=False"}) {
            if (model == legend && contains(options, "ScanAxis"))
                continue;
            const Result result = run_job(model, pdf("0.14 0.12 0.13 rg 30 10 20 20 re f"), options);
            const Box place = Affine::shift({0, contains(options, "OffsetY") ? 20.0 : 0.0})(square_box);
            EXPECT_TRUE(near(result.burnt_box(), place, result.pitch / 2 + one_step / 2)) << model << options;
            EXPECT_NEAR(static_cast<double>(result.burns.size()), 20 / result.pitch, 1) << "one run for each row";
        }
}

TEST(Engraving, WhiteIsAHoleAndOnlyTheVisibleFillBurns) {
    const Result result = run_job(g3, pdf("30 10 20 20 re f 1 g 32 12 6 6 re f 0 0 1 rg 40 20 8 8 re f"));
    EXPECT_EQ(result.burnt_area({{32.1, 12.1}, {37.9, 17.9}}), 0);
    EXPECT_NEAR(result.coverage({{40.1, 20.1}, {47.9, 27.9}}), 1, 0.001);
    EXPECT_EQ(result.burns.back().tool.pen, Pen::Blue);
}

TEST(Engraving, APhotographGoesWholeToOnePen) {
    const std::string rainbow = png(4, 1, 3, std::string("\xFF\0\0\0\xFF\0\0\0\xFF\xFF\xFF\0", 12), 5);
    for (const Pen pen : {Pen::Black, Pen::Green}) {
        const Result result = run_job(uls, rainbow, fmt::format("ImagePen={}", pen_names[pen]));
        ASSERT_EQ(result.summary.files[0].layers.size(), 1U);
        EXPECT_EQ(result.burns.at(0).tool.pen, pen);
    }
}

TEST(Engraving, GradientsAndTransparencyGiveTheirTones) {
    const Result result = run_job(
        g3,
        svg(R"svg(<linearGradient id="g"><stop stop-color="white"/><stop offset="1"/></linearGradient>)svg"
            R"svg(<rect x="30" y="10" width="100" height="10" fill="url(#g)"/><rect x="30" y="30" width="20" height="10" opacity="0.25"/>)svg"
            R"svg(<mask id="m"><rect x="30" y="50" width="10" height="10" fill="white"/></mask><rect x="30" y="50" width="20" height="10" mask="url(#m)"/>)svg"));
    EXPECT_NEAR(result.coverage({{50, 11}, {60, 19}}), 0.25, 0.02);
    EXPECT_NEAR(result.coverage({{100, 11}, {110, 19}}), 0.75, 0.02);
    EXPECT_NEAR(result.coverage({{31, 31}, {49, 39}}), 0.25, 0.02);
    EXPECT_NEAR(result.burnt_area({{20, 45}, {60, 65}}), 100, 6);
}

TEST(Engraving, ToneOptionsFollowTheirFormulas) {
    const auto tone = [](double lightness, const char* options) {
        return run_job(g3, grey_square(lightness), options).coverage(square_box.grown(-1));
    };
    EXPECT_NEAR(tone(0.5, "Brightness=20"), 0.3, 0.01);
    EXPECT_NEAR(tone(0.25, "Gamma=2"), 0.5, 0.01);
    EXPECT_NEAR(tone(0.4, "Contrast=50"), 0.8, 0.01);
    EXPECT_NEAR(tone(0.25, "Invert=True"), 0.25, 0.01);
}

TEST(Engraving, RunsInTheDirectionsAsked) {
    for (const char* model : lasers) {
        const auto backwards = [](const Trace& burn) { return burn.path[1].x < burn.path[0].x; };
        const double offset = model == legend ? 0 : 0.5;
        const Result both = run_job(model, black_square(), fmt::format("ScanOffset={}", offset));
        EXPECT_FALSE(backwards(both.burns[0]));
        EXPECT_TRUE(backwards(both.burns[1]));
        EXPECT_NEAR(both.burns[1].path[1].x - both.burns[0].path[0].x, offset, one_step);
        EXPECT_LT(both.burns.front().path[0].y, both.burns.back().path[0].y);
        const Result one = run_job(model, black_square(), "Bidirectional=False ScanOrder=BottomUp");
        EXPECT_TRUE(std::ranges::none_of(one.burns, backwards));
        EXPECT_GT(one.burns.front().path[0].y, one.burns.back().path[0].y);
    }
}

TEST(Engraving, BlankSpaceIsSkippedAndFarIslandsAreEngravedApart) {
    const Result apart = run_job(g3, pdf("30 10 10 10 re f 500 10 10 10 re f 30 300 10 10 re f", {600, 400}));
    EXPECT_LT(apart.summary.engraved_mm, 3 * 10.3 * 198);
    const Result together = run_job(g3, pdf("30 10 10 10 re f 43 10 10 10 re f"));
    EXPECT_NEAR(together.summary.engraved_mm, 23.1 * 197, 50);
}

TEST(Engraving, DepthBurnsEachDotOnceAtThePowerOfItsGrey) {
    const Result result = run_job(uls, ramp(), "EngraveMode=Depth Levels=10 BlackPower=50");
    for (int tenths = 1; tenths <= 10; ++tenths) {
        EXPECT_NEAR(result.coverage(patch(tenths)), 1, 0.001);
        for (const Trace& burn : result.burns)
            if (patch(tenths).contains(bounds(burn.path).centre()))
                ASSERT_NEAR(burn.tool.power, 5 * tenths, 0.01);
    }
    EXPECT_EQ(result.burnt_area(patch(0)), 0);
}

TEST(Engraving, AStampIsMirroredInvertedAndSloped) {
    // The bar is 5 mm from the left of its 40 mm rim, so the stamp has it 5 mm from the right.
    const Result result = run_job(uls, pdf("35 15 5 30 re f " + hairlines({square({30, 10}, 40)})),
                                  "EngraveMode=Stamp StampShoulder=1 Levels=5 BlackPower=50");
    EXPECT_TRUE(near(result.cut_box(), {{130, 10}, {170, 50}}));
    EXPECT_EQ(result.burnt_area({{160.1, 15.1}, {164.9, 44.9}}), 0);
    EXPECT_NEAR(result.coverage({{131, 11}, {159.5, 49}}), 1, 0.001);
    const auto power_at = [&](double x) {
        return std::ranges::find_if(
                   result.burns,
                   [&](const Trace& burn) { return bounds(burn.path).grown(0.06).contains(Point{x, 30}); })
            ->tool.power;
    };
    EXPECT_NEAR(power_at(150), 50, 0.01);
    EXPECT_NEAR(power_at(159.5), 25, 10);
    EXPECT_LT(power_at(159.75), power_at(159.25));
}

TEST(Engraving, ComesBeforeTheCutsWithItsOwnSettingsAndPasses) {
    const Result result = run_job(saur, pdf(square_lines() + "1 0 0 rg 35 15 10 10 re f"),
                                  "RedPower=80 EngravePower=20 EngraveSpeed=200 RedPasses=2");
    EXPECT_LT(result.bytes.rfind("S51\n"), result.bytes.find("S204\n"));
    EXPECT_NEAR(result.burns[0].tool.speed, 200, 0.01);
    EXPECT_NEAR(result.burnt_area(), 200, 4);
}

} // namespace burin::test
