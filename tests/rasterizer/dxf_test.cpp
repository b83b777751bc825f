#include "tests/support/jobs.h"

#include <numbers>

// tests/witnesses/ezdxf_agrees.py checks every version and both forms against another reader.
namespace burin::test {
namespace {

constexpr double pi = std::numbers::pi;
constexpr const char* in_mm = "9|$INSUNITS|70|4";

/// A corner at 0,0 and one at 100,100 fix the place: a point x,y of the file lands at x, 100 - y.
Result within_corners(Dxf file, const std::string& options = "") {
    file.entities = "0|LINE|62|6|10|0|20|0|11|1|21|0|0|LINE|62|6|10|99|20|100|11|100|21|100|" + file.entities;
    file.header = file.header.empty() ? in_mm : file.header;
    Result result = run_job(saur, file.bytes(), options);
    std::erase_if(result.cuts, [](const Trace& cut) { return cut.tool.pen == Pen::Magenta; });
    return result;
}

void expect_figure(const Dxf& file, const Box& box, double mm) {
    const Result result = within_corners(file);
    EXPECT_TRUE(near(result.cut_box(), box, 0.01)) << file.entities;
    EXPECT_NEAR(length(result.paths()), mm, 0.03) << file.entities;
    EXPECT_EQ(result.doubts() + result.codes(Level::Warning), "") << file.entities;
}

} // namespace

TEST(Dxf, EveryCurveHasItsTrueShapeAndPlace) {
    expect_figure({"0|LINE|10|10|11|40|20|20|21|60|30|7|31|7|370|100"}, {{10, 40}, {40, 80}}, 50);
    expect_figure({"0|CIRCLE|10|30|20|20|30|-5|40|10"}, {{20, 70}, {40, 90}}, 20 * pi);
    expect_figure({"0|ARC|10|30|20|20|40|10|50|270|51|90"}, {{30, 70}, {40, 90}}, 10 * pi);
    expect_figure({"0|ARC|10|-30|20|20|40|10|50|270|51|90|210|0|220|0|230|-1"}, {{20, 70}, {30, 90}}, 10 * pi);
    expect_figure({"0|LWPOLYLINE|90|2|70|0|43|2|10|20|20|20|42|1|10|40|20|20"}, {{20, 80}, {40, 90}}, 10 * pi);
    expect_figure({"0|POLYLINE|66|1|70|1|0|VERTEX|10|20|20|20|0|VERTEX|10|40|20|20|42|1|0|SEQEND"},
                  {{20, 70}, {40, 80}}, 20 + 10 * pi);
    expect_figure({"0|LWPOLYLINE|90|2|10|30|20|10|42|2.414213562|10|20|20|20"}, {{20, 70}, {40, 90}}, 15 * pi);
    // The perimeter of an ellipse of 20 by 10 is 96.884.
    expect_figure({"0|ELLIPSE|10|50|20|50|11|0|21|20|40|0.5|41|0|42|6.283185307"}, {{40, 30}, {60, 70}}, 96.884);
    expect_figure({"0|ELLIPSE|10|50|20|50|11|20|21|0|40|0.5|41|0|42|1.570796327|230|-1"}, {{50, 50}, {70, 60}},
                  96.884 / 4);
    expect_figure(
        {"0|SPLINE|71|2|40|0|40|0|40|0|40|1|40|1|40|1|41|1|41|0.7071067812|41|1|10|30|20|0|10|30|20|30|10|0|20|30"},
        {{0, 70}, {30, 100}}, 15 * pi);
    expect_figure({"0|SPLINE|71|1|40|0|40|0|40|1|40|2|40|2|10|10|20|10|10|40|20|10|10|40|20|50"},
                  {{10, 50}, {40, 90}}, 70);
}

TEST(Dxf, ASplineWithoutControlPointsPassesThroughItsFitPoints) {
    const Path ring = polygon({50, 50}, 30, 16);
    std::string spline = "0|SPLINE|70|1|71|3";
    for (size_t i = 0; i < 16; ++i)
        spline += fmt::format("|11|{}|21|{}", ring[i].x, ring[i].y);
    const Result result = within_corners({spline});
    ASSERT_EQ(result.cuts.size(), 1U);
    EXPECT_LE(furthest(result.paths(), {polygon({50, 50}, 30, 720)}), 0.01);
    EXPECT_NEAR(length(result.paths()), 60 * pi, 0.05);
}

TEST(Dxf, BlocksAreScaledTurnedMirroredNestedAndRepeated) {
    const std::string blocks =
        "0|BLOCK|2|Bar|10|5|20|5|0|LINE|10|5|20|5|11|15|21|5|0|LINE|10|5|20|5|11|5|21|8|0|ENDBLK|"
        "0|BLOCK|2|Outer|10|0|20|0|0|INSERT|2|bar|10|10|20|0|50|90|0|ENDBLK";
    const auto with = [&](const std::string& insert) {
        return Dxf{.entities = "0|INSERT|" + insert, .blocks = blocks};
    };
    expect_figure(with("2|Bar|10|20|20|30"), {{20, 67}, {30, 70}}, 13);
    expect_figure(with("2|Bar|10|20|20|30|41|2|42|3|50|90"), {{11, 50}, {20, 70}}, 29);
    expect_figure(with("2|Bar|10|20|20|30|41|-1"), {{10, 67}, {20, 70}}, 13);
    expect_figure(with("2|Bar|10|-20|20|30|230|-1"), {{10, 67}, {20, 70}}, 13);
    expect_figure(with("2|Outer|10|20|20|30|41|2|42|2"), {{34, 50}, {40, 70}}, 26);
    expect_figure(with("2|Bar|10|20|20|30|70|3|71|2|44|20|45|10"), {{20, 57}, {70, 70}}, 6 * 13);
}

TEST(Dxf, ColoursAndLayersSelectPensAndWhiteIsInk) {
    int y = 0;
    const auto line = [&](const std::string& tags) {
        return fmt::format("0|LINE|{0}|10|10|20|{1}|11|20|21|{1}", tags, y += 5);
    };
    const auto pen_of = [&](const std::string& entity, const std::string& options = "") {
        return within_corners(
                   {.entities = entity,
                    .tables = "0|LAYER|2|Holes|62|5",
                    .blocks = "0|BLOCK|2|A|" + line("8|0") + "|0|ENDBLK|0|BLOCK|2|B|" + line("62|0") + "|0|ENDBLK"},
                   options)
            .cuts.at(0)
            .tool.pen;
    };
    for (const auto& [tags, pen] : {std::pair{"62|7", Pen::Black},
                                    {"420|16777215", Pen::Black},
                                    {"62|255", Pen::Black},
                                    {"62|254", Pen::Black},
                                    {"62|1", Pen::Red},
                                    {"62|30", Pen::Orange},
                                    {"62|92", Pen::Green},
                                    {"62|171", Pen::Blue},
                                    {"62|1|420|65535", Pen::Cyan},
                                    {"8|HOLES", Pen::Blue},
                                    {"8|Other", Pen::Black}})
        EXPECT_EQ(pen_of(line(tags)), pen) << tags;
    EXPECT_EQ(pen_of("0|INSERT|2|A|8|Holes|62|1"), Pen::Blue);
    EXPECT_EQ(pen_of("0|INSERT|2|B|8|Holes|62|1"), Pen::Red);
    EXPECT_EQ(pen_of("0|INSERT|2|B|8|Holes", "GreenLayer=holes"), Pen::Green);
}

TEST(Dxf, HasTheUnitThatItStatesOrElseMillimetres) {
    const auto side = [](const std::string& header, double units, const std::string& options = "") {
        return run_job(saur, Dxf{dxf_square({-3 * units, -units}, units), header}.bytes(), options);
    };
    for (const auto& [header, units] : {std::pair{"9|$INSUNITS|70|1", 2.0},
                                        {in_mm, 50.8},
                                        {"9|$INSUNITS|70|5", 5.08},
                                        {"9|$INSUNITS|70|6", 0.0508},
                                        {"", 50.8},
                                        {"9|$MEASUREMENT|70|0", 50.8},
                                        {"9|$INSUNITS|70|0", 50.8}}) {
        EXPECT_TRUE(near(side(header, units).cut_box(), {{0, 0}, {50.8, 50.8}})) << header;
        EXPECT_EQ(side(header, units).doubts(), "") << header;
    }
    EXPECT_THAT(side("", 50).warnings,
                AllOf(HasSubstr("states no unit"), HasSubstr("50 x 50 mm"), HasSubstr("top left")));
    EXPECT_NEAR(side("", 2).cut_box().width(), 2, one_step);
    EXPECT_THAT(side("", 2).notices.at(0).text,
                AllOf(HasSubstr("2 x 2 mm"), HasSubstr("Units=in"), HasSubstr("50.8 x 50.8 mm")));
    EXPECT_EQ(side("", 2, "Units=mm").doubts(), "");
}

TEST(Dxf, LooseAndDoubledLinesAreJoinedAndCutOnce) {
    const std::string side = "0|LINE|10|0|20|0|11|20|21|0|";
    const Result result =
        run_job(saur, dxf(side + "0|ARC|10|10|20|0|40|10|50|0|51|180|" + side + "0|CIRCLE|10|10|20|4|40|2"));
    ASSERT_EQ(result.cuts.size(), 2U);
    EXPECT_NEAR(length(result.cuts[0].path), 4 * pi, 0.05);
    EXPECT_NEAR(length(result.cuts[1].path), 20 + 10 * pi, 0.05);
}

TEST(Dxf, TextAndSolidHatchesAreEngraved) {
    // The top of an H is the text's height above its baseline.
    for (const auto& [entity, baseline] : {std::pair{"0|TEXT|10|20|20|30|40|10|1|HH", 70},
                                           {"0|TEXT|10|0|20|0|11|20|21|30|73|3|40|10|1|\\U+0048H", 80},
                                           {"0|MTEXT|10|20|20|30|40|10|71|1|3|{\\fArial;H}|1|\\C1;H", 80}}) {
        const Box box = within_corners({entity}).burnt_box();
        EXPECT_NEAR(box.max.y, baseline, 0.15) << entity;
        EXPECT_NEAR(box.height(), 10, 0.15) << entity;
        EXPECT_NEAR(box.min.x, 21.3, 0.5) << entity;
        EXPECT_NEAR(box.width(), 17.9, 2) << entity;
    }
    EXPECT_NEAR(within_corners({"0|TEXT|10|0|20|0|11|50|21|30|72|1|40|10|1|HH"}).burnt_box().centre().x, 50, 0.1);
    EXPECT_NEAR(within_corners({"0|MTEXT|10|20|20|90|40|6|1|H\\PH"}).burnt_box().height(), 16, 0.15);
    EXPECT_NEAR(within_corners({"0|TEXT|10|50|20|30|40|10|50|90|1|H"}).burnt_box().max.x, 50, 0.15);
    EXPECT_THAT(refusal(saur, dxf("0|TEXT|40|9|1|\xF1\x90\x80\x80")), HasSubstr("U+50000"));

    const Result hatch = within_corners(
        {"0|HATCH|10|0|20|0|70|1|91|2|92|3|72|0|73|1|93|4|10|10|20|10|10|50|20|10|10|50|20|50|10|10|20|50|97|0|"
         "92|0|93|2|72|2|10|30|20|30|40|10|50|0|51|180|73|0|72|1|10|20|20|30|11|40|21|30|97|0|75|0|98|1|10|99|20|"
         "99"});
    EXPECT_NEAR(hatch.burnt_area(), 1600 - 50 * pi, 8);
    EXPECT_NEAR(hatch.coverage({{26, 71}, {34, 77}}), 0, 0.01);
    EXPECT_NEAR(within_corners({"0|SOLID|10|10|20|10|11|30|21|10|12|10|22|30|13|30|23|30"}).burnt_area(), 400, 4);
}

TEST(Dxf, WhatIsLeftOutIsNamed) {
    const std::string tables = "0|LAYER|2|Old|62|-1|0|LAYER|2|Ice|70|1|0|LAYER|2|Aid|290|0";
    for (const auto& [entity, word] : {std::pair{"0|DIMENSION|2|*D1", "1 DIMENSION"},
                                       {"0|CIRCLE|8|Old|10|50|20|50|40|9", "\"Old\""},
                                       {"0|CIRCLE|8|Ice|10|50|20|50|40|9", "\"Ice\""},
                                       {"0|CIRCLE|8|Aid|10|50|20|50|40|9", "\"Aid\""},
                                       {"0|CIRCLE|67|1|10|50|20|50|40|9", "layout"},
                                       {"0|HATCH|70|0", "pattern"},
                                       {"0|REGION", "REGION"},
                                       {"0|POINT|10|5|20|5", "POINT"},
                                       {"0|POLYLINE|70|64|0|SEQEND", "MESH"}}) {
        const Result result = within_corners({.entities = entity, .tables = tables});
        EXPECT_THAT(result.cuts, IsEmpty()) << entity;
        EXPECT_THAT(result.warnings, HasSubstr(word));
    }
    EXPECT_EQ(within_corners({"0|LINE|10|9|20|9|11|20|21|9|31|30"}).doubts(), "not-flat");
}

TEST(Dxf, ADashedLineIsCutAsItShowsAndDoubted) {
    const Result result = within_corners(
        {.entities = "0|LINE|6|Dashed|48|2|10|10|20|10|11|55|21|10", .tables = "0|LTYPE|2|DASHED|49|5|49|-2.5"});
    EXPECT_NEAR(length(result.paths()), 30, 0.01);
    EXPECT_EQ(result.doubts(), "dashed-lines");
}

TEST(Dxf, EverySpellingGivesTheSameBytes) {
    const std::string plain = dxf(dxf_square({0.5, 0.5}, 20));
    const auto replaced = [&](std::string_view old, std::string_view with) {
        std::string text;
        for (const char c : plain)
            text += c == old[0] ? with : std::string_view(&c, 1);
        return text;
    };
    std::string utf16 = "\xFF\xFE";
    for (const char c : plain)
        utf16 += {c, '\0'};
    for (const std::string& file :
         {replaced("\n", "\r\n"), replaced("\n", "\r"), replaced("\n", " \r\r\n  "), replaced(".", ","),
          "\xEF\xBB\xBF" + plain, utf16, "\n999\nby a script\n" + plain + "\x1A", plain.substr(0, plain.size() - 6),
          deflated(plain, true)})
        EXPECT_EQ(run_job(saur, file).bytes, run_job(saur, plain).bytes) << printable(file, 40);
}

TEST(Dxf, ADamagedFileIsRefused) {
    const std::string whole = Dxf{dxf_square({0, 0}, 20) + "|" + dxf_square({30, 0}, 20), in_mm}.bytes();
    for (size_t size = 12; size < whole.rfind("ENDSEC") + 5; ++size)
        EXPECT_THAT(refusal(saur, whole.substr(0, size)), HasSubstr("truncated")) << size;
    EXPECT_THAT(refusal(saur, dxf("0|CIRCLE|10|1|20|x|40|9")), HasSubstr("not a number"));
    EXPECT_THAT(refusal(saur, dxf("0|CIRCLE|10|1|oops|1")), HasSubstr("line 9"));
    EXPECT_THAT(refusal(saur, dxf("0|INSERT|2|Gear")), HasSubstr("Gear"));
    EXPECT_THAT(refusal(saur, dxf("0|SPLINE|71|3|40|0|10|0|20|0|10|9|20|9")), HasSubstr("knots"));
}

TEST(Dxf, HasLimits) {
    EXPECT_THAT(
        refusal(saur, Dxf{.entities = "0|INSERT|2|A", .blocks = "0|BLOCK|2|A|0|INSERT|2|A|0|ENDBLK"}.bytes()),
        HasSubstr("limit of 90"));
    EXPECT_THAT(
        refusal(
            saur,
            Dxf{.entities = "0|INSERT|2|A|70|30000|71|30000|44|1|45|1", .blocks = "0|BLOCK|2|A|0|ENDBLK"}.bytes()),
        HasSubstr("million objects"));
    EXPECT_THAT(refusal(saur, dxf("0|LINE|10|1e300|11|1")), HasSubstr("far away"));
}

} // namespace burin::test
