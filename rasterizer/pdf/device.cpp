#include "rasterizer/pdf/device.h"

#include "common/error.h"
#include "common/units.h"
#include "rasterizer/formats/inflate.h"

#include <Function.h>
#include <GfxFont.h>
#include <GfxState.h>
#include <PDFDoc.h>

#include <numeric>

namespace burin::pdf {
namespace {

constexpr double mm_per_unit = mm_per_inch / Device::dpi;
constexpr double curve_tolerance = 0.002;

template <typename Matrix>
Affine affine_of(const Matrix& m) {
    return {m[0], m[1], m[2], m[3], m[4], m[5]};
}

Affine user_to_page(GfxState* state) {
    return affine_of(state->getCTM()).then(Affine::scale(mm_per_unit, mm_per_unit));
}

/// PDF images have their first row at the top of the unit square.
Affine image_to_page(GfxState* state) {
    return Affine{1, 0, 0, -1, 0, 1}.then(user_to_page(state));
}

Colour colour_of(GfxColorSpace* space, const GfxColor* given) {
    Colour colour;
    GfxColorSpace* base = space;
    if (space->getMode() == csSeparation) {
        auto* separation = static_cast<GfxSeparationColorSpace*>(space);
        colour.spot = separation->getName()->toStr();
        base = separation->getAlt();
    }
    if (base->getNComps() == 4 && (base->getMode() == csDeviceCMYK || base->getMode() == csICCBased)) {
        // By the inks themselves, not poppler's imitation of a press, in which no primary is pure.
        GfxCMYK inks{given->c[0], given->c[1], given->c[2], given->c[3]};
        if (base != space)
            space->getCMYK(given, &inks);
        const auto light = [&](GfxColorComp ink) {
            const auto share = [](GfxColorComp value) { return 1 - std::clamp(colToDbl(value), 0.0, 1.0); };
            return static_cast<int>(std::lround(255 * share(ink) * share(inks.k)));
        };
        colour.rgb = {light(inks.c), light(inks.m), light(inks.y)};
    } else {
        GfxRGB rgb{};
        space->getRGB(given, &rgb);
        colour.rgb = {colToByte(rgb.r), colToByte(rgb.g), colToByte(rgb.b)};
    }
    return colour;
}

Stroke stroke_of(GfxState* state) {
    Stroke stroke{std::abs(state->getLineWidth()), user_to_page(state), std::clamp<int>(state->getLineCap(), 0, 2),
                  std::clamp<int>(state->getLineJoin(), 0, 2), std::max(1.0, state->getMiterLimit())};
    stroke.dashes = state->getLineDash(&stroke.dash_phase);
    if (std::ranges::any_of(stroke.dashes, [](double dash) { return dash < 0; }) ||
        !(std::accumulate(stroke.dashes.begin(), stroke.dashes.end(), 0.0) > 0))
        stroke.dashes.clear();
    return stroke;
}

} // namespace

void check_content(const Object& stream) {
    if (!stream.isStream() || stream.getStream()->getKind() != strFlate ||
        stream.getStream()->getNextStream() != stream.getStream()->getUndecodedStream())
        return;
    std::string packed;
    stream.getStream()->getUndecodedStream()->fillString(packed);
    check_zlib_stream(packed);
}

Device::Device(PDFDoc& document, Glyphs& glyphs, const Reading& reading)
    : document_(document), glyphs_(glyphs), reading_(reading),
      tolerance_(curve_tolerance * 100 / std::max(100.0, reading.settings.place.scale)),
      deadline_(std::chrono::steady_clock::now() + limits::pdf_time) {}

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
                        limits::pdf_time.count());
    });
    return failure_ != nullptr;
}

Scene Device::finish() {
    if (failure_)
        std::rethrow_exception(failure_);
    scene_.items = std::move(groups_.front().items);
    return std::move(scene_);
}

void Device::startPage(int number, GfxState* state, XRef*) {
    scene_.page_number = number;
    scene_.page = {{0, 0}, Point{state->getPageWidth(), state->getPageHeight()} * mm_per_unit};
}

void Device::saveState(GfxState*) {
    guarded([&] {
        states_.push_back(states_.back());
        if (states_.size() > limits::saved_states)
            Budget::check_nesting(states_.size());
    });
}

