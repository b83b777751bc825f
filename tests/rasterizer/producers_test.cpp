#include "rasterizer/document.h"
#include "tests/support/jobs.h"
#include "tests/support/programs.h"

#include <numbers>

// Files that real programs wrote. A script in each folder of fixtures makes them again.
namespace burin::test {
namespace {

std::vector<std::string> fixtures_in(const std::string& folder) {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(BURIN_SOURCE "/tests/fixtures/" + folder))
        names.push_back(folder + "/" + entry.path().filename().string());
    std::ranges::sort(names);
    return names;
}

/// Compares a job with poppler's own picture of its page, in cells of 2 mm. Each must be burnt about as dark as it
/// looks, unless a cut runs through it. The drawing must be in greys, but for its cuts.
void expect_as_it_looks(const std::string& file, double tolerance) {
    constexpr int pixels_per_cell = 20;
    constexpr double cell = 2;
    Settings settings = settings_for(uls, "Halftone=FloydSteinberg");
    Report report;
    const Box page = read_document(file, settings.for_reader(), report).pages.at(0).page.box;
    settings.read.original_pixels =
        static_cast<int>(std::llround(std::max(page.width(), page.height()) / cell * pixels_per_cell));
    const Result result = result_of(convert(file, settings, report), settings);
    EXPECT_THAT(report.texts(), IsEmpty());
    const Image& image = *result.pages.at(0).original;
    const Paths cuts = result.paths();
    size_t inked = 0;
    for (int top = 0; top + pixels_per_cell <= image.height; top += pixels_per_cell) {
        Result row{.pitch = result.pitch};
        const double y = top * cell / pixels_per_cell;
        std::ranges::copy_if(result.burns, std::back_inserter(row.burns),
                             [&](const Trace& burn) { return std::abs(burn.path[0].y - y - cell / 2) < cell; });
        for (int left = 0; left + pixels_per_cell <= image.width; left += pixels_per_cell) {
            double darkness = 0;
            for (int i = 0; i < pixels_per_cell * pixels_per_cell; ++i)
                darkness +=
                    1 -
                    (image.pixels.at((top + i / pixels_per_cell) * image.width + left + i % pixels_per_cell) >> 8U &
                     255U) /
                        255.0;
            darkness /= pixels_per_cell * pixels_per_cell;
            const Point corner{left * cell / pixels_per_cell, y};
            const Box area{corner, corner + Point{cell, cell}};
            const double burnt = row.coverage(area);
            inked += darkness > 0.5 ? 1 : 0;
            if (distance_to(area.centre(), cuts) < 0.8 * cell)
                continue;
            EXPECT_NEAR(burnt, darkness, tolerance) << "at " << corner.x << ", " << corner.y;
            // poppler widens a shape to whole pixels, on both sides of a cell.
            EXPECT_TRUE(burnt > 0 || darkness <= 2.0 / pixels_per_cell)
                << "nothing is done at " << corner.x << ", " << corner.y;
        }
    }
    EXPECT_GT(inked, 20U);
}

} // namespace

/// Each program was given a red 100 mm square at 20, 30, a blue 20 mm hole at 60, 70 and a black 30 by 10 mm bar.
TEST(Producers, KeepSizePlaceAndPens) {
    for (const char* name :
         {"inkscape.pdf", "inkscape.svg", "inkscape.ps", "libreoffice.pdf", "libreoffice.svg", "chromium.pdf"}) {
        SCOPED_TRACE(name);
        const Result result = run_job(uls, fixture(std::string("producers/") + name));
        ASSERT_EQ(result.cuts.size(), 2U);
        EXPECT_EQ(result.cuts[0].tool.pen, Pen::Blue);
        EXPECT_EQ(result.cuts[1].tool.pen, Pen::Red);
        EXPECT_NEAR(result.cut_box().width(), 100, 0.05);
        EXPECT_NEAR(result.cut_box().height(), 100, 0.05);
        EXPECT_TRUE(near(result.cut_box(), {{20, 30}, {120, 130}}, 0.1));
        EXPECT_TRUE(near(bounds(result.cuts[0].path), {{60, 70}, {80, 90}}, 0.1));
        EXPECT_TRUE(near(result.burnt_box(), {{30, 40}, {60, 50}}, 0.15));
    }
}

