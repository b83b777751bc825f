#include "rasterizer/readers/printouts/headers.h"

#include "common/messages/text.h"

namespace burin {
namespace {

/// How far in from the paper's edge they reach, in mm.
constexpr double header_margin = 32;
constexpr double browser_margin = 20;

/// The words that stand in one row.
struct Line {
    std::string text;
    Box box;
    bool sideways = false;

    /// From the nearer of the two edges that it runs along.
    double depth(const Box& page) const {
        return sideways ? std::min(box.max.x - page.min.x, page.max.x - box.min.x)
                        : std::min(box.max.y - page.min.y, page.max.y - box.min.y);
    }
};

std::vector<Line> lines_near_edges(const Scene& scene, const Viewer& viewer) {
    const Box& page = scene.page.box;
    bool any = false;
    for_each_leaf(scene.items, [&](const Item& item) {
        any = any || (item.is_text() && !page.grown(-header_margin).contains(item.box));
    });
    std::vector<Line> lines;
    for (const Word& word : any ? viewer.words(scene.page.number) : std::vector<Word>()) {
        const Line piece{word.text, Affine::scale(page.width(), page.height())(word.box), word.sideways};
        if (piece.depth(page) > header_margin)
            continue;
        const auto row = std::ranges::find_if(lines, [&](const Line& line) {
            const Box both = Box::around(line.box.min - piece.box.min, line.box.max - piece.box.max);
            constexpr double level = 0.7;
            return line.sideways == piece.sideways &&
                   (line.sideways ? std::max(-both.min.x, both.max.x) : std::max(-both.min.y, both.max.y)) < level;
        });
        if (row == lines.end()) {
            lines.push_back(piece);
        } else {
            row->text += " " + piece.text;
            row->box.add(piece.box);
        }
    }
    return lines;
}

bool has_address(const Line& line) {
    return contains(line.text, "://");
}

/// "1/2", or "1 of 2" in any language.
bool has_page_count(const Line& line, const Page& page, int pages) {
    const std::vector<std::string> words = split(line.text, ' ');
    for (size_t i = 0; i < words.size(); ++i)
        if (words[i] == fmt::format("{}/{}", page.number, pages) ||
            (i + 2 < words.size() && words[i] == std::to_string(page.number) &&
             words[i + 2] == std::to_string(pages)))
            return true;
    return false;
}

std::vector<Line> browser_lines(std::vector<Line> lines, const Page& page, const DocumentFacts& facts) {
    std::erase_if(lines, [&](const Line& line) { return line.depth(page.box) > browser_margin; });
    const auto address = std::ranges::find_if(lines, has_address);
    const auto count =
        std::ranges::find_if(lines, [&](const Line& line) { return has_page_count(line, page, facts.pages); });
    const bool by_browser =
        contains(facts.creator, "Mozilla") || contains(facts.creator, "Chrom") || contains(facts.producer, "Skia");
    if ((address != lines.end() ? 1 : 0) + (count != lines.end() ? 1 : 0) + (by_browser ? 1 : 0) < 2)
        return {};
    // The header and the footer are in one type, and about as far from their edges.
    const Line known = address != lines.end() ? *address : *count;
    const auto type_size = [](const Line& line) { return line.sideways ? line.box.width() : line.box.height(); };
    std::erase_if(lines, [&](const Line& line) {
        constexpr double unevenness = 8;
        return line.sideways != known.sideways || std::abs(type_size(line) - type_size(known)) > 0.5 ||
               std::abs(line.depth(page.box) - known.depth(page.box)) > unevenness;
    });
    return lines;
}

void erase_letters(std::vector<Item>& items, const Box& within) {
    std::erase_if(items, [&](const Item& item) { return item.is_text() && within.contains(item.box); });
    for (Item& item : items) {
        if (auto* group = std::get_if<Group>(&item.content)) {
            erase_letters(group->items, within);
            measure(item);
        }
    }
}

/// Chromium clips the drawing to its own page, which shows where the margin ends.
bool undo_margin(Scene& scene) {
    Box clip;
    for (const Item& item : scene.items)
        if (item.shape() == nullptr || item.colour.rgb != Rgb{255, 255, 255})
            clip.add(item.clip.box);
    const Point inset = clip.min - scene.page.box.min;
    if (!(inset.x > 1 && inset.x < header_margin && std::abs(inset.x - inset.y) < 0.5))
        return false;
    scene.page.box.min = clip.min;
    return true;
}

/// OpenSCAD draws the model solid, and adds a translucent ruler and the file's name.
void drop_ruler(Scene& scene, const Reading& reading) {
    if (reading.settings.read.headers != Headers::Keep && std::erase_if(scene.items, [](const Item& item) {
                                                              return item.opacity < 1 &&
                                                                     (item.is_text() || item.is_stroke());
                                                          }) > 0)
        reading.report.note("headers"_code,
                            "Left out: OpenSCAD's ruler and captions. Set Headers=Keep to have them.");
}

} // namespace

bool drops_licence_stamp(std::string_view words, const Reading& reading) {
    const std::string lower = lower_case(words);
    const auto says = [&](const char* part) { return contains(lower, part); };
    constexpr size_t longest = 120;
    const bool stamp = words.size() < longest && (says("solidworks") || says("autodesk")) &&
                       (says("educational") || says("student") || says("academic"));
    if (!stamp || reading.settings.read.headers == Headers::Keep)
        return false;
    reading.report.note("headers"_code, "Left out: the CAD program's stamp {}. Set Headers=Keep to have it.",
                        in_quotes(words));
    return true;
}

bool handle_headers(Scene& scene, const Viewer& viewer, const DocumentFacts& facts, const Reading& reading) {
    if (facts.creator.starts_with("OpenSCAD"))
        drop_ruler(scene, reading);
    const std::vector<Line> lines = lines_near_edges(scene, viewer);
    for (const Line& line : lines)
        if (drops_licence_stamp(line.text, reading))
            erase_letters(scene.items, line.box.grown(1));
    const std::vector<Line> added = browser_lines(lines, scene.page, facts);
    const Headers wanted = reading.settings.read.headers;
    if (!added.empty() && wanted == Headers::Auto)
        reading.report.doubt("headers"_code, {{"Headers", "Skip"}},
                             "The page has a browser's headers and footers, and its margins move the drawing. Set "
                             "Headers=Skip to leave them out, or print without either.");
    if (!added.empty() && wanted == Headers::Skip) {
        for (const Line& line : added)
            erase_letters(scene.items, line.box.grown(1));
        reading.report.note("headers"_code, "Left out: the browser's headers and footers{}.",
                            undo_margin(scene) ? ", and its margin" : ". Its margin still moves the drawing");
    }
    return !added.empty();
}

} // namespace burin
