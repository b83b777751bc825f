#pragma once

#include "common/geometry/units.h"
#include "rasterizer/scene/scene.h"

#include <GfxState.h>

// Poppler's graphics state, in the terms of a scene.
namespace burin::pdf {

/// Poppler draws at this resolution: finer than points, because it calls any matrix with a tiny determinant
/// singular.
inline constexpr double device_dpi = 720;
inline constexpr double mm_per_unit = mm_per_inch / device_dpi;

template <typename Matrix>
Affine affine_of(const Matrix& m) {
    return {m[0], m[1], m[2], m[3], m[4], m[5]};
}

Affine user_to_page(GfxState* state);
Affine image_to_page(GfxState* state);
Colour colour_of(GfxColorSpace* space, const GfxColor* given);
Stroke stroke_of(GfxState* state);
/// The current path, flattened. Its points are counted against the budget.
Paths paths_of(GfxState* state, double tolerance, Budget& budget);
/// Gives a ramp, which has the ends of an axial or radial shading, the rest of it.
Ramp completed(Ramp ramp, GfxState* state, GfxUnivariateShading& shading);

} // namespace burin::pdf
