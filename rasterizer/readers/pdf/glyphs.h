#pragma once

#include "common/geometry/primitives.h"
#include "common/messages/report.h"

#include <map>
#include <memory>
#include <span>

class GfxFont;
class GfxState;
class PDFDoc;
class SplashOutputDev;
class SplashPath;

namespace burin::pdf {

/// Glyph outlines. Poppler loads fonts only inside its own output devices, so a tiny one is kept for the purpose.
class Glyphs {
public:
    Glyphs(PDFDoc& document, Report& report);
    Glyphs(const Glyphs&) = delete;
    Glyphs& operator=(const Glyphs&) = delete;
    ~Glyphs();

    /// Refuses characters that neither the file nor this computer has a glyph for.
    static void check(const GfxFont& font, std::span<const unsigned> characters);
    /// `em_to_page` places the glyph's em square, which has Y up.
    Paths outline(const std::shared_ptr<GfxFont>& font, unsigned code, const Affine& em_to_page, double tolerance);

private:
    const SplashPath* load(const std::shared_ptr<GfxFont>& font, unsigned code);

    PDFDoc& document_;
    Report& report_;
    std::unique_ptr<GfxState> state_;
    std::unique_ptr<SplashOutputDev> splash_;
    std::map<std::tuple<int, int, unsigned>, std::unique_ptr<SplashPath>> cache_;
};

} // namespace burin::pdf
