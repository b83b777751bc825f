#pragma once

#include "rasterizer/readers/pdf/glyphs.h"
#include "rasterizer/readers/pdf/images.h"
#include "rasterizer/readers/pdf/recorder.h"
#include "rasterizer/readers/pdf/state.h"
#include "rasterizer/readers/readers.h"

#include <Object.h>
#include <OutputDev.h>

#include <exception>
#include <set>

namespace burin::pdf {

/// Puts what poppler draws on one page into a scene's terms, for a Recorder.
class Device : public OutputDev {
public:
    Device(PDFDoc& document, Glyphs& glyphs, const Reading& reading, const Inset& inset);

    /// Poppler is built without exceptions, so a failure is kept until it has returned. It asks this as it goes.
    bool must_stop();
    /// The page, or the failure.
    Scene finish();

    bool upsideDown() override { return true; }
    bool useDrawChar() override { return true; }
    bool interpretType3Chars() override { return true; }
    bool useTilingPatternFill() override { return true; }
    // After a failure, these stop poppler from descending any further.
    bool useDrawForm() override { return must_stop(); }
    bool needNonText() override { return !failure_; }
    bool beginType3Char(GfxState* state, double, double, double, double, CharCode code, const Unicode*,
                        int) override;

    void startPage(int number, GfxState* state, XRef*) override;
    void saveState(GfxState*) override;
    void restoreState(GfxState*) override;
#ifdef POPPLER_PASSES_FORM_OBJECT
    void beginForm(Object*, Ref id) override { begin_form(id); }
    void endForm(Object*, Ref) override { --form_depth_; }
#else
    void beginForm(Ref id) override { begin_form(id); }
    void endForm(Ref) override { --form_depth_; }
#endif

    void stroke(GfxState* state) override;
    void fill(GfxState* state) override;
    void eoFill(GfxState* state) override;
    void clip(GfxState* state) override;
    void eoClip(GfxState* state) override;
    void clipToStrokePath(GfxState* state) override;
    bool tilingPatternFill(GfxState*, Gfx*, Catalog*, GfxTilingPattern*, const double*, int x0, int y0, int x1,
                           int y1, double, double) override;

    bool useShadedFills(int type) override { return type == 2 || type == 3; }
    bool axialShadedFill(GfxState* state, GfxAxialShading* shading, double, double) override;
    bool radialShadedFill(GfxState* state, GfxRadialShading* shading, double, double) override;
    // Poppler slices any other gradient into plain fills. It turns antialiasing off for just as long as one lasts.
    bool getVectorAntialias() override { return true; }
    void setVectorAntialias(bool on) override;

    void endString(GfxState* state) override;
    void drawChar(GfxState* state, double x, double y, double, double, double origin_x, double origin_y,
                  CharCode code, int, const Unicode* meaning, int length) override;
    void endTextObject(GfxState*) override;

    void drawImageMask(GfxState* state, Object*, Stream* data, int width, int height, bool invert, bool,
                       bool) override;
    void setSoftMaskFromImageMask(GfxState* state, Object*, Stream* data, int width, int height, bool invert, bool,
                                  double*) override;
    void drawImage(GfxState* state, Object*, Stream* data, int width, int height, GfxImageColorMap* colours, bool,
                   const int* key_ranges, bool) override;
    void drawMaskedImage(GfxState* state, Object*, Stream* data, int width, int height, GfxImageColorMap* colours,
                         bool, Stream* mask, int mask_width, int mask_height, bool invert, bool) override;
    void drawSoftMaskedImage(GfxState* state, Object*, Stream* data, int width, int height,
                             GfxImageColorMap* colours, bool, Stream* mask, int mask_width, int mask_height,
                             GfxImageColorMap* mask_colours, bool) override;

    void beginTransparencyGroup(GfxState*, const double*, GfxColorSpace* blending, bool, bool, bool) override;
    void endTransparencyGroup(GfxState*) override;
    void paintTransparencyGroup(GfxState* state, const double*) override;
    void setSoftMask(GfxState*, const double*, bool by_alpha, Function* transfer, GfxColor* backdrop) override;
    void clearSoftMask(GfxState*) override { recorder_.set_mask(nullptr); }

private:
    template <typename Work>
    void guarded(Work work);
    Shape shape_of(GfxState* state, FillRule rule, bool stroked);

    Item item_for(GfxState* state, bool stroked);
    void begin_form(Ref id);

    void add_shape(GfxState* state, Shape shape);
    void add_picture(GfxState* state, Picture picture);
    void add_ramp(GfxState* state, const Ramp& ramp);

    PDFDoc& document_;
    Glyphs& glyphs_;
    const Reading& reading_;
    Point corner_;
    double tolerance_;
    std::chrono::steady_clock::time_point deadline_;
    std::exception_ptr failure_;

    Scene scene_;
    Recorder recorder_;
    std::vector<GfxColorSpace*> blending_; ///< Of the open transparency groups.
    GfxColorSpace* closed_blending_ = nullptr;
    std::optional<Shape> text_clip_;
    size_t form_depth_ = 0;
    std::set<int> checked_forms_;
};

} // namespace burin::pdf
