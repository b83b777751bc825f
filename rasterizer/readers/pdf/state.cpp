#include "rasterizer/readers/pdf/state.h"

#include "rasterizer/scene/limits.h"

#include <numeric>

namespace burin::pdf {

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
            return static_cast<int>(std::llround(255 * share(ink) * share(inks.k)));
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

Paths paths_of(GfxState* state, double tolerance, Budget& budget) {
    Paths paths;
    const Affine to_page = user_to_page(state);
    const GfxPath* source = state->getPath();
    for (int k = 0; k < source->getNumSubpaths(); ++k) {
        const GfxSubpath* part = source->getSubpath(k);
        if (part->getNumPoints() < 2)
            continue;
        const auto at = [&](int i) { return to_page(Point{part->getX(i), part->getY(i)}); };
        Path path{at(0)};
        for (int i = 1; i < part->getNumPoints() && path.size() <= limits::points; ++i) {
            if (part->getCurve(i) && i + 2 < part->getNumPoints()) {
                append_curve(path, at(i), at(i + 1), at(i + 2), tolerance);
                i += 2;
            } else {
                path.push_back(at(i));
            }
        }
        budget.add_points(static_cast<double>(path.size()));
        paths.push_back(std::move(path));
    }
    check_reach(paths);
    return paths;
}

Ramp completed(Ramp ramp, GfxState* state, GfxUnivariateShading& shading) {
    ramp.to_page = user_to_page(state);
    ramp.extends_before = shading.getExtend0();
    ramp.extends_after = shading.getExtend1();
    // Its steps are spent on the part that shows: a repeating gradient is written out across the whole page.
    Box seen;
    state->getUserClipBBox(&seen.min.x, &seen.min.y, &seen.max.x, &seen.max.y);
    double first = 0;
    double last = 1;
    shading.getParameterRange(&first, &last, seen.min.x, seen.min.y, seen.max.x, seen.max.y);
    if (!(first < last))
        std::tie(first, last) = std::pair(0, 1);
    std::tie(ramp.from, ramp.to) = std::pair(between(ramp.from, ramp.to, first), between(ramp.from, ramp.to, last));
    if (ramp.radii)
        ramp.radii = {std::lerp(ramp.radii->first, ramp.radii->second, first),
                      std::lerp(ramp.radii->first, ramp.radii->second, last)};
    for (size_t i = 0; i < Ramp::steps; ++i) {
        GfxColor colour{};
        const double share = std::lerp(first, last, static_cast<double>(i) / (Ramp::steps - 1));
        shading.getColor(std::lerp(shading.getDomain0(), shading.getDomain1(), share), &colour);
        ramp.colours.at(i) = colour_of(shading.getColorSpace(), &colour).rgb;
    }
    return ramp;
}

} // namespace burin::pdf
