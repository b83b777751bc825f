#include "rasterizer/readers/printouts/sheets.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"

namespace burin {
namespace {

/// The operators between a page's setup marks.
std::string_view setup_of(std::string_view program, int page) {
    size_t at = 0;
    for (; page > 0 && at != std::string_view::npos; --page)
        at = program.find("\n%%BeginPageSetup", at + 1);
    if (at == std::string_view::npos)
        return {};
    constexpr size_t longest = 1000;
    const std::string_view rest = program.substr(at, longest);
    return rest.substr(0, rest.find("%%EndPageSetup"));
}

struct Fitting {
    Box page; ///< On the paper, in points with Y up.
    double scale = 1;
    int quarter_turns = 0; ///< Anticlockwise.
};

Fitting fitting_of(std::string_view setup) {
    Fitting fitting;
    Affine to_paper;
    for (const std::string& line : split(setup, '\n')) {
        std::vector<double> operands;
        for (const std::string& word : split(line, ' '))
            if (const auto number = parse_number(word))
                operands.push_back(*number);
        if (line == "90 rotate" || line == "180 rotate" || line == "270 rotate") {
            fitting.quarter_turns = static_cast<int>(operands[0]) / 90;
            for (int turn = 0; turn < fitting.quarter_turns; ++turn)
                to_paper = Affine{0, 1, -1, 0, 0, 0}.then(to_paper);
        } else if (line.ends_with(" translate") && operands.size() == 2) {
            to_paper = Affine::shift({operands[0], operands[1]}).then(to_paper);
        } else if (line.ends_with(" scale") && operands.size() == 2 && operands[0] > 0) {
            fitting.scale = operands[0];
            to_paper = Affine::scale(operands[0], operands[1]).then(to_paper);
        } else if (line.ends_with(" re W") && operands.size() == 4) {
            const Point corner{operands[0], operands[1]};
            fitting.page = to_paper(Box{corner, corner + Point{operands[2], operands[3]}});
        }
    }
    return fitting;
}

} // namespace

void undo_fitting(std::string_view program, Scene& scene, const Reading& reading) {
    // poppler 22 gives its name after "%Produced by", and poppler 25 after "%%Creator:".
    if (!contains(program.substr(0, 200), "poppler pdftops"))
        return;
    const Fitting fitting = fitting_of(setup_of(program, scene.page.number));
    const Box paper = scene.page.box;
    if (fitting.page.empty())
        return;
    constexpr double point = Points{1}.mm();
    const Box page = Affine::scale(point, -point).then(Affine::shift({paper.min.x, paper.max.y}))(fitting.page);
    if (!paper.grown(1).contains(page))
        return;
    const bool turned = fitting.quarter_turns != 0 && !reading.settings.chosen.contains("Rotate");
    if (turned || !page.grown(1).contains(paper)) {
        scene.page.box = page;
        scene.page.quarter_turns = turned ? fitting.quarter_turns : 0;
        reading.report.note(
            "page-centred"_code,
            "The app {} the page on its paper, and that is undone. Position, OffsetX and OffsetY move it.",
            turned ? "turned and centred" : "centred");
    }
    if (std::abs(fitting.scale - 1) > 1e-4 && !reading.settings.chosen.contains("Scale")) {
        const std::string whole = decimal(reading.settings.place.scale / fitting.scale, 3);
        reading.report.doubt("size-in-question"_code, {{"Scale", whole}},
                             "The app scaled the page to {} % to fit its paper. Set Scale={} to undo that, or "
                             "print at its original size.",
                             decimal(100 * fitting.scale, 1), whole);
    }
}

} // namespace burin
