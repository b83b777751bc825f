#include "tests/support/jobs.h"

// How each laser is brought to its engraving.
namespace burin::test {
namespace {

struct Step {
    bool burns = false;
    Point from, to;
    double speed = 0;
};

std::vector<Step> steps_of(const std::string& gcode) {
    std::vector<Step> steps;
    std::array<double, 2> speeds{};
    Point head;
    for (const std::string& line : split(gcode, '\n')) {
        if (!line.starts_with("G0 ") && !line.starts_with("G1 "))
            continue;
        Step step{line[1] == '1', head, head};
        double& speed = speeds.at(step.burns ? 1 : 0);
        for (const std::string& word : split(line.substr(3), ' '))
            (word[0] == 'X' ? step.to.x : word[0] == 'Y' ? step.to.y : speed) = std::stod(word.substr(1));
        step.speed = speed / 60;
        if (std::exchange(head, step.to) != step.to)
            steps.push_back(step);
    }
    return steps;
}

} // namespace

TEST(Lasersaur, BurnsOnlyAtFullSpeedWithRoomToReachIt) {
    for (const char* drawing :
         {"30 30 10 2 re f", "0.5 g 30 30 10 2 re f", "30 30 1 2 re 32 30 1 2 re 180 30 5 2 re f"}) {
        const std::vector<Step> steps = steps_of(run_job(saur, pdf(drawing)).bytes);
        size_t burns = 0;
        for (size_t i = 0; i < steps.size(); ++i) {
            if (!steps[i].burns)
                continue;
            ++burns;
            const auto room = [&](ptrdiff_t way) {
                double mm = 0;
                for (size_t j = i + way;
                     j < steps.size() && steps[j].speed == steps[i].speed &&
                     dot(unit(steps[j].to - steps[j].from), unit(steps[i].to - steps[i].from)) > 0.9999;
                     j += way)
                    mm += distance(steps[j].from, steps[j].to);
                return mm;
            };
            // v squared over twice the firmware's 500 mm/s2.
            EXPECT_GE(std::min(room(-1), room(1)), steps[i].speed * steps[i].speed / 1000) << drawing;
        }
        EXPECT_GE(burns, 19U);
    }
}

TEST(Lasersaur, EngravesNoFasterThanItsLinkCanFeedAndSaysSo) {
    const Result solid = run_job(saur, pdf("30 30 10 2 re f"));
    EXPECT_EQ(solid.burns.at(0).tool.speed, 100);
    EXPECT_EQ(solid.warnings, "");
    const Result grey = run_job(saur, pdf("0.5 g 30 30 50 2 re f"), "BlackPower=100 FiringThreshold=4");
    // A move for each dot of 0.1 mm, and the firmware takes 115 a second at best.
    EXPECT_LT(grey.burns.at(0).tool.speed, 0.1016 * 115);
    EXPECT_GT(grey.burns.at(0).tool.speed, 4);
    EXPECT_NEAR(grey.burns.at(0).tool.power, grey.burns.at(0).tool.speed, 0.2);
    EXPECT_EQ(grey.codes(Level::Note), "speed-lowered");
    const Result at_edge = run_job(saur, pdf("2 30 10 2 re f"));
    EXPECT_EQ(at_edge.codes(Level::Warning), "short-run-up");
    EXPECT_NEAR(at_edge.burnt_box().min.x, 2, 0.11);
}

TEST(Lasersaur, ATableOriginFurtherInLeavesLessTravel) {
    // 195 mm further in than the firmware's leaves 1025 of the 1220. The square ends at 50.
    EXPECT_EQ(run_job(saur, square_pdf(), "TableOffsetX=200 OffsetX=975").doubts(), "");
    EXPECT_EQ(run_job(saur, square_pdf(), "TableOffsetX=200 OffsetX=976").doubts(), "beyond-travel");
}

TEST(G3v8, AdvancesStraightAcrossRasterLines) {
    for (const char* options : {"", "Resolution=300", "ScanOffset=0.3", "Bidirectional=False", "BitOrder=LSB"}) {
        const Result result = run_job(g3, pdf("40 30 m 60 35 l 43 42 l f 70 30 0.2 1 re f"), options);
        EXPECT_NEAR(result.burnt_area(), 112.7, 2) << options;
        EXPECT_TRUE(near(result.burnt_box(), {{40, 30}, {70.2, 42}}, contains(options, "Offset") ? 0.4 : 0.15))
            << options;
        size_t advances = 0;
        for (size_t at = 0; (at = result.bytes.find(";PR;PU", at + 1)) != std::string::npos;) {
            const size_t end = result.bytes.find(';', at + 5);
            if (result.bytes[end + 1] != 'Y')
                continue;
            EXPECT_THAT(result.bytes.substr(at, end - at), EndsWith(",0")) << options;
            ++advances;
        }
        EXPECT_EQ(advances > 100, !contains(options, "Bidirectional")) << options;
    }
}

TEST(G3v8, TheWorklineAndTheRabbitFollowTheirCaptures) {
    // On the Workline, PU0,394 moves 10 mm to the left. The Rabbit takes the horizontal value first, 400 for 10 mm.
    EXPECT_TRUE(
        near(decode("g3v8-workline", "ZZZFile1;GZ;SP1;DA9;VS170;PR;PD0,394;ZED;").cut_box(), {{298, 0}, {308, 0}}));
    EXPECT_TRUE(near(decode("g3v8-rabbit-40b", "ZZZFile1;GZ;SP1;DA9;VS170;PR;PD400,0;ZED;").cut_box(),
                     {{0, 0}, {10, 0}}, 0.001));
}

TEST(Uls, NeverGivesCoordinatesToPdAndWarnsOnlyPastTheKnownBuffer) {
    const Result result = run_job(uls, pdf(square_lines() + "0.5 g 0 0 60 50 re f"), "Halftone=FloydSteinberg");
    EXPECT_GT(result.bytes.size(), size_t{2} << 20U);
    EXPECT_EQ(count_of(result.bytes, "PD"), count_of(result.bytes, ";PD;PA"));
    EXPECT_EQ(count_of(result.bytes, "PA;"), 0U);
    EXPECT_EQ(result.codes(Level::Warning), "");
}

} // namespace burin::test