TEST(Producers, CadExportsKeepTheirSize) {
    // The drawing programs give the bar as an outline too.
    for (const auto& [name, bar] :
         {std::pair{"inkscape.dxf", 80}, {"pstoedit.dxf", 80}, {"openscad.dxf", 0}, {"openscad.svg", 0}}) {
        const Result result = run_job(uls, fixture(std::string("producers/") + name));
        EXPECT_TRUE(near(result.cut_box(), {{0, 0}, {100, 100}}, 0.05)) << name;
        EXPECT_NEAR(result.summary.cut_mm, 400 + 20 * std::numbers::pi + bar, 0.2) << name;
        EXPECT_THAT(result.burns, IsEmpty()) << name;
        EXPECT_EQ(result.doubts(), "") << name;
    }
}

/// Each holds a picture of 30 by 20 mm: black, white and mid grey, side by side.
TEST(Producers, EveryEncodingOfAnImageIsEngraved) {
    const std::vector<std::string> names = fixtures_in("producers/images");
    EXPECT_GE(names.size(), 16U);
    for (const std::string& name : names) {
        const Result result = run_job(uls, fixture(name));
        EXPECT_NEAR(result.coverage({{1, 1}, {9, 19}}), 1, 0.02) << name;
        EXPECT_NEAR(result.coverage({{11, 1}, {19, 19}}), 0, 0.02) << name;
        EXPECT_NEAR(result.coverage({{21, 1}, {29, 19}}), 0.5, 0.04) << name;
        EXPECT_EQ(result.doubts(), "") << name;
    }
}

TEST(Producers, AllThatIsVisibleIsCutOrEngraved) {
    for (const std::string& name : fixtures_in("producers/looks")) {
        SCOPED_TRACE(name);
        expect_as_it_looks(fixture(name), 0.15);
    }
}

TEST(Producers, GiveTheirFacts) {
    Report report;
    const auto facts = [&](const std::string& name) {
        return read_document(fixture("producers/" + name), settings_for(uls).for_reader(), report).facts;
    };
    EXPECT_EQ(facts("chromium.pdf").title, "Square");
    EXPECT_THAT(facts("inkscape.pdf").creator, StartsWith("Inkscape 1.2"));
    EXPECT_THAT(facts("inkscape.pdf").producer, StartsWith("cairo"));
    EXPECT_EQ(facts("openscad.svg").creator, "OpenSCAD");
    EXPECT_EQ(facts("inkscape.ps").format, "PostScript");
    EXPECT_EQ(read_document(Pdf{{"", square_lines(), ""}}.bytes(), settings_for(uls, "page-ranges=2").for_reader(),
                            report)
                  .facts.pages,
              3);
}

/// The lengths are those of poppler's view of the strokes, with overlaps counted once.
TEST(Samples, HaveTheirKnownLengths) {
    if (!std::filesystem::exists(BURIN_SAMPLES))
        GTEST_SKIP() << "There are no samples.";
    for (const auto& [name, mm] :
         std::vector<std::pair<std::string, double>>{{"corel-line-widths.ps", 675},
                                                     {"cairo-laika.pdf", 2768},
                                                     {"illustrator-piccolo.eps", 14951},
                                                     {"illustrator-telaio-papercut.eps", 5557},
                                                     {"openscad-pivotbox.svg", 2903},
                                                     {"openscad-splitflap-ponoko.svg", 10332},
                                                     {"boxespy-gridfinity.svg", 62622},
                                                     {"boxespy-planetary.svg", 9670},
                                                     {"inkscape-reform-ports.pdf", 954},
                                                     {"quartz-board-blanks.pdf", 533}}) {
        const std::string options = std::string("BedWidth=3000 BedHeight=3000 Engrave=False") +
                                    (contains(name, "pivotbox") ? " CutWidth=0.55" : "");
        EXPECT_NEAR(run_job(saur, read_file(BURIN_SAMPLES "/" + name, 1U << 24U), options).summary.cut_mm, mm,
                    mm * 0.003)
            << name;
    }
}

} // namespace burin::test
