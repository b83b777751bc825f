#include "tests/support/jobs.h"
#include "tests/support/material.h"

namespace burin::test {
namespace {

/// In a row that is longer than any bed.
std::string row_of(const std::vector<Paths>& parts, double pitch = 70) {
    Paths lines;
    for (size_t i = 0; i < parts.size(); ++i)
        for (const Path& ring : parts[i])
            lines.push_back(transformed(ring, Affine::shift({40 + pitch * static_cast<double>(i), 40})));
    return pdf(hairlines(lines), {80 + pitch * static_cast<double>(parts.size()), 100});
}

double material_of(const Paths& part) {
    return std::abs(signed_area(part[0])) - (part.size() > 1 ? std::abs(signed_area(part[1])) : 0);
}

double least_gap(const Paths& paths) {
    double least = Box::infinity;
    for (size_t i = 0; i < paths.size(); ++i)
        for (size_t k = 0; k < paths.size(); ++k)
            if (i != k && bounds(paths[i]).grown(5).meets(bounds(paths[k])))
                for (const Point point : paths[i])
                    least = std::min(least, distance_to(point, {paths[k]}));
    return least;
}

/// Takes the drawing of a triangle with sides of 40, 30 and 50 mm to where it was cut.
Affine frame_of_triangle(const Path& cut) {
    const Path corners = simplified(cut, 0.2);
    for (size_t i = 0; i < 3; ++i)
        for (size_t k = 1; k < 3; ++k)
            if (const Point a = corners.at(i), b = corners.at((i + k) % 3), c = corners.at((i + 3 - k) % 3);
                std::abs(distance(a, b) - 40) < 0.1 && std::abs(distance(a, c) - 30) < 0.1)
                return {(b.x - a.x) / 40, (b.y - a.y) / 40, (c.x - a.x) / 30, (c.y - a.y) / 30, a.x, a.y};
    ADD_FAILURE() << "It has changed size";
    return {};
}

std::string marked_triangles() {
    std::string content;
    for (int i = 0; i < 6; ++i)
        content += fmt::format("<g transform='translate({} {}) rotate({})'><path d='M5 4h10v6h-10z'/>"
                               "<g fill='none' stroke-width='.02'><path d='M0 0H40L0 30z' stroke='red'/>"
                               "<path d='M3 14v8' stroke='blue'/></g></g>",
                               45 + i % 3 * 55, 10 + i / 3 * 70, i * 11);
    return svg(content);
}

} // namespace

TEST(Arrange, PartsStayWholeApartAndOnTheSheet) {
    for (unsigned seed = 1; seed <= 8; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        std::vector<Paths> parts;
        for (const Interlocking kind : all_interlocking)
            std::ranges::move(interlocking_parts(kind, 4, seed), std::back_inserter(parts));
        const Point sheet{std::round(random.between(120, 250)), 600};
        const double gap = 1 + static_cast<double>(random.below(3));
        const Result result =
            run_job(saur, row_of(parts, 100),
                    fmt::format("Arrange=True SheetWidth={} SheetHeight={} PartGap={} KeepGrain={}", sheet.x,
                                sheet.y, gap, seed % 4 == 0 ? "True" : "False"));
        EXPECT_TRUE(Box({{0, 0}, sheet}).grown(one_step).contains(result.cut_box()));
        EXPECT_GT(least_gap(result.paths()), gap - 2 * one_step);
        constexpr double beam = 0.3;
        Material material(result.cut_box().max, 0.2);
        for (const Path& path : result.paths())
            material.cut(path, beam);
        std::vector<Material::Piece> pieces = material.pieces();
        double drawn = 0;
        for (const Paths& part : parts) {
            drawn += length(part);
            const auto error = [&](const Material::Piece& piece) {
                return std::abs(piece.area - (material_of(part) - length(part) * beam / 2));
            };
            const auto found = std::ranges::min_element(pieces, {}, error);
            // An upright edge can be out by half a cell.
            EXPECT_LT(error(*found), 0.1 * length(part));
            pieces.erase(found);
        }
        EXPECT_NEAR(result.summary.cut_mm, drawn, drawn / 1000);
    }
}

TEST(Arrange, ScoresAndEngravingTravelWithTheirPartAndNothingIsMirrored) {
    const Result result = run_job(uls, marked_triangles(), "Arrange=True SheetWidth=100 BlueScore=True");
    EXPECT_LT(result.cut_box().max.x, 100 + one_step);
    EXPECT_NEAR(result.burnt_area(), 6 * 60, 15);
    Paths scores;
    std::vector<Affine> frames;
    for (const Trace& trace : result.cuts) {
        if (trace.tool.pen == Pen::Blue)
            scores.push_back(trace.path);
        else
            frames.push_back(frame_of_triangle(trace.path));
    }
    ASSERT_EQ(frames.size(), 6U);
    for (const Affine& frame : frames) {
        EXPECT_NEAR(frame.determinant(), 1, 0.01);
        EXPECT_LT(furthest({transformed({{3, 14}, {3, 22}}, frame)}, scores), 0.1);
    }
    for (const Trace& burn : result.burns)
        ASSERT_TRUE(std::ranges::any_of(frames, [&](const Affine& frame) {
            return Box({{5, 4}, {15, 10}}).grown(0.3).contains(bounds(transformed(burn.path, frame.inverse())));
        }));
}

TEST(Arrange, InterlocksShapesAndUsesLargeHoles) {
    const Paths wedge{{{0, 0}, {60, 0}, {0, 30}, {0, 0}}};
    const std::string narrow = "Arrange=True PartGap=1 SheetWidth=";
    EXPECT_LT(run_job(saur, row_of({wedge, wedge}), narrow + "64").cut_box().max.y, 32);
    const Paths frame{square({0, 0}, 50), square({5, 5}, 40)};
    EXPECT_TRUE(
        near(run_job(saur, row_of({{square({0, 0}, 30)}, frame}), narrow + "50").cut_box(), {{0, 0}, {50, 50}}));
}

TEST(Arrange, TurnsPartsUnlessTheGrainIsKeptAndNamesOneThatFitsNoSheet) {
    const std::string plank = pdf(hairlines({outline({{10, 20}, {130, 40}})}));
    EXPECT_TRUE(near(run_job(saur, plank, "Arrange=True SheetWidth=50").cut_box(), {{0, 0}, {20, 120}}));
    EXPECT_THAT(refusal(saur, plank, "Arrange=True SheetWidth=50 KeepGrain=True"),
                AllOf(HasSubstr("120"), HasSubstr("at 10, 20 mm"), HasSubstr("KeepGrain")));
    EXPECT_THAT(refusal(saur, plank, "Arrange=True SheetWidth=5000"), HasSubstr("SheetWidth"));
}

TEST(Arrange, FurtherSheetsAreFurtherPages) {
    const std::string five = row_of(std::vector(5, Paths{square({0, 0}, 40)}));
    const std::string small = "Arrange=True SheetWidth=82 SheetHeight=50 ";
    const Result stored = run_job(uls, five, small);
    EXPECT_EQ(stored.summary.files.size(), 3U);
    EXPECT_NEAR(stored.summary.cut_mm, 5 * 160, 0.5);
    EXPECT_THAT(stored.notices.back().text, AllOf(HasSubstr("5 parts on 3 sheets"), HasSubstr("first 40 mm")));
    EXPECT_THAT(refusal(saur, five, small), HasSubstr("page-ranges"));
    EXPECT_NEAR(run_job(saur, five, small + "page-ranges=2").summary.cut_mm, 320, 0.3);
    EXPECT_NEAR(run_job(saur, five, small + "page-ranges=3").summary.cut_mm, 160, 0.3);
    EXPECT_THAT(refusal(saur, five, small + "page-ranges=4"), HasSubstr("3 sheets"));
}

TEST(Arrange, LeavesRoomForTheKerfAndKeepsLinesThatAreOnNoPart) {
    const Result result = run_job(saur, row_of({{square({0, 0})}, {square({0, 0})}, {{{0, 0}, {30, 0}}}}),
                                  "Arrange=True PartGap=0 Kerf=0.4");
    EXPECT_EQ(result.doubts(), "");
    EXPECT_THAT(result.codes(Level::Warning), HasSubstr("off-parts"));
    EXPECT_NEAR(result.summary.cut_mm, 8 * 20.4 + 30, 0.3);
}

TEST(Arrange, WhatReachesBeyondItsPartIsTrimmedWithAWarning) {
    const std::string parts =
        "<path d='M10 10h20v20h-20zM60 10h20v20h-20z' fill='none' stroke='red' stroke-width='.02'/>";
    EXPECT_EQ(run_job(uls, svg(parts + "<path d='M15 15h10v10h-10z'/>"), "Arrange=True").codes(Level::Warning), "");
    const Result bled = run_job(uls, svg(parts + "<path d='M25 15h10v10h-10z'/>"), "Arrange=True");
    EXPECT_EQ(bled.codes(Level::Warning), "off-parts");
    EXPECT_NEAR(bled.burnt_area(), 50, 3);
    const Result ruled = run_job(uls, svg(parts + "<path d='M15 20h60' stroke='blue' stroke-width='.02'/>"),
                                 "Arrange=True BlueScore=True");
    EXPECT_EQ(ruled.codes(Level::Warning), "off-parts");
    EXPECT_NEAR(ruled.cut_by_pen()[Pen::Blue], 30, 0.2);
}

TEST(Arrange, AHoleWithAnythingInItIsLeftAsDrawn) {
    const Paths inlaid{square({0, 0}, 50), square({5, 5}, 40), square({10, 10}, 5)};
    const Result result =
        run_job(saur, row_of({inlaid, {square({0, 0}, 20)}}), "Arrange=True SheetWidth=50 KeepGrain=True");
    Paths wanted = inlaid;
    wanted.push_back(square({0, 52}, 20));
    EXPECT_LT(furthest(result.paths(), wanted), 0.1);
    EXPECT_THAT(result.codes(Level::Warning), HasSubstr("off-parts"));
    const std::string banded = svg("<path d='M12 25h46v10h-46z'/><path d='M10 10h50v50h-50zM15 15h40v40h-40z' "
                                   "fill='none' stroke='red' stroke-width='.02'/>");
    EXPECT_NEAR(run_job(uls, banded, "Arrange=True").burnt_area(), 460, 10);
}

TEST(Arrange, EngravingAndCuttingAsTwoJobsHaveOneLayout) {
    for (const std::string how : {"Arrange=True SheetWidth=150 BlueScore=True", "Repeat=3"}) {
        const Result both = run_job(g3, marked_triangles(), how);
        const Result cut = run_job(g3, marked_triangles(), how + " Engrave=False");
        const Result engraved = run_job(g3, marked_triangles(), how + " Cut=False");
        EXPECT_THAT(cut.burns, IsEmpty());
        EXPECT_THAT(engraved.cuts, IsEmpty());
        EXPECT_LT(furthest(cut.paths(), both.paths()), 2 * one_step);
        EXPECT_TRUE(near(engraved.burnt_box(), both.burnt_box()));
    }
}

TEST(Arrange, TabsHaveMaterialToHoldOnTo) {
    const Result result = run_job(
        saur, row_of({{square({0, 0}, 30)}, {square({0, 0}, 21)}, {square({0, 0}, 17)}, {square({0, 0}, 12)}}),
        "Arrange=True SheetWidth=60 PartGap=0 Kerf=0.4 Tabs=1 TabWidth=1");
    Material material(result.cut_box().max, 0.1);
    for (const Path& path : result.paths())
        material.cut(path, 0.4);
    EXPECT_EQ(material.pieces().size(), 1U);
    EXPECT_GT(std::min(result.cut_box().min.x, result.cut_box().min.y), 1.5);
}

TEST(Arrange, FillsASheetExactlyAndCentresOnIt) {
    EXPECT_TRUE(near(run_job(uls, square_pdf(), "Arrange=True SheetWidth=20 SheetHeight=20").cut_box(),
                     {{0, 0}, {20, 20}}));
    EXPECT_TRUE(
        near(run_job(uls, square_pdf(), "Arrange=True SheetWidth=100 SheetHeight=60 Position=Center OffsetX=10")
                 .cut_box(),
             {{50, 20}, {70, 40}}));
}

TEST(Repeat, LaysOutThatManySideBySideOrArranged) {
    for (const char* model : lasers) {
        const Result result = run_job(model, square_pdf(), "Repeat=5 SheetWidth=100 PartGap=3");
        EXPECT_NEAR(result.summary.cut_mm, 400, 0.5) << model;
        EXPECT_TRUE(near(result.cut_box(), {{30, 10}, {96, 53}})) << model;
    }
    const Result arranged = run_job(uls, marked_triangles(), "Repeat=2 Arrange=True BlueScore=True");
    EXPECT_NEAR(arranged.summary.cut_mm, 12 * 128, 1);
    EXPECT_NEAR(arranged.burnt_area(), 12 * 60, 30);
}

} // namespace burin::test
