#include "tests/support/jobs.h"

#include <set>

// Estimates of the machine's time, which come from its motion and not from any clock.
namespace burin::test {
namespace {

double waves(double x, double y) {
    return 0.5 + 0.4 * std::sin(x / 7) * std::cos(y / 5);
}

/// 40 by 30 mm from 30, 10, with grain.
std::string grainy_photograph() {
    Random grain(1);
    return pdf_of_image(
        200, 150,
        [&](int x, int y) { return 255 * (1 - waves(30.1 + x / 5.0, 10.1 + y / 5.0)) + grain.between(-12, 12); },
        {{30, 10}, {70, 40}});
}

} // namespace

TEST(MachineTime, LinesKeepAPhotographsTonesInAQuarterOfTheTime) {
    const Result lines = run_job(uls, grainy_photograph());
    EXPECT_LE(lines.summary.seconds,
              run_job(uls, grainy_photograph(), "Halftone=FloydSteinberg").summary.seconds / 4);
    for (int column = 0; column < 8; ++column)
        for (int row = 0; row < 6; ++row) {
            const Point corner{30.0 + 5 * column, 10.0 + 5 * row};
            double tone = 0;
            for (int x = 0; x < 10; ++x)
                for (int y = 0; y < 10; ++y)
                    tone += waves(corner.x + 0.25 + x / 2.0, corner.y + 0.25 + y / 2.0) / 100;
            EXPECT_NEAR(lines.coverage({corner, corner + Point{5, 5}}), tone, 0.03) << column << " " << row;
        }
}

TEST(MachineTime, AnEvenTintHasItsLinesAtOneSpacing) {
    for (const double grey : {0.25, 0.498, 0.502}) {
        const Result result =
            run_job(diode, pdf(fmt::format("{} g 20 20 5 60 re f", grey)), "Halftone=Lines Resolution=254");
        std::set<int64_t> rows;
        for (const Trace& burn : result.burns)
            rows.insert(std::llround(std::floor(burn.path[0].y * 10)));
        // At most one line, of whatever thickness, to each 0.3 mm.
        EXPECT_LE(std::ranges::count_if(rows, [&](int64_t row) { return !rows.contains(row - 1); }), 201) << grey;
    }
}

TEST(MachineTime, AutoKeepsDotsWhereTheyCostLittle) {
    const auto same = [](const char* model, const std::string& drawing, const char* method) {
        return run_job(model, drawing).bytes == run_job(model, drawing, std::string("Halftone=") + method).bytes;
    };
    EXPECT_TRUE(same(g3, grainy_photograph(), "FloydSteinberg"));
    EXPECT_TRUE(same(uls, pdf("0.5 g 30 10 5 5 re f"), "FloydSteinberg"));
    EXPECT_TRUE(same(saur, pdf("0.5 g 30 10 15 15 re f"), "Lines"));
}

TEST(MachineTime, AFrameIsEngravedSideBySideWithEveryDotOnce) {
    const std::string frame = pdf("30 30 280 280 re 31 31 278 278 re f*", {400, 330});
    for (const auto& [model, share] : {std::pair{uls, 0.2}, {g3, 0.4}}) {
        const Result result = run_job(model, frame, "Resolution=250 ScanAxis=X");
        // What it takes to cross the empty middle once.
        const double one_row = model == uls ? 278.0 / 500 + 500.0 / 3000 : (280.0 + 4 * 14) / 200;
        EXPECT_LE(result.summary.seconds, share * one_row * 280 / result.pitch) << model;
        EXPECT_NEAR(result.burnt_area(), 4 * 279, 4 * 279 * result.pitch) << model;
        std::set<std::pair<int64_t, bool>> places;
        for (const Trace& burn : result.burns)
            EXPECT_TRUE(places.emplace(std::llround(burn.path[0].y * 100), bounds(burn.path).min.x < 100).second);
        // A row of the top or the bottom is one run, and any other is two.
        EXPECT_NEAR(static_cast<double>(places.size()), (2 * 280 - 2) / result.pitch, 3);
    }
}

TEST(MachineTime, AGapThatIsQuickerToCrossThanToTurnInIsCrossed) {
    const Result result = run_job(saur, pdf("30 30 17 17 re 31 31 15 15 re f*"));
    EXPECT_TRUE(std::ranges::is_sorted(result.burns, {}, [](const Trace& burn) { return burn.path[0].y; }));
}

TEST(MachineTime, TheOtherAxisIsOfferedOnlyWhereItIsMuchQuicker) {
    const std::string upright = pdf("60 30 3 100 re f");
    const auto offers = [](const Result& result) { return contains(result.codes(Level::Note), "slow-axis"); };
    const Result across = run_job(g3, upright);
    EXPECT_TRUE(offers(across));
    EXPECT_LE(run_job(g3, upright, "ScanAxis=Y").summary.seconds, 0.6 * across.summary.seconds);
    EXPECT_FALSE(offers(run_job(g3, upright, "ScanAxis=X")));
    EXPECT_FALSE(offers(run_job(legend, upright)));
    EXPECT_FALSE(offers(run_job(g3, pdf("60 30 40 40 re f"))));
}

} // namespace burin::test
