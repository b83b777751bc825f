#include "rasterizer/readers/pdf/layers.h"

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

} // namespace

void assign_layers(PDFDoc& document, Scene& scene, const Reading& reading,
                   const std::function<Scene(const Reading&)>& read_again) {
    const auto layers = layers_by_name(document);
    std::vector<std::string> names;
    names.reserve(layers.size());
    for (const auto& [name, groups] : layers)
        names.push_back(name);
    burin::assign_layers(scene, names, reading, [&](const std::string& hidden, const Reading& again) {
        std::vector<OptionalContentGroup*> shown;
        for (const auto& [name, groups] : layers)
            if (same_ignoring_case(name, hidden))
                std::ranges::copy_if(groups, std::back_inserter(shown),
                                     [](auto* group) { return group->getState() == OptionalContentGroup::On; });
        for (OptionalContentGroup* group : shown)
            group->setState(OptionalContentGroup::Off);
        Scene without = read_again(again);
        for (OptionalContentGroup* group : shown)
            group->setState(OptionalContentGroup::On);
        return without;
    });
}

} // namespace burin::pdf
