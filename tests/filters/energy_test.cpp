#include "tests/support/jobs.h"

#include <map>

// Power over speed stays what was set, whatever is done to suit a link.
namespace burin::test {
namespace {

double dose_of(const Trace& mark) {
    return mark.tool.power / mark.tool.speed;
}

/// A black plate, and 3 mm of grey below it.
std::string plate_and_tint() {
    return pdf("100 30 60 5 re f 0.5 g 110 40 3 3 re f");
}

/// The burnt stretches of each row, in hundredths of a mm.
std::multiset<std::array<int64_t, 3>> dots_in(const Result& result) {
    std::multiset<std::array<int64_t, 3>> dots;
    for (const Trace& burn : result.burns) {
        const Box box = bounds(burn.path);
        dots.insert({std::llround(box.min.y * 100), std::llround(box.min.x * 100), std::llround(box.max.x * 100)});
    }
    return dots;
}

} // namespace

TEST(Energy, FineDetailSlowsOnlyItsOwnRowsAndBurnsNoHarder) {
    for (const auto& [model, speed, threshold] : {std::tuple{saur, 100.0, 10.0}, {diode, 300.0, 4.0}}) {
        for (const double power : {8.0, 20.0, 90.0}) {
            SCOPED_TRACE(fmt::format("{} at {} %", model, power));
            const Result result =
                run_job(model, plate_and_tint(), fmt::format("BlackPower={} BlackSpeed={}", power, speed));
            EXPECT_NEAR(result.burnt_area(), 60 * 5 + 4.5, 8);
            for (const Trace& burn : result.burns) {
                ASSERT_NEAR(dose_of(burn), power / speed, 0.05 * power / speed);
                ASSERT_GE(burn.tool.power, std::min(power, threshold) - 0.2);
                if (burn.path[0].y < 36)
                    ASSERT_EQ(burn.tool.speed, speed);
            }
            EXPECT_THAT(result.codes(Level::Note), HasSubstr("speed-lowered"));
            EXPECT_EQ(result.doubts(), "");
        }
    }
}

TEST(Energy, ARowThatIsSharedAmongSweepsHasEachDotOnce) {
    const std::string grey = pdf("0.4 g 100 30 12 1 re f");
    for (const char* model : {saur, diode}) {
        for (const std::string options : {"", "Bidirectional=False", "ScanAxis=Y"}) {
            const auto at = [&](const char* speed) {
                return run_job(model, grey, options + " FiringThreshold=100 BlackSpeed=" + speed);
            };
            const Result shared = at("100");
            EXPECT_EQ(dots_in(shared), dots_in(at("2"))) << model << options;
            EXPECT_TRUE(
                std::ranges::all_of(shared.burns, [](const Trace& burn) { return burn.tool.speed == 100; }));
        }
    }
}

TEST(Energy, RisesWithDarkness) {
    // Eight bands from light to black. The lighter ones are broken into specks, which slows their rows.
    const std::string bands = pdf_of_image(
        100, 8,
        [](int x, int y) { return static_cast<uint8_t>(y < 4 && x % 2 == 0 ? 255 : 255 - (y + 1) * 255 / 8); },
        {{100, 30}, {120, 38}});
    for (const char* model : {uls, g3, saur, diode, ruida900}) {
        const Result result = run_job(model, bands, "EngraveMode=Depth Levels=8 BlackPower=80 BlackSpeed=100");
        std::map<int, double> hardest;
        for (const Trace& burn : result.burns)
            if (const double y = burn.path[0].y - 30; std::abs(y - std::floor(y) - 0.5) < 0.11)
                hardest[static_cast<int>(y)] = std::max(hardest[static_cast<int>(y)], dose_of(burn));
        ASSERT_EQ(hardest.size(), 8U) << model;
        for (const auto& [band, dose] : hardest)
            EXPECT_NEAR(dose, 0.8 * (band + 1) / 8, 0.03) << model << " band " << band;
        EXPECT_EQ(result.doubts(), "") << model;
    }
}

TEST(Energy, EveryPenEngravesAtTheEngravingDefault) {
    const std::string blue = pdf(hairlines({square({30, 10})}, "0 0 1") + "0 0 1 rg 35 15 10 3 re f");
    for (const char* model : lasers) {
        const Speeds& usual = settings_for(model).machine.family->speeds;
        const Result result = run_job(model, blue);
        EXPECT_NEAR(result.burns.at(0).tool.speed, usual.engraving, 0.01) << model;
        EXPECT_NEAR(result.cuts.at(0).tool.speed, usual.cutting, 0.01) << model;
        const std::vector<Notice> stored = notices_of(model, blue, "", {{"BlueSpeed", decimal(usual.cutting)}});
        EXPECT_EQ(std::ranges::count(stored, "cutting-speed"_code, &Notice::code), 1) << model;
        EXPECT_THAT(run_job(model, blue, "BlueSpeed=" + decimal(usual.cutting)).codes(Level::Warning),
                    Not(HasSubstr("cutting-speed")));
    }
}

TEST(Energy, WhatAMachineRoundsByMoreThanATenthIsDoubted) {
    const std::string drawing = pdf(square_lines() + "35 15 3 3 re f");
    // A G3Version8 sweeps in tens of mm/s, an Epilog takes whole percent, and a Lasersaur 255ths.
    for (const auto& [model, options, factor] : {std::tuple{g3, "BlackSpeed=14", "1.4 times"},
                                                 {legend, "RedPower=1.5", "1.33 times"},
                                                 {legend, "RedSpeed=1.4", "1.4 times"},
                                                 {legend, "RedPower=2.5 RedSpeed=1.49", "1.79 times"},
                                                 {saur, "RedPower=1", "1.18 times"}}) {
        const Result result = run_job(model, drawing, options);
        ASSERT_EQ(result.doubts(), "energy-differs") << options;
        EXPECT_THAT(result.notices[0].text, HasSubstr(factor));
        std::string cured = options;
        for (const auto& [name, value] : result.notices[0].cure)
            cured += fmt::format(" {}={}", name, value);
        const Settings asked = settings_for(model, options);
        const Result after = run_job(model, drawing, cured);
        EXPECT_EQ(after.doubts(), "") << cured;
        EXPECT_NEAR(dose_of(after.cuts.at(0)) * asked.pens[Pen::Red].speed.value_or(0) / asked.pens[Pen::Red].power,
                    1, 0.1);
        EXPECT_NEAR(dose_of(after.burns.at(0)) * asked.engrave_speed(Pen::Black) / 20, 1, 0.1);
    }
}

TEST(Energy, NoCureMerelySilencesTheDoubt) {
    // 16 mm/s runs as 20, which would take 112 %.
    EXPECT_THAT(run_job(g3, pdf("35 15 3 3 re f"), "BlackPower=90 BlackSpeed=16").notices.at(0).cure, IsEmpty());
}

TEST(Energy, TheAuditGoesByTheBytesOfEveryLaser) {
    for (const char* model : lasers) {
        const Settings settings = settings_for(model);
        Report report;
        Job job = convert(pdf(square_lines() + "35 15 3 3 re f"), settings, report);
        for (Section& section : job.program.sections)
            section.asked.power /= 2;
        const Summary summary = audit(job.program.bytes, job.program.sections, settings.machine);
        ASSERT_EQ(summary.files.at(0).layers.size(), 2U) << model;
        for (const Layer& layer : summary.files[0].layers)
            EXPECT_NEAR(layer.worst_dose.factor, 2, 0.02) << model;
    }
}

} // namespace burin::test
