#include "rasterizer/readers/svg/strokes.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

#include <numeric>

namespace burin::svg {
namespace {

void add_dashes(const Element& element, const Paths& paths, Stroke& stroke) {
    std::vector<double> dashes;
    for (const std::string& word : words_in(element.inherited("stroke-dasharray")))
        dashes.push_back(element.length(word).value_or(0));
    if (dashes.empty() || std::ranges::min(dashes) < 0)
        return;
    double scale = 1;
    if (const auto claimed = parse_number(element.own("pathLength")); claimed > 0) {
        scale = 0;
        for (const Path& path : paths)
            scale += length(transformed(path, stroke.pen.inverse())) / *claimed;
    }
    if (!std::isnormal(2 * scale * std::accumulate(dashes.begin(), dashes.end(), 0.0)))
        return;
    std::ranges::transform(dashes, std::back_inserter(stroke.dashes), [&](double dash) { return dash * scale; });
    stroke.dash_phase = scale * element.length(element.inherited("stroke-dashoffset")).value_or(0);
}

} // namespace

std::optional<Stroke> stroke_of(const Element& element, const Paths& paths) {
    // Inkscape writes its hairline as a 1 px stroke with a mark that only Inkscape understands.
    const bool is_hairline = element.inherited("-inkscape-stroke") == "hairline";
    const double width = element.length(element.inherited("stroke-width")).value_or(1);
    if (width == 0 && !is_hairline)
        return std::nullopt;
    const bool scales = !is_hairline && !contains(element.name() == "tspan" ? element.inherited("vector-effect")
                                                                            : element.own("vector-effect"),
                                                  "non-scaling-stroke");
    const double px = mm_per_inch / element.dpi;
    const std::string& cap = element.inherited("stroke-linecap");
    const std::string& join = element.inherited("stroke-linejoin");
    const double limit = parse_number(element.inherited("stroke-miterlimit")).value_or(0);
    Stroke stroke{is_hairline ? 0 : width, scales ? element.space.to_page : Affine::scale(px, px),
                  cap == "round"    ? 1
                  : cap == "square" ? 2
                                    : 0,
                  join == "round"   ? 1
                  : join == "bevel" ? 2
                                    : 0,
                  limit >= 1 ? limit : 4};
    add_dashes(element, paths, stroke);
    // Dashes of no length show only by their caps.
    const bool unseen = stroke.cap == 0 && stroke.dashes.size() == 2 && stroke.dashes[0] == 0;
    return unseen ? std::nullopt : std::optional(stroke);
}

} // namespace burin::svg
