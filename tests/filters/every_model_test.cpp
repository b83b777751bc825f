#include "filters/audit/decoders/decoder.h"
#include "filters/cards/test_cards.h"
#include "filters/languages.h"
#include "ppd/models/models.h"
#include "tests/support/jobs.h"

// The same drawings through every model.
namespace burin::test {
namespace {

Paths letter_f() {
    return {{{40, 60}, {40, 20}, {65, 20}}, {{40, 38}, {55, 38}}};
}

/// The head itself then follows the drawing.
std::string uncompensated(const Model& model) {
    return model.family->knife ? "Compensation=Machine" : "";
}

} // namespace

TEST(EveryModel, CutsAtTrueSizeTheRightWayRoundAndTheSameEachTime) {
    const std::string drawing = pdf(hairlines(letter_f()));
    for (const Model& model : all_models()) {
        const Result result = run_job(model.id, drawing, uncompensated(model));
        EXPECT_LE(furthest(result.paths(), letter_f()), one_step) << model.id;
        EXPECT_LE(furthest(letter_f(), result.paths()), one_step) << model.id;
        EXPECT_NEAR(result.summary.cut_mm, 80, 0.1) << model.id;
        EXPECT_EQ(run_job(model.id, drawing, uncompensated(model)).bytes, result.bytes) << model.id;
    }
}

TEST(EveryModel, UsesItsWholeBedAndNoMore) {
    for (const Model& model : all_models()) {
        const Point page{model.width + 50, model.height + 50};
        const Box bed{{0, 0}, {model.width, model.height}};
        // An Epilog's last dot begins one dot short of the edge.
        EXPECT_TRUE(near(run_job(model.id, pdf(hairlines({outline(bed)}), page), uncompensated(model)).cut_box(),
                         bed, model.family == find_model(legend).family ? 0.051 : one_step))
            << model.id;
        EXPECT_THAT(refusal(model.id, pdf(hairlines({square({model.width - 17.5, 10})}), page),
                            "Position=Page " + uncompensated(model)),
                    AllOf(HasSubstr("2.5 mm beyond the right edge"), HasSubstr("Position=TopLeft")));
    }
}

TEST(EveryModel, DecodingGivesBackThePathWithoutDrift) {
    for (unsigned seed = 1; seed <= 10; ++seed) {
        Random random(seed);
        Path walk{{200, 200}};
        while (walk.size() < 300)
            walk.push_back(walk.back() + random.in({{-3, -3}, {3, 3}}));
        for (const char* model : families) {
            const Result result = run_job(model, pdf(hairlines({walk}), {400, 400}), "CutOnce=False");
            ASSERT_EQ(result.cuts.size(), 1U);
            // Half the diagonal of a step, and what simplifying may add.
            const double most = model == legend ? 0.035 : 0.029;
            EXPECT_LE(furthest(result.paths(), {walk}), most) << model << seed;
            EXPECT_LE(furthest({walk}, result.paths()), most) << model << seed;
        }
    }
}

TEST(EveryModel, WhateverIsNotRefusedStaysOnTheBed) {
    Random random(7);
    int accepted = 0;
    for (int round = 0; round < 200; ++round) {
        const char* model = families.at(random.below(families.size()));
        const Point corner = random.in({{0, 0}, {170, 130}});
        const std::string options =
            fmt::format("BedWidth=150 BedHeight=120 Rotate={} Mirror={} Kerf={} Position={} OffsetX={:.1f}",
                        90 * random.below(4), random.below(2), random.below(2),
                        random.below(2) == 0 ? "Page" : "TopLeft", random.between(-3, 3));
        try {
            const Result result = run_job(
                model, pdf(fmt::format("{} {} 5 5 re f ", corner.x, corner.y) + hairlines({square(corner)})),
                options);
            EXPECT_TRUE((Box{{0, 0}, {150, 120}}).grown(1e-6).contains(result.summary.files[0].marked))
                << model << options;
            ++accepted;
        } catch (const Error& error) {
            EXPECT_THAT(error.what(), HasSubstr("beyond the")) << model << options;
        }
    }
    EXPECT_GT(accepted, 50);
}

TEST(EveryModel, PlacementOptionsDoWhatTheySay) {
    for (const char* model : families) {
        const auto box_with = [&](const std::string& options) {
            return run_job(model, square_pdf(), "BedWidth=300 BedHeight=200 " + options).cut_box();
        };
        EXPECT_TRUE(near(box_with("Position=TopLeft"), {{0, 0}, {20, 20}}));
        EXPECT_NEAR(box_with("Position=Center").centre().x, 150, one_step);
        EXPECT_TRUE(near(box_with("Position=Offset OffsetX=5 OffsetY=-2.5"), {{35, 7.5}, {55, 27.5}}));
        EXPECT_TRUE(near(box_with("Mirror=True"), {{150, 10}, {170, 30}}));
        EXPECT_TRUE(near(box_with("Rotate=90"), {{120, 30}, {140, 50}}));
        EXPECT_TRUE(near(box_with("Rotate=180"), {{150, 120}, {170, 140}}));
        EXPECT_TRUE(near(box_with("Scale=250"), {{75, 25}, {125, 75}}));
        EXPECT_TRUE(near(box_with("fit-to-page=true"), square_box));
    }
    for (const char* model : lasers)
        EXPECT_TRUE(
            near(run_job(model, pdf("30 10 20 5 re f"), "Rotate=90").burnt_box(), {{135, 30}, {140, 50}}, 0.07));
}

TEST(EveryModel, APowerAboveTheLimitIsRefusedNotClamped) {
    for (const char* model : lasers) {
        EXPECT_THAT(refusal(model, square_pdf(), "PowerLimit=40 RedPower=40.1"),
                    AllOf(HasSubstr("RedPower=40.1"), HasSubstr("PowerLimit")));
        EXPECT_THAT(refusal(model, pdf("30 10 5 5 re f"), "PowerLimit=40 EngravePower=41"),
                    HasSubstr("EngravePower=41"));
        for (const char* percent : {"10", "30", "50", "70", "90"})
            EXPECT_NEAR(
                run_job(model, square_pdf(), fmt::format("PowerLimit={0} RedPower={0} BluePower=100", percent))
                    .cuts[0]
                    .tool.power,
                std::stod(percent), 0.2);
    }
}

TEST(EveryModel, TracesAnOutlineWithTheToolOff) {
    struct Tracer : Observer {
        void move(Point /*from*/, Point to, bool marks, const Tool& /*tool*/) override {
            EXPECT_FALSE(marks);
            visited.push_back(to);
        }
        Path visited;
    };
    for (const char* model : families) {
        const Settings settings = settings_for(model);
        Spool bytes;
        bytes.append(language_of(*settings.machine.family).trace(outline(square_box), settings));
        Tracer tracer;
        replay(bytes, {}, settings.machine, tracer);
        EXPECT_LE(furthest({outline(square_box)}, {tracer.visited}), one_step) << model;
    }
}

TEST(TestCards, TheGridHasASquareForEachPairOfSettings) {
    for (const char* model : families) {
        const Settings settings = settings_for(model);
        Report report;
        const Result result =
            result_of(encode({grid_card(settings.for_planner(), {20, 40, 60}, {10, 20}, report)}, settings, report),
                      settings);
        std::vector<std::pair<int64_t, int64_t>> cells;
        for (const Trace& cut : result.cuts)
            if (cut.tool.pen == Pen::Red && std::abs(length(cut.path) - 40) < 0.1)
                cells.emplace_back(std::llround(cut.tool.power + cut.tool.force), std::llround(cut.tool.speed));
        EXPECT_EQ(cells, (std::vector<std::pair<int64_t, int64_t>>{
                             {20, 10}, {40, 10}, {60, 10}, {20, 20}, {40, 20}, {60, 20}}))
            << model;
    }
    const Settings limited = settings_for(uls, "PowerLimit=30");
    Report report;
    EXPECT_THAT(error_of([&] { encode({grid_card(limited.for_planner(), {40}, {}, report)}, limited, report); }),
                HasSubstr("PowerLimit"));
}

TEST(TestCards, TheKerfGaugeCrossesItsRowTenTimes) {
    for (const char* model : families) {
        const Settings settings = settings_for(model, "Kerf=0.3");
        Report report;
        const Result result =
            result_of(encode({kerf_card(settings.for_planner(), report)}, settings, report), settings);
        int crossings = 0;
        for (const Path& path : result.paths())
            for (size_t i = 1; i < path.size(); ++i)
                crossings += crossing({12, 20}, {104, 20}, path[i - 1], path[i]) ? 1 : 0;
        EXPECT_EQ(crossings, 10) << model;
    }
}

TEST(TestCards, TheFirstRunCardIsGentleAndHasTrueRulers) {
    for (const char* model : families) {
        const Settings settings =
            settings_for(model, settings_for(model).machine.family->knife ? "Scale=50" : "Scale=50 BlackPower=90");
        Report report;
        const Result result =
            result_of(encode({first_run_card(settings.for_planner(), report)}, settings, report), settings);
        EXPECT_TRUE(near(result.cut_box(), {{5, 5}, {105, 55}})) << model;
        for (const Layer& layer : result.summary.files[0].layers)
            EXPECT_LE(layer.most.power, 10.2);
    }
}

TEST(TestCards, TheWrongBitOrderSplitsTheFirstRunCardsBars) {
    const Settings settings = settings_for(g3);
    Report report;
    const Result right =
        result_of(encode({first_run_card(settings.for_planner(), report)}, settings, report), settings);
    // 120 rows of 8 bars. In the middle 40 rows, each bar becomes three.
    EXPECT_EQ(right.burns.size(), 120U * 8);
    EXPECT_EQ(decode(g3, right.bytes, "BitOrder=LSB").burns.size(), 80U * 8 + 40 * 8 * 3);
}

} // namespace burin::test
