#include "rasterizer/readers/fonts.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/encodings.h"
#include "common/system/handle.h"

#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <array>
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

using CharacterSet = Handle<FcCharSet, FcCharSetDestroy>;

CharacterSet all_characters() {
    CharacterSet all(FcCharSetCreate());
    const Handle<FcPattern, FcPatternDestroy> anything(FcPatternCreate());
    const Handle<FcObjectSet, FcObjectSetDestroy> wanted(FcObjectSetBuild(FC_CHARSET, nullptr));
    const Handle<FcFontSet, FcFontSetDestroy> fonts(FcFontList(nullptr, anything.get(), wanted.get()));
    for (int i = 0; fonts && i < fonts->nfont; ++i)
        if (FcCharSet* own = nullptr; FcPatternGetCharSet(fonts->fonts[i], FC_CHARSET, 0, &own) == FcResultMatch)
            FcCharSetMerge(all.get(), own, nullptr);
    return all;
}

/// Spaces, and the marks that only steer the layout.
bool is_blank(char32_t c) {
    constexpr auto ranges = std::to_array<std::pair<char32_t, char32_t>>({{0, 0x20},
                                                                          {0xA0, 0xA0},
                                                                          {0xAD, 0xAD},
                                                                          {0x2000, 0x200F},
                                                                          {0x2028, 0x202F},
                                                                          {0x205F, 0x206F},
                                                                          {0x3000, 0x3000},
                                                                          {0xFE00, 0xFE0F},
                                                                          {0xFEFF, 0xFEFF},
                                                                          {0xE0000, 0xE0FFF}});
    return std::ranges::any_of(ranges, [&](auto range) { return c >= range.first && c <= range.second; });
}

} // namespace

void check_glyphs(std::string_view text) {
    static const CharacterSet known = all_characters();
    std::set<char32_t> seen;
    std::vector<std::string> missing;
    for (const char32_t c : characters_of(text))
        if (!is_blank(c) && FcCharSetHasChar(known.get(), c) == FcFalse && seen.insert(c).second)
            missing.push_back(fmt::format("{} (U+{:04X})", printable(utf8_of(c)), static_cast<unsigned>(c)));
    if (!missing.empty())
        throw Error("no-glyph"_code,
                    "No font on this computer has {}. Install one that does, or convert the text to paths.",
                    listed(missing, 8));
}

std::string family_with(char32_t character, const std::string& wanted) {
    const Handle<FcPattern, FcPatternDestroy> pattern(FcPatternCreate());
    const CharacterSet needed(FcCharSetCreate());
    FcCharSetAddChar(needed.get(), character);
    FcPatternAddString(pattern.get(), FC_FAMILY, reinterpret_cast<const FcChar8*>(wanted.c_str()));
    FcPatternAddCharSet(pattern.get(), FC_CHARSET, needed.get());
    FcConfigSubstitute(nullptr, pattern.get(), FcMatchPattern);
    FcDefaultSubstitute(pattern.get());
    FcResult result{};
    const Handle<FcPattern, FcPatternDestroy> match(FcFontMatch(nullptr, pattern.get(), &result));
    FcChar8* family = nullptr;
    return match && FcPatternGetString(match.get(), FC_FAMILY, 0, &family) == FcResultMatch
               ? reinterpret_cast<const char*>(family)
               : wanted;
}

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
