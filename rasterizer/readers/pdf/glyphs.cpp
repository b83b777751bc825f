#include "rasterizer/readers/pdf/glyphs.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/encodings.h"
#include "rasterizer/readers/fonts.h"

#include <GfxFont.h>
#include <GfxState.h>
#include <PDFDoc.h>
#include <SplashOutputDev.h>
#include <splash/SplashFont.h>
#include <splash/SplashPath.h>

namespace burin::pdf {
namespace {

// FreeType rounds outlines to 1/64 of a pixel, so glyphs are loaded large. Poppler skips a font above 20 inches.
constexpr double loaded_size = 1024;
constexpr double loading_dpi = 144;
constexpr int render_as_clip_only = 7;

/// The points of a path are for subclasses to see.
struct PathPoints : SplashPath {
    static const SplashPathPoint* of(const SplashPath& path) { return path.*&PathPoints::pts; }
    static const unsigned char* flags_of(const SplashPath& path) { return path.*&PathPoints::flags; }
    static int count_of(const SplashPath& path) { return path.*&PathPoints::length; }
};

} // namespace

Glyphs::Glyphs(PDFDoc& document, Report& report) : document_(document), report_(report) {}

Glyphs::~Glyphs() = default;

const SplashPath* Glyphs::load(const std::shared_ptr<GfxFont>& font, unsigned code) {
    const auto [entry, is_new] = cache_.try_emplace({font->getID()->num, font->getID()->gen, code});
    if (!is_new)
        return entry->second.get();
    if (!splash_) {
        const PDFRectangle box(0, 0, 1, 1);
        SplashColor paper{};
        state_ = std::make_unique<GfxState>(loading_dpi, loading_dpi, &box, 0, true);
        state_->setRender(render_as_clip_only);
        splash_ = std::make_unique<SplashOutputDev>(splashModeMono8, 1, false, static_cast<SplashColorPtr>(paper));
        splash_->startDoc(&document_);
        splash_->startPage(1, state_.get(), document_.getXRef());
    }
    const std::string name = font->getName().value_or("unnamed");
    if (state_->getFont() != font) {
        if (Ref file{}; !font->getEmbeddedFontID(&file) && !font_available(name))
            warn_of_missing_font(name, report_);
        state_->setFont(font, loaded_size);
        splash_->updateFont(state_.get());
    }
    splash_->drawChar(state_.get(), 0, 0, 0, 0, 0, 0, code, 1, nullptr, 0); // This is what loads the font.
    if (splash_->getCurrentFont() == nullptr)
        throw Error("font-unreadable"_code, "The font {} cannot be loaded. Embed it, or convert the text to paths.",
                    in_quotes(name));
    entry->second = std::unique_ptr<SplashPath>(splash_->getCurrentFont()->getGlyphPath(static_cast<int>(code)));
    return entry->second.get();
}

void Glyphs::check(const GfxFont& font, std::span<const unsigned> characters) {
    // The 8-bit fonts are Latin or symbols, and have their stand-ins.
    if (Ref file{}; font.isCIDFont() && !font.getEmbeddedFontID(&file))
        for (const unsigned character : characters)
            check_glyphs(utf8_of(character));
}

Paths Glyphs::outline(const std::shared_ptr<GfxFont>& font, unsigned code, const Affine& em_to_page,
                      double tolerance) {
    const SplashPath* glyph = load(font, code);
    Paths paths;
    if (glyph == nullptr)
        return paths;
    const SplashPathPoint* points = PathPoints::of(*glyph);
    const unsigned char* flags = PathPoints::flags_of(*glyph);
    const int count = PathPoints::count_of(*glyph);
    const auto at = [&](int i) { return em_to_page(Point{points[i].x, points[i].y} * (1 / loaded_size)); };
    for (int i = 0; i < count; ++i) {
        if ((flags[i] & splashPathFirst) != 0) {
            paths.push_back({at(i)});
        } else if ((flags[i] & splashPathCurve) != 0 && i + 2 < count) {
            append_curve(paths.back(), at(i), at(i + 1), at(i + 2), tolerance);
            i += 2;
        } else {
            paths.back().push_back(at(i));
        }
    }
    return paths;
}

} // namespace burin::pdf