void Device::restoreState(GfxState*) {
    if (states_.size() > 1)
        states_.pop_back();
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

bool Device::beginType3Char(GfxState*, double, double, double, double, CharCode, const Unicode*, int) {
    guarded([&] { reading_.budget.add_objects(1); });
    return failure_ != nullptr;
}

bool Device::tilingPatternFill(GfxState*, Gfx*, Catalog*, GfxTilingPattern*, const double*, int x0, int y0, int x1,
                               int y1, double, double) {
    guarded([&] { reading_.budget.add_objects(std::abs((1.0 * x1 - x0) * (1.0 * y1 - y0))); });
    return failure_ != nullptr; // False has poppler draw the tiles one by one.
}

void Device::count(const Shape& shape) {
    constexpr double farthest = 1e10;
    for (const Path& path : shape.paths) {
        reading_.budget.add_points(static_cast<double>(path.size()));
        for (const Point point : path)
            if (!(std::abs(point.x) < farthest && std::abs(point.y) < farthest))
                throw Error("damaged"_code,
                            "The drawing is damaged: it has a point impossibly far away. Export it again.");
    }
}

Shape Device::shape_of(GfxState* state, FillRule rule, bool stroked) {
    Shape shape{{}, rule, stroked ? std::optional(stroke_of(state)) : std::nullopt};
    const Affine to_page = user_to_page(state);
    const GfxPath* source = state->getPath();
    size_t flattened = 0;
    for (int k = 0; k < source->getNumSubpaths(); ++k) {
        const GfxSubpath* part = source->getSubpath(k);
        if (part->getNumPoints() < 2)
            continue;
        const auto at = [&](int i) { return to_page(Point{part->getX(i), part->getY(i)}); };
        Path path{at(0)};
        for (int i = 1; i < part->getNumPoints(); ++i) {
            if (part->getCurve(i) && i + 2 < part->getNumPoints()) {
                append_curve(path, at(i), at(i + 1), at(i + 2), tolerance_);
                i += 2;
            } else {
                path.push_back(at(i));
            }
            if (flattened + path.size() > limits::points)
                reading_.budget.add_points(static_cast<double>(flattened + path.size()));
        }
        flattened += path.size();
        shape.paths.push_back(std::move(path));
    }
    count(shape);
    return shape;
}

Item Device::item_for(GfxState* state, bool stroked) {
    Item item;
    GfxColorSpace* space = stroked ? state->getStrokeColorSpace() : state->getFillColorSpace();
    item.colour = colour_of(space, stroked ? state->getStrokeColor() : state->getFillColor());
    item.opacity = std::clamp(stroked ? state->getStrokeOpacity() : state->getFillOpacity(), 0.0, 1.0);
    const GfxBlendMode blend = state->getBlendMode();
    item.multiplies = blend == gfxBlendMultiply || blend == gfxBlendDarken;
    if (blend != gfxBlendNormal && !item.multiplies)
        reading_.report.warn(
            "blend-mode"_code,
            "A blend mode other than Normal, Multiply or Darken is drawn as Normal. Check the preview.");
    item.clip = states_.back().clip;
    item.mask = states_.back().mask;
    return item;
}

void Device::add(Item item) {
    reading_.budget.add_objects(1);
    measure(item);
    groups_.back().items.push_back(std::move(item));
}

void Device::add_shape(GfxState* state, Shape shape) {
    const bool stroked = shape.stroke.has_value();
    if (shape.paths.empty() ||
        (stroked ? state->getStrokeColorSpace() : state->getFillColorSpace())->isNonMarking())
        return;
    Item item = item_for(state, stroked);
    item.content = std::move(shape);
    add(std::move(item));
}

void Device::add_picture(GfxState* state, Picture picture) {
    picture.to_page = image_to_page(state);
    Item item = item_for(state, false);
    if (picture.darkness)
        item.colour = {};
    item.content = std::move(picture);
    add(std::move(item));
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
    guarded([&] { states_.back().clip = states_.back().clip.narrowed(shape_of(state, FillRule::NonZero, false)); });
}

void Device::eoClip(GfxState* state) {
    guarded([&] { states_.back().clip = states_.back().clip.narrowed(shape_of(state, FillRule::EvenOdd, false)); });
}

void Device::clipToStrokePath(GfxState* state) {
    guarded([&] {
        reading_.report.doubt(
            "patterned-line"_code,
            "A line drawn with a gradient or pattern is not cut. Give it a plain colour to cut it.");
        states_.back().clip = states_.back().clip.narrowed(shape_of(state, FillRule::NonZero, true));
    });
}

void Device::setVectorAntialias(bool on) {
    guarded([&] {
        if (!on) {
            open_group(nullptr);
            return;
        }
        close_group();
        Item item;
        item.clip = states_.back().clip;
        item.mask = states_.back().mask;
        for (Item& slice : closed_group_.items) {
            item.opacity = std::exchange(slice.opacity, 1);
            item.multiplies = std::exchange(slice.multiplies, false);
            slice.clip.shapes.reset();
            slice.mask.reset();
        }
        item.content = Group{std::move(closed_group_.items), true};
        add(std::move(item));
    });
}

void Device::drawChar(GfxState* state, double x, double y, double, double, double origin_x, double origin_y,
                      CharCode code, int, const Unicode*, int) {
    constexpr int fills = 0;
    constexpr int strokes = 1;
    constexpr int fills_and_strokes = 2;
    constexpr int invisible = 3;
    constexpr int also_clips = 4;
    if (state->getRender() == invisible || !state->getFont())
        return;
    guarded([&] {
        Affine text = affine_of(state->getTextMat());
        text.x0 = x - origin_x;
        text.y0 = y - origin_y;
        const Affine em_to_page =
            Affine::scale(state->getFontSize() * state->getHorizScaling(), state->getFontSize())
                .then(text)
                .then(user_to_page(state));
        Shape glyph{glyphs_.outline(state->getFont(), code, em_to_page, tolerance_), FillRule::NonZero, {}, true};
        count(glyph);
        const int paint = state->getRender() % also_clips;
        if (state->getRender() >= also_clips) {
            if (!text_clip_)
                text_clip_.emplace();
            std::ranges::copy(glyph.paths, std::back_inserter(text_clip_->paths));
        }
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
            states_.back().clip = states_.back().clip.narrowed(*std::exchange(text_clip_, std::nullopt));
    });
}

void Device::drawImageMask(GfxState* state, Object*, Stream* data, int width, int height, bool invert, bool, bool) {
    guarded([&] {
        add_picture(state, {nullptr, read_stencil({data, width, height}, invert, reading_.budget), {}});
    });
}

void Device::setSoftMaskFromImageMask(GfxState* state, Object*, Stream* data, int width, int height, bool invert,
                                      bool, double*) {
    guarded([&] {
        Item stencil{
            Picture{nullptr, read_stencil({data, width, height}, invert, reading_.budget), image_to_page(state)}};
        measure(stencil);
        Mask mask{{stencil}, true};
        std::iota(mask.transfer.begin(), mask.transfer.end(), 0);
        states_.back().mask = std::make_shared<const Mask>(std::move(mask));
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

void Device::open_group(GfxColorSpace* blending) {
    Budget::check_nesting(groups_.size());
    groups_.push_back({{}, blending});
}

void Device::close_group() {
    closed_group_ = std::move(groups_.back());
    groups_.pop_back();
}

void Device::beginTransparencyGroup(GfxState*, const double*, GfxColorSpace* blending, bool, bool, bool) {
    guarded([&] { open_group(blending); });
}

void Device::endTransparencyGroup(GfxState*) {
    guarded([&] { close_group(); });
}

void Device::paintTransparencyGroup(GfxState* state, const double*) {
    guarded([&] {
        Item item = item_for(state, false);
        if (item.covers()) {
            std::ranges::move(closed_group_.items, std::back_inserter(groups_.back().items));
            return;
        }
        item.clip.shapes.reset(); // Each member carries the whole clip.
        item.content = Group{std::move(closed_group_.items)};
        add(std::move(item));
    });
}

void Device::setSoftMask(GfxState*, const double*, bool by_alpha, Function* transfer, GfxColor* backdrop) {
    guarded([&] {
        Mask mask{std::move(closed_group_.items), by_alpha};
        if (backdrop != nullptr && closed_group_.blending != nullptr) {
            const Rgb behind = colour_of(closed_group_.blending, backdrop).rgb;
            mask.backdrop = 255 - darkness_of(behind.r, behind.g, behind.b);
        }
        for (size_t i = 0; i < mask.transfer.size(); ++i) {
            const double in = static_cast<double>(i) / 255;
            double out = in;
            if (transfer != nullptr)
                transfer->transform(&in, &out);
            mask.transfer.at(i) = static_cast<uint8_t>(std::lround(255 * std::clamp(out, 0.0, 1.0)));
        }
        states_.back().mask = std::make_shared<const Mask>(std::move(mask));
    });
}

} // namespace burin::pdf
