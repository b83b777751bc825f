#include "common/system/files.h"
#include "filters/plan/sheets/items.h"
#include "rasterizer/document.h"
#include "tests/support/jobs.h"

#include <chrono>

// The length of sheet that arranging takes, beside that for the parts' boxes: burin-arranging [SEED [FILE...]]
namespace burin::test {
namespace {

constexpr double sheet_height = 600;
/// A run-up for engraving would narrow the sheet for the parts and not for their boxes.
constexpr const char* on_sheets = "Arrange=True SheetWidth=600 SheetHeight=600 Overscan=0";

struct Use {
    double length = 0;
    double seconds = 0;
};

Use arrange(const std::string& document) {
    const auto start = std::chrono::steady_clock::now();
    const Settings settings = settings_for("g3v8-900x600", on_sheets);
    Report report;
    const Summary summary = convert(document, settings, report).summary;
    return {sheet_height * static_cast<double>(summary.files.size() - 1) + summary.files.back().marked.max.y,
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
}

std::string spread_out(const std::vector<Paths>& parts) {
    Paths lines;
    Point size{10, 10};
    double left = 5;
    double top = 5;
    for (const Paths& part : parts) {
        const Box box = bounds(part);
        if (left > 2000)
            std::tie(left, top) = std::pair(5, size.y);
        for (const Path& ring : part)
            lines.push_back(transformed(ring, Affine::shift(Point{left, top} - box.min)));
        left += box.width() + 5;
        size = {std::max(size.x, left), std::max(size.y, top + box.height() + 5)};
    }
    return pdf(hairlines(lines), size);
}

void compare_with_boxes(const std::string& name, const std::string& document) {
    const Settings settings = settings_for("g3v8-900x600", on_sheets);
    Report report;
    std::vector<Paths> boxes;
    for (const Artwork& page : read_document(document, settings.for_reader(), report).pages)
        for (const PackingItem& part : parts_of(page, settings.for_planner(), report))
            boxes.push_back({outline(bounds(part.area))});
    const Use shapes = arrange(document);
    const Use boxed = arrange(spread_out(boxes));
    fmt::print("| {} | {} | {:.0f} mm | {:.0f} mm | {:.2f} | {:.2f} s |\n", name, boxes.size(), shapes.length,
               boxed.length, shapes.length / boxed.length, shapes.seconds);
}

} // namespace
} // namespace burin::test

int main(int argc, char** argv) try {
    using namespace burin::test;
    const auto seed = static_cast<unsigned>(argc > 1 ? burin::parse_integer(argv[1]).value_or(1) : 1);
    fmt::print("| Drawing | Parts | Length of sheet | For their boxes | Ratio | Whole job |\n"
               "|---|---|---|---|---|---|\n");
    constexpr std::array names{"Ls", "triangles", "rings", "gears"};
    for (size_t kind = 0; kind < names.size(); ++kind)
        compare_with_boxes(names.at(kind), spread_out(interlocking_parts(all_interlocking.at(kind), 200, seed)));
    for (int i = 2; i < argc; ++i) {
        try {
            compare_with_boxes(std::filesystem::path(argv[i]).filename(), burin::read_file(argv[i], 1U << 28U));
        } catch (const burin::Error& error) {
            fmt::print(stderr, "{}: {}\n", argv[i], error.what());
        }
    }
    return 0;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
