#include "rasterizer/readers/printouts/dialogs.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"
#include "rasterizer/readers/printouts/headers.h"
#include "rasterizer/readers/round_numbers.h"

namespace burin {
namespace {

/// How many of the strokes, letters and pictures were drawn in axes that point right, down, left and up.
struct Bearings {
    std::array<size_t, 4> quarters{};
    size_t all = 0;
};

/// Cairo writes a fill in the page's own axes, so that says nothing.
Bearings bearings_of(const Scene& scene) {
    Bearings bearings;
    for_each_leaf(scene.items, [&](const Item& item) {
        const Shape* shape = item.shape();
        const Point way = shape == nullptr ? item.picture()->to_page.direction({1, 0})
                          : shape->text    ? shape->baseline
                          : shape->stroke  ? shape->stroke->pen.direction({1, 0})
                                           : Point();
        if (way == Point())
            return;
        ++bearings.all;
        for (size_t quarter = 0; quarter < 4; ++quarter)
            bearings.quarters.at(quarter) +=
                dot(unit(way), heading(90.0 * static_cast<double>(quarter))) > 0.9999 ? 1 : 0;
    });
    return bearings;
}

/// GTK spools a landscape page as a portrait one with its content turned, and sends no orientation. It draws with
/// cairo and names no creator, which a program that exports a file does. Returns the turn that it gave, if any.
int undo_turn(Scene& scene, const DocumentFacts& facts, const Reading& reading) {
    const Box& page = scene.page.box;
    if (!facts.producer.starts_with("cairo") || !(facts.creator.empty() || contains(facts.creator, "Firefox")) ||
        page.width() >= page.height())
        return 0;
    const Bearings bearings = bearings_of(scene);
    const int turn = bearings.quarters[1] > bearings.quarters[3] ? 1 : 3;
    const size_t turned = bearings.quarters.at(turn);
    if (turned <= bearings.quarters[0])
        return 0;
    const std::string_view way = turn == 1 ? "clockwise" : "anticlockwise";
    // Whoever has set Rotate may have done so to cure this very thing.
    if (reading.settings.chosen.contains("Rotate")) {
        reading.report.note(
            "page-turned"_code,
            "The print dialog seems to have turned the page {}. Rotate applies to it as it arrived.", way);
    } else if (turned == bearings.all) {
        scene.page.quarter_turns = 4 - turn;
        reading.report.note("page-turned"_code,
                            "The print dialog turned this landscape page {}, and it is turned back. Set Rotate=0 "
                            "to keep it as it arrived.",
                            way);
    } else {
        const std::string degrees = std::to_string((reading.settings.place.quarter_turns + 4 - turn) % 4 * 90);
        reading.report.doubt("page-turned"_code, {{"Rotate", degrees}},
                             "Most of the page is turned {}, as a print dialog turns a landscape page. Set "
                             "Rotate={} to turn it back.",
                             way, degrees);
    }
    return turn;
}

/// Nothing in the file says that it was shrunk, or by how much. But then no measure is round any more.
void doubt_size(const Scene& scene, std::string_view app, std::string_view cure, const Reading& reading) {
    const auto width = commonest_width(scene);
    if (!width || is_round_width(*width) || reading.settings.chosen.contains("Scale"))
        return;
    Box largest;
    for_each_leaf(scene.items, [&](const Item& item) {
        if (const Box box = item.is_stroke() ? bounds(item.shape()->paths) : Box(); box.area() > largest.area())
            largest = box;
    });
    if (largest.empty() || roundness_of_sheet(largest.max - largest.min) > 0)
        return;
    reading.report.doubt("size-in-question"_code,
                         "{} shrinks a page that is wider than its paper, and these measures look shrunk: the "
                         "largest shape is {}. If that is wrong, print again {}.",
                         app, spoken_size(largest.width(), largest.height()), cure);
}

/// Whether all is clipped to a page that spans the paper one way, and falls short of it the other way.
bool is_fitted(const Scene& scene) {
    const Box& paper = scene.page.box;
    Box page;
    for (const Item& item : scene.items)
        page.add(item.clip.box.common(paper));
    return !page.empty() && (paper.width() - page.width() < 0.5) != (paper.height() - page.height() < 0.5);
}

} // namespace

void undo_printing(Scene& scene, const Viewer& viewer, const DocumentFacts& facts, const Reading& reading) {
    constexpr int as_evince_turns = 3;
    const int turn = undo_turn(scene, facts, reading);
    const bool web_page = handle_headers(scene, viewer, facts, reading);
    if (contains(facts.creator, "Firefox") && (web_page || is_fitted(scene)))
        doubt_size(scene, "Firefox", "with its scale at 100, not Fit to page width", reading);
    else if (web_page)
        doubt_size(scene, "The browser", "on a paper as large as the page, with no margins", reading);
    else if (turn == as_evince_turns && facts.creator.empty())
        doubt_size(scene, "Evince", "with Page Scaling set to None", reading);
}

} // namespace burin
