#include "rasterizer/formats/fonts.h"

#include "common/handle.h"
#include "common/text.h"

#include <fontconfig/fontconfig.h>

#include <set>

namespace burin {
namespace {

std::string key_of(std::string_view name) {
    std::string key = lower_case(name);
    std::erase_if(key, [](char c) { return c == ' ' || c == '-' || c == ',' || c == '_'; });
    return key;
}

std::set<std::string> available_fonts() {
    std::set<std::string> keys{"serif",   "sans",     "sansserif", "monospace",    "mono",      "cursive",
                               "fantasy", "systemui", "symbol",    "zapfdingbats", "timesroman"};
    for (const std::string family : {"helvetica", "times", "courier"})
        for (const char* style : {"", "bold", "italic", "oblique", "bolditalic", "boldoblique"})
            keys.insert(family + style);

    const Handle<FcPattern, FcPatternDestroy> anything(FcPatternCreate());
    const Handle<FcObjectSet, FcObjectSetDestroy> wanted(
        FcObjectSetBuild(FC_FAMILY, FC_FULLNAME, FC_POSTSCRIPT_NAME, nullptr));
    const Handle<FcFontSet, FcFontSetDestroy> fonts(FcFontList(nullptr, anything.get(), wanted.get()));
    for (int i = 0; fonts && i < fonts->nfont; ++i) {
        for (const char* field : {FC_FAMILY, FC_FULLNAME, FC_POSTSCRIPT_NAME}) {
            FcChar8* name = nullptr;
            for (int k = 0; FcPatternGetString(fonts->fonts[i], field, k, &name) == FcResultMatch; ++k)
                keys.insert(key_of(reinterpret_cast<const char*>(name)));
        }
    }
    return keys;
}

} // namespace

bool font_available(std::string_view name) {
    static const std::set<std::string> keys = available_fonts();
    return keys.contains(key_of(name));
}

void warn_of_missing_font(std::string_view name, Report& report) {
    report.warn("font-missing"_code,
                "The font {} is missing, so another takes its place. Embed it, or convert the text to paths.",
                in_quotes(name));
}

} // namespace burin
