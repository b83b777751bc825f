#pragma once

#include "rasterizer/readers/svg/style.h"
#include "rasterizer/scene/scene.h"

namespace burin::svg {

/// As a `Stroke` has them.
int join_of(const Style& style);
double mitre_limit_of(const Style& style);

/// Strokes whose width or dashes depend on their final geometry, which librsvg does not allow for: hairlines,
/// non-scaling strokes and those with a pathLength. Each kind gets a mitre limit that no drawing has. That passes
/// through librsvg, cairo and poppler unchanged, and tells the stroke again in the scene.
class DeferredStrokes {
public:
    /// `dpi` is the size of a px.
    void mark(const Style& style, double dpi);
    void finish(std::vector<Item>& items) const;

private:
    struct Kind {
        std::optional<double> width; ///< On the page, in mm.
        std::optional<double> mm_per_dash_unit;
        std::optional<double> path_length;
        std::vector<double> dashes;
        double dash_phase = 0;
        int join = 0;
        double mitre_limit = 0;

        friend auto operator<=>(const Kind&, const Kind&) = default;
    };

    std::vector<Kind> kinds_;
    std::map<Kind, size_t> numbers_;
};

} // namespace burin::svg
