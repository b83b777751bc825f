#include "rasterizer/readers/pdf/layers.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/handle.h"
#include "rasterizer/readers/layers.h"

#include <OptionalContent.h>
#include <PDFDoc.h>
#include <UTF.h>
#include <UnicodeMapFuncs.h>

#include <map>
#include <span>

namespace burin::pdf {
namespace {

std::string in_utf8(const std::string& pdf_text) {
#ifdef POPPLER_HAS_UTF8_TEXT
    // Some releases end it with a zero.
    return split(TextStringToUtf8(pdf_text), '\0')[0];
#else
    Unicode* characters = nullptr;
    const int count = TextStringToUCS4(pdf_text, &characters);
    const Handle<Unicode, gfree> owner(characters);
    std::string text;
    std::array<char, 8> bytes{};
    for (const Unicode character : std::span(characters, static_cast<size_t>(count)))
        text.append(bytes.data(), static_cast<size_t>(mapUTF8(character, bytes.data(), bytes.size())));
    return text;
#endif
}

std::map<std::string, std::vector<OptionalContentGroup*>> layers_by_name(PDFDoc& document) {
    std::map<std::string, std::vector<OptionalContentGroup*>> layers;
    if (const OCGs* groups = document.getOptContentConfig())
        for (const auto& [id, group] : groups->getOCGs())
            if (group->getName() != nullptr)
                layers[in_utf8(group->getName()->toStr())].push_back(group.get());
    return layers;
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

void assign_layers(PDFDoc& document, Scene& scene, const Reading& reading,
                   const std::function<Scene(const Reading&)>& read_again) {
    const auto layers = layers_by_name(document);
    std::vector<std::string> names;
    names.reserve(layers.size());
    for (const auto& [name, groups] : layers)
        names.push_back(name);
    check_layer_names(names, reading);
    for (const Pen pen : all_pens) {
        for (const std::string& hidden : reading.settings.pens[pen].layers) {
            std::vector<OptionalContentGroup*> shown;
            for (const auto& [name, groups] : layers)
                if (same_ignoring_case(name, hidden))
                    std::ranges::copy_if(groups, std::back_inserter(shown),
                                         [](auto* group) { return group->getState() == OptionalContentGroup::On; });
            for (OptionalContentGroup* group : shown)
                group->setState(OptionalContentGroup::Off);
            if (Budget again; !shown.empty())
                mark_missing(scene, read_again({reading.settings, again, reading.report}), pen);
            for (OptionalContentGroup* group : shown)
                group->setState(OptionalContentGroup::On);
        }
    }
}

} // namespace burin::pdf
