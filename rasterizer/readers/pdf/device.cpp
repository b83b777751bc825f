#include "rasterizer/readers/pdf/device.h"

#include "common/messages/error.h"

#include "rasterizer/readers/pdf/complaints.h"

#include <Function.h>
#include <GfxFont.h>

#include <PDFDoc.h>

#include <numeric>

namespace burin::pdf {

namespace {

/// The text rendering modes from this one on.
constexpr int also_clips = 4;

} // namespace

Device::Device(PDFDoc& document, Glyphs& glyphs, const Reading& reading, const Inset& inset)
    : document_(document), glyphs_(glyphs), reading_(reading), corner_(inset.corner),
      tolerance_(reading.curve_tolerance()), deadline_(std::chrono::steady_clock::now() + limits::reading_time),
      recorder_(reading.budget, inset.clip) {}

template <typename Work>
void Device::guarded(Work work) {
    if (failure_)
        return;
    try {
        work();
    } catch (...) {
        failure_ = std::current_exception();
    }
}

bool Device::must_stop() {
    guarded([&] {
        if (std::chrono::steady_clock::now() > deadline_)
            throw Error("over-limit"_code,
                        "Reading the page took more than the limit of {} seconds. Simplify the drawing.",
                        limits::reading_time.count());
    });
    return failure_ != nullptr;
}

Scene Device::finish() {
    if (failure_)
        std::rethrow_exception(failure_);
    scene_.items = recorder_.finish();
    return std::move(scene_);
}

void Device::startPage(int number, GfxState* state, XRef*) {
    state->shiftCTMAndClip(corner_.x / mm_per_unit, corner_.y / mm_per_unit);
    scene_.page = {number, {corner_, corner_ + Point{state->getPageWidth(), state->getPageHeight()} * mm_per_unit}};
}

void Device::saveState(GfxState*) {
    guarded([&] { recorder_.save(); });
}

void Device::restoreState(GfxState*) {
    recorder_.restore();
}

void Device::begin_form(Ref id) {
    ++form_depth_;
    guarded([&] {
        Budget::check_nesting(form_depth_);
        reading_.budget.add_objects(1);
        if (id.num >= 0 && checked_forms_.insert(id.num).second)
            check_content(document_.getXRef()->fetch(id));
    });
}

bool Device::beginType3Char(GfxState* state, double, double, double, double, CharCode code, const Unicode*, int) {
    guarded([&] { reading_.budget.add_objects(1); });
    // A character that the font does not define, such as a space, draws nothing. Poppler would call that an error.
    auto* font = static_cast<Gfx8BitFont*>(state->getFont().get());
    const char* name = font->getCharName(static_cast<int>(code));
    return failure_ != nullptr || name == nullptr ||
           (font->getCharProcs() != nullptr && !font->getCharProcs()->hasKey(name));
}

bool Device::tilingPatternFill(GfxState*, Gfx*, Catalog*, GfxTilingPattern*, const double*, int x0, int y0, int x1,
                               int y1, double, double) {
    guarded([&] { reading_.budget.add_objects(std::abs((1.0 * x1 - x0) * (1.0 * y1 - y0))); });
    return failure_ != nullptr; // False has poppler draw the tiles one by one.
}

Shape Device::shape_of(GfxState* state, FillRule rule, bool stroked) {
    return {paths_of(state, tolerance_, reading_.budget), rule,
            stroked ? std::optional(stroke_of(state)) : std::nullopt};
}

Item Device::item_for(GfxState* state, bool stroked) {
    Item item;
    GfxColorSpace* space = stroked ? state->getStrokeColorSpace() : state->getFillColorSpace();
    item.colour = colour_of(space, stroked ? state->getStrokeColor() : state->getFillColor());
    item.opacity = std::clamp(stroked ? state->getStrokeOpacity() : state->getFillOpacity(), 0.0, 1.0);
    const GfxBlendMode blend = state->getBlendMode();
    item.multiplies = blend == gfxBlendMultiply || blend == gfxBlendDarken;
    if (blend != gfxBlendNormal && !item.multiplies)
        warn_of_blend_mode(reading_.report);
    return item;
}

void Device::add_shape(GfxState* state, Shape shape) {
    const bool stroked = shape.stroke.has_value();
    if (shape.paths.empty() ||
        (stroked ? state->getStrokeColorSpace() : state->getFillColorSpace())->isNonMarking())
        return;
    Item item = item_for(state, stroked);
    item.content = std::move(shape);
    recorder_.add(std::move(item));
}

void Device::add_picture(GfxState* state, Picture picture) {
    picture.to_page = image_to_page(state);
    Item item = item_for(state, false);
    if (picture.darkness)
        item.colour = {};
    item.content = std::move(picture);
    recorder_.add(std::move(item));
}

void Device::stroke(GfxState* state) {
    guarded([&] { add_shape(state, shape_of(state, FillRule::NonZero, true)); });
}

void Device::fill(GfxState* state) {
    guarded([&] { add_shape(state, shape_of(state, FillRule::NonZero, false)); });
}

void Device::eoFill(GfxState* state) {
    guarded([&] { add_shape(state, shape_of(state, FillRule::EvenOdd, false)); });
}

void Device::clip(GfxState* state) {
    guarded([&] { recorder_.narrow(shape_of(state, FillRule::NonZero, false)); });
}

void Device::eoClip(GfxState* state) {
    guarded([&] { recorder_.narrow(shape_of(state, FillRule::EvenOdd, false)); });
}

void Device::clipToStrokePath(GfxState* state) {
    guarded([&] {
        const Shape line = shape_of(state, FillRule::NonZero, true);
        // A wide one would be engraved anyway.
        const bool thin = width_on_page(*line.stroke, {}) < 1;
        reading_.report.add(
            {"patterned-line"_code, thin ? Level::Doubt : Level::Warning,
             "A line drawn with a gradient or pattern is not cut. Give it a plain colour to cut it."});
        recorder_.narrow(line);
    });
}

void Device::add_ramp(GfxState* state, const Ramp& ramp) {
    const Box area = recorder_.clip().box.common(scene_.page.box);
    if (!area.empty())
        add_shape(state, {.paths = {outline(area)}, .ramp = std::make_shared<Ramp>(ramp)});
}

bool Device::axialShadedFill(GfxState* state, GfxAxialShading* shading, double, double) {
    guarded([&] {
        Ramp ramp;
        shading->getCoords(&ramp.from.x, &ramp.from.y, &ramp.to.x, &ramp.to.y);
        add_ramp(state, completed(ramp, state, *shading));
    });
    return true;
}

bool Device::radialShadedFill(GfxState* state, GfxRadialShading* shading, double, double) {
    guarded([&] {
        Ramp ramp;
        auto& radii = ramp.radii.emplace();
        shading->getCoords(&ramp.from.x, &ramp.from.y, &radii.first, &ramp.to.x, &ramp.to.y, &radii.second);
        add_ramp(state, completed(ramp, state, *shading));
    });
    return true;
}

void Device::setVectorAntialias(bool on) {
    guarded([&] {
        if (!on) {
            recorder_.open_group();
            return;
        }
        recorder_.close_group();
        recorder_.paint_slices();
    });
}

void Device::endString(GfxState* state) {
    // Even a string without letters clips. Poppler relies on that when it fills text with a pattern.
    if (state->getRender() >= also_clips && !text_clip_)
        text_clip_.emplace();
}

void Device::drawChar(GfxState* state, double x, double y, double, double, double origin_x, double origin_y,
                      CharCode code, int, const Unicode* meaning, int length) {
    constexpr int fills = 0;
    constexpr int strokes = 1;
    constexpr int fills_and_strokes = 2;
    constexpr int invisible = 3;

    if (state->getRender() == invisible || !state->getFont())
        return;
    guarded([&] {
        Glyphs::check(*state->getFont(), {meaning, static_cast<size_t>(length)});
        Affine text = affine_of(state->getTextMat());
        text.x0 = x - origin_x;
        text.y0 = y - origin_y;
        const Affine em_to_page =
            Affine::scale(state->getFontSize() * state->getHorizScaling(), state->getFontSize())
                .then(text)
                .then(user_to_page(state));
        Shape glyph{glyphs_.outline(state->getFont(), code, em_to_page, tolerance_), FillRule::NonZero, {}, true};
        glyph.baseline = em_to_page.direction({1, 0});
        check_reach(glyph.paths);
        for (const Path& ring : glyph.paths)
            reading_.budget.add_points(static_cast<double>(ring.size()));
        const int paint = state->getRender() % also_clips;
        if (state->getRender() >= also_clips)
            std::ranges::copy(glyph.paths,
                              std::back_inserter((text_clip_ ? *text_clip_ : text_clip_.emplace()).paths));
        if (paint == fills || paint == fills_and_strokes)
            add_shape(state, glyph);
        if (paint == strokes || paint == fills_and_strokes) {
            glyph.stroke = stroke_of(state);
            add_shape(state, std::move(glyph));
        }
    });
}

void Device::endTextObject(GfxState*) {
    guarded([&] {
        if (text_clip_)
            recorder_.narrow(*std::exchange(text_clip_, std::nullopt));
    });
}

void Device::drawImageMask(GfxState* state, Object*, Stream* data, int width, int height, bool invert, bool, bool) {
    guarded(
        [&] { add_picture(state, {nullptr, read_stencil({data, width, height}, invert, reading_.budget), {}}); });
}

void Device::setSoftMaskFromImageMask(GfxState* state, Object*, Stream* data, int width, int height, bool invert,
                                      bool, double*) {
    guarded([&] {
        Item stencil{
            Picture{nullptr, read_stencil({data, width, height}, invert, reading_.budget), image_to_page(state)}};
        measure(stencil);
        Mask mask{{stencil}, true};
        std::iota(mask.transfer.begin(), mask.transfer.end(), 0);
        recorder_.set_mask(std::make_shared<const Mask>(std::move(mask)));
    });
}

void Device::drawImage(GfxState* state, Object*, Stream* data, int width, int height, GfxImageColorMap* colours,
                       bool, const int* key_ranges, bool) {
    guarded([&] { add_picture(state, read_image({data, width, height}, *colours, key_ranges, reading_.budget)); });
}

void Device::drawMaskedImage(GfxState* state, Object*, Stream* data, int width, int height,
                             GfxImageColorMap* colours, bool, Stream* mask, int mask_width, int mask_height,
                             bool invert, bool) {
    guarded([&] {
        Picture picture = read_image({data, width, height}, *colours, nullptr, reading_.budget);
        picture.alpha = read_stencil({mask, mask_width, mask_height}, invert, reading_.budget);
        add_picture(state, std::move(picture));
    });
}

void Device::drawSoftMaskedImage(GfxState* state, Object*, Stream* data, int width, int height,
                                 GfxImageColorMap* colours, bool, Stream* mask, int mask_width, int mask_height,
                                 GfxImageColorMap* mask_colours, bool) {
    guarded([&] {
        Picture picture = read_image({data, width, height}, *colours, nullptr, reading_.budget);
        picture.alpha = read_soft_mask({mask, mask_width, mask_height}, *mask_colours, reading_.budget);
        add_picture(state, std::move(picture));
    });
}

void Device::beginTransparencyGroup(GfxState*, const double*, GfxColorSpace* blending, bool, bool, bool) {
    guarded([&] {
        recorder_.open_group();
        blending_.push_back(blending);
    });
}

void Device::endTransparencyGroup(GfxState*) {
    guarded([&] {
        recorder_.close_group();
        closed_blending_ = blending_.back();
        blending_.pop_back();
    });
}

void Device::paintTransparencyGroup(GfxState* state, const double*) {
    guarded([&] { recorder_.paint_group(item_for(state, false)); });
}

void Device::setSoftMask(GfxState*, const double*, bool by_alpha, Function* transfer, GfxColor* backdrop) {
    guarded([&] {
        Mask mask{recorder_.take_group(), by_alpha};
        if (backdrop != nullptr && closed_blending_ != nullptr) {
            const Rgb behind = colour_of(closed_blending_, backdrop).rgb;
            mask.backdrop = 255 - darkness_of(behind.r, behind.g, behind.b);
        }
        for (size_t i = 0; i < mask.transfer.size(); ++i) {
            const double in = static_cast<double>(i) / 255;
            double out = in;
            if (transfer != nullptr)
                transfer->transform(&in, &out);
            mask.transfer.at(i) = static_cast<uint8_t>(std::llround(255 * std::clamp(out, 0.0, 1.0)));
        }
        recorder_.set_mask(std::make_shared<const Mask>(std::move(mask)));
    });
}

} // namespace burin::pdf
