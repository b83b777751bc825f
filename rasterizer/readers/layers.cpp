#include "rasterizer/readers/layers.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin {
namespace {

bool names(const std::vector<std::string>& list, std::string_view name) {
    return std::ranges::any_of(list, [&](const std::string& each) { return same_ignoring_case(each, name); });
}

bool same_item(const Item& a, const Item& b) {
    if (a.colour.rgb != b.colour.rgb || a.content.index() != b.content.index())
        return false;
    const auto* shape = std::get_if<Shape>(&a.content);
    return shape == nullptr ? a.box == b.box
                            : (shape->paths == std::get<Shape>(b.content).paths &&
                               shape->stroke.has_value() == std::get<Shape>(b.content).stroke.has_value());
}

void mark_missing(Scene& whole, const Scene& without, Pen pen) {
    std::vector<const Item*> rest;
    for_each_leaf(without.items, [&](const Item& item) { rest.push_back(&item); });
    size_t next = 0;
    for_each_leaf(whole.items, [&](Item& item) {
        if (next < rest.size() && same_item(item, *rest[next]))
            ++next;
        else
            item.layer_pen = pen;
    });
    if (next != rest.size())
        throw Error("layer-unclear"_code,
                    "The layer given to the {} pen cannot be told apart, because hiding it reveals other content. "
                    "Select by colour instead.",
                    pen_names[pen]);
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

void assign_layers(Scene& scene, const std::vector<std::string>& layers, const Reading& reading,
                   const std::function<Scene(const std::string& layer, const Reading&)>& read_without) {
    check_layer_names(layers, reading);
    for (const Pen pen : all_pens) {
        for (const std::string& name : reading.settings.pens[pen].layers) {
            Budget again;
            if (names(layers, name))
                mark_missing(scene, read_without(name, {reading.settings, again, reading.report}), pen);
        }
    }
}

} // namespace burin
