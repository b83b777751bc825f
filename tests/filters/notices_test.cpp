#include "common/system/files.h"
#include "ppd/ppd.h"
#include "tests/support/jobs.h"

#include <map>
#include <numbers>

namespace burin::test {
namespace {

/// A job that goes wrong, and what its author meant: the cuts' length and box, and the area engraved.
struct Ailment {
    std::string code;
    std::string model;
    std::string document;
    std::string options;
    double cut_mm = 0;
    Box cut_box;
    double engraved_area = 0;
    OptionValues queue_defaults;
};

std::vector<Ailment> ailments() {
    const Box part{{10, 10}, {50, 50}};
    const Box at_origin{{0, 0}, {40, 40}};
    const std::string hole = boxed({{20, 20}, {30, 30}}, "stroke:red;stroke-width:.025");
    const std::string cut_part = boxed(part, "stroke:red;stroke-width:.025");
    const std::string logo = "<path d='M35 35h10v10h-10z'/>";
    const std::string rule = "<path d='M15 40h30' stroke='blue' stroke-width='.3'/>";
    const std::string border = "<path fill-rule='evenodd' d='M0 0h200v150h-200zM3 3h194v144h-194z' fill='{}'/>";
    const std::string two_pages = Pdf{{square_lines(), hairlines({square({60, 60})})}}.bytes();
    std::string half_turned = pdf(
        "1 0 0 RG 0.02 w 0 1 -1 0 150 0 cm 30 10 20 20 re S 35 15 5 5 re S 0.8 0.6 -0.6 0.8 42 22 cm 0 0 4 4 re S",
        {150, 200});
    half_turned.insert(half_turned.rfind("/Root"), "/Info<</Producer(cairo 1.16.0)>>");
    return {
        {"wide-outline", uls, svg(boxed(part, "stroke:red;stroke-width:.265") + hole), "", 200, part},
        {"wide-outline",
         uls,
         svg(hole + boxed({{40, 20}, {70, 50}}, "stroke:black;stroke-width:.5") +
             boxed({{50, 30}, {60, 40}}, "stroke:black;stroke-width:.5")),
         "",
         200,
         {{20, 20}, {70, 50}}},
        {"wide-outline", uls, svg(boxed(part, "stroke:black;stroke-width:.5") + hole + rule), "Resolution=1000",
         200, part, 9},
        {"wide-outline", uls, svg(boxed(part, "fill:lightgray;stroke:black;stroke-width:.5") + hole + logo), "",
         200, part, 100},
        {"nothing-cut", uls, svg(boxed(part, "stroke:black;stroke-width:.53") + logo), "", 160, part, 100},
        {"sheet-frame", uls, svg(boxed({{2, 2}, {98, 98}}, "stroke:blue;stroke-width:.025") + cut_part + hole),
         "Kerf=0.2", 200, part.grown(0.1)},
        {"sheet-frame",
         uls,
         svg(boxed({{2, 2}, {98, 98}}, "stroke:red;stroke-width:.025") + cut_part + hole),
         "Kerf=0.2",
         200 + 4 * 95.8,
         {{2.1, 2.1}, {97.9, 97.9}}},
        {"nothing-cut", uls, svg(boxed(part, "fill:tan;stroke:black;stroke-width:.265")), "", 160, part},
        {"outlined-stroke", uls,
         svg("<path d='M9.95 9.95h40.1v40.1h-40.1zM10.05 10.05v39.9h39.9v-39.9z' fill='red'/>" + logo), "", 160,
         part, 100},
        {"template-border", uls,
         svg(fmt::format(fmt::runtime(border), "#f6921e") + "<path d='M90 9h9v9z' fill='#f6921e'/>" + cut_part +
             logo),
         "", 160, part, 100},
        {"template-border", uls, svg(fmt::format(fmt::runtime(border), "gray") + cut_part + logo), "", 160, part,
         100},
        {"filled-part", uls, svg(boxed(part, "fill:#729fcf;stroke:#3465a4;stroke-width:.02") + logo), "", 160, part,
         100},
        {"off-page",
         uls,
         svg(hole + boxed({{190, 20}, {230, 60}}, "stroke:red;stroke-width:.025")),
         "",
         200,
         {{20, 20}, {230, 60}}},
        {"nothing-to-do",
         uls,
         svg(boxed({{210, 20}, {250, 60}}, "stroke:red;stroke-width:.025")),
         "",
         160,
         {{210, 20}, {250, 60}}},
        {"not-engraved", expert, svg(cut_part + logo), "", 200, part, 0, {{"BlackMode", "Auto"}}},
        {"px-in-question",
         uls,
         "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 850.394 566.929'>" +
             boxed({{56.693, 56.693}, {340.158, 340.158}}, "stroke:red;stroke-width:0.283465") + "</svg>",
         "",
         400,
         {{20, 20}, {120, 120}}},
        {"unit-in-question", saur, dxf(dxf_square({0, 0}, 2.5)), "", 254, {{0, 0}, {63.5, 63.5}}},
        {"unit-in-question",
         saur,
         Dxf{dxf_square({0, 0}, 20) + "|" + dxf_square({5, 5}, 3), "9|$INSUNITS|70|1"}.bytes(),
         "",
         92,
         {{0, 0}, {20, 20}}},
        {"off-bed", saur, Dxf{dxf_square({0, 0}, 40), "9|$INSUNITS|70|6"}.bytes(), "", 160, at_origin},
        {"layer-purpose", saur, dxf(dxf_square({0, 0}, 40) + "|" + dxf_square({5, 5}, 9, "8|Guides")), "", 160,
         at_origin},
        {"layer-purpose", saur, dxf(dxf_square({0, 0}, 40) + "|0|LINE|8|BEND|10|0|20|20|11|40|21|20"), "", 160,
         at_origin, 40 * 25.4 / 250},
        {"size-in-question",
         uls,
         "%!PS-Adobe-3.0\n%%Creator: poppler pdftops\n/re{4{pop}repeat}def/W{}def<</PageSize[400 "
         "400]>>setpagedevice\n%%BeginPageSetup\n20 110 translate\n0.5 0.5 scale\n"
         "0 0 720 360 re W\n%%EndPageSetup\n0.1 setlinewidth 72 216 72 72 rectstroke showpage\n",
         "",
         101.6,
         {{25.4, 25.4}, {50.8, 50.8}}},
        {"page-turned", uls, half_turned, "", 116, square_box},
        {"headers",
         uls,
         fixture("printed/chromium-landscape-svg"),
         "",
         430 + 20 * std::numbers::pi,
         {{30, 20}, {277, 190}},
         22.5},
        {"off-bed", saur, svg(cut_part), "OffsetX=1200", 160, at_origin},
        {"off-bed", saur, pdf(hairlines({outline({{9, 9}, {29, 709}})}), {99, 800}), "", 1440, {{0, 0}, {700, 20}}},
        {"off-bed",
         expert,
         pdf(hairlines({outline({{0, 0}, {700, 700}})}), {700, 700}),
         "PanelOverlap=0 MediaWidth=350",
         4200,
         {{0, 0}, {350, 1405}}},
        {"off-bed",
         saur,
         pdf(hairlines({square({0, 0}, 40), square({1500, 900}, 40)}), {1540, 940}),
         "",
         320,
         {{0, 0}, {82, 40}}},
        {"weak-pen", uls, svg(cut_part + boxed({{14, 14}, {46, 46}}, "stroke:blue;stroke-width:.025") + hole),
         "Kerf=0.4 RedPower=60 BluePower=10", 4 * (40.4 + 32 + 9.6), part.grown(0.2)},
        {"slow-axis",
         g3,
         pdf(square_lines() + "35 15 3 120 re f"),
         "Position=Page OffsetY=20",
         80,
         {{30, 30}, {50, 50}},
         360},
        {"energy-differs", legend, square_pdf(), "RedSpeed=1.4", 80, square_box},
        {"cutting-speed", uls, svg(cut_part + logo), "", 160, part, 100, {{"BlackSpeed", "10"}}},
        {"skipped-lines", saur, svg(cut_part + boxed({{5, 5}, {90, 90}}, "stroke:blue;stroke-width:.025")),
         "Arrange=True BlueMode=Skip", 160, at_origin},
        {"several-pages", saur, two_pages, "", 80, square_box},
        {"several-pages", g3, two_pages, "AutoStart=True", 160, {{30, 10}, {80, 80}}},
        {"copies", saur, square_pdf(), "copies=2", 80, square_box},
        {"not-allowed", g3, square_pdf(), "AutoStart=True AllowAutoStart=False", 80, square_box},
        {"power-limit", uls, square_pdf(), "PanelPens=True PowerLimit=50", 80, square_box},
        {"bad-option", io30, square_pdf(), "Tangential=True Compensation=Driver", 80, square_box},
    };
}

/// The rows of the manual's tables: each code, and whether it has a cure.
std::map<std::string, bool> documented_codes() {
    std::map<std::string, bool> codes;
    for (const std::string& line : split(read_file(BURIN_SOURCE "/docs/notices.md", 1U << 20U), '\n'))
        if (const std::vector<std::string> cells = split(line, '|'); cells.size() >= 5 && cells[1].starts_with('`'))
            codes[cells[1].substr(1, cells[1].size() - 2)] = !cells[cells.size() - 2].empty();
    return codes;
}

} // namespace

TEST(Notices, EveryCureGivesTheJobThatWasMeant) {
    for (const Ailment& ailment : ailments()) {
        SCOPED_TRACE(ailment.code + ": " + printable(ailment.document, 300));
        const std::vector<Notice> notices =
            notices_of(ailment.model, ailment.document, ailment.options, ailment.queue_defaults);
        ASSERT_EQ(std::ranges::count_if(notices, [](const Notice& notice) { return notice.level >= Level::Doubt; }),
                  contains("slow-axis cutting-speed skipped-lines", ailment.code) ? 0 : 1);
        EXPECT_EQ(notices[0].code.name, ailment.code);
        ASSERT_THAT(notices[0].cure, Not(IsEmpty()));
        std::string options = ailment.options;
        for (const auto& [name, value] : notices[0].cure)
            options += fmt::format(" {}={}", name, value);
        const Result cured = run_job(ailment.model, ailment.document, options);
        EXPECT_EQ(cured.doubts(), "") << options;
        EXPECT_NEAR(cured.summary.cut_mm, ailment.cut_mm, 0.3) << options;
        EXPECT_TRUE(near(cured.cut_box(), ailment.cut_box, 0.15)) << options;
        EXPECT_NEAR(cured.burnt_area(), ailment.engraved_area, 0.06 * ailment.engraved_area) << options;
    }
}

TEST(Notices, TheManualListsEveryCodeAndEveryCureIsTried) {
    std::set<std::string> used;
    for (const char* folder :
         {"backends", "cli", "common", "filters", "ppd", "rasterizer", "simulator", "workshop"}) {
        for (const auto& entry :
             std::filesystem::recursive_directory_iterator(std::string(BURIN_SOURCE "/") + folder)) {
            const std::string text = entry.is_regular_file() ? read_file(entry.path(), 1U << 20U) : "";
            for (size_t end = text.find("\"_code"); end != std::string::npos; end = text.find("\"_code", end + 1))
                used.insert(text.substr(text.rfind('"', end - 1) + 1, end - text.rfind('"', end - 1) - 1));
        }
    }
    used.erase("");
    std::set<std::string> listed;
    const std::vector<Ailment> tried = ailments();
    for (const auto& [code, has_cure] : documented_codes()) {
        listed.insert(code);
        EXPECT_EQ(has_cure, std::ranges::count(tried, code, &Ailment::code) > 0) << code;
    }
    EXPECT_EQ(used, listed);
}

TEST(Notices, TheGravestComeFirstAndAFloodHidesNone) {
    Report report;
    report.note("a"_code, "decided");
    for (int i = 0; i < 500; ++i)
        report.warn("b"_code, "warning {}", i);
    report.doubt("c"_code, "without a cure");
    report.doubt("d"_code, Cure{{"Units", "in"}}, "with a\ncure");
    const std::vector<std::string> texts = report.texts();
    ASSERT_EQ(texts.size(), 16U);
    EXPECT_THAT(std::span(texts).first(3), ElementsAre("with a?cure", "without a cure", "warning 0"));
    EXPECT_THAT(texts[14], HasSubstr("more warnings"));
    EXPECT_EQ(texts.back(), "decided");
}

TEST(Notices, AQueueOfTheFirstReleaseCutsAsItDidAndIsToldWhatWouldHelp) {
    Report report;
    const Queue stored = read_ppd(write_ppd(read_ppd(fixture("release-0.1/lasersaur.defaults")), {}));
    const Settings settings = configure(stored, {}, Origin::Cups, report);
    EXPECT_EQ(settings.place.position, Position::Page);
    EXPECT_EQ(settings.pens[Pen::Black].speed, 100);
    EXPECT_EQ(settings.engrave_speed(Pen::Black), 100);
    EXPECT_EQ(convert(svg(boxed(square_box, "stroke:black;stroke-width:.265")), settings, report).summary.cut_mm,
              0);
    EXPECT_EQ(report.notices().at(0).level, Level::Doubt);
    EXPECT_THAT(report.notices().at(0).cure, ElementsAre(testing::Pair("CutWidth", "0.27")));
}

} // namespace burin::test
