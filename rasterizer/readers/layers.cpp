#include "rasterizer/readers/layers.h"

#include "common/messages/text.h"

namespace burin {
namespace {

bool names(const std::vector<std::string>& list, std::string_view name) {
    return std::ranges::any_of(list, [&](const std::string& each) { return same_ignoring_case(each, name); });
}

} // namespace

std::optional<Pen> layer_pen(std::string_view layer, const ReaderSettings& settings) {
    std::optional<Pen> found;
    for (const Pen pen : all_pens)
        if (names(settings.pens[pen].layers, layer))
            found = pen;
    return found;
}

void check_layer_names(const std::vector<std::string>& layers, const Reading& reading) {
    std::vector<std::string> quoted;
    std::ranges::transform(layers, std::back_inserter(quoted), in_quotes);
    for (const Pen pen : all_pens) {
        for (const std::string& name : reading.settings.pens[pen].layers) {
            // A queue's default is there for the files that have such a layer.
            const bool asked = reading.settings.chosen.contains(pen_option(pen, "Layer")) && !layers.empty();
            if (!names(layers, name))
                reading.report.add(
                    {"no-such-layer"_code, asked ? Level::Doubt : Level::Warning,
                     fmt::format("The file has no layer named {}, so {}Layer selects nothing.{}", in_quotes(name),
                                 pen_names[pen], layers.empty() ? "" : " It has " + listed(quoted) + ".")});
        }
    }
}

} // namespace burin
