#include "rasterizer/separation/colours.h"

#include "common/messages/text.h"

namespace burin {
namespace {

constexpr int least_chroma = 40;
constexpr int colour_rounding = 12;
constexpr double solid_from = 0.75;
constexpr double white_below = 0.012;

double hue_of(Rgb c) {
    const int high = std::max({c.r, c.g, c.b});
    const double chroma = high - std::min({c.r, c.g, c.b});
    const double sixths = high == c.r   ? (c.g - c.b) / chroma
                          : high == c.g ? 2 + (c.b - c.r) / chroma
                                        : 4 + (c.r - c.g) / chroma;
    return sixths < 0 ? 360 + sixths * 60 : sixths * 60;
}

Pen pen_of_hue(double degrees) {
    // Halfway between the pens' hues, moved a little where a CMYK primary converted to RGB lies near the border:
    // process green is at 149 degrees, process cyan at 197 and process magenta at 324.
    constexpr std::array<std::pair<double, Pen>, 7> upper_borders{{{13, Pen::Red},
                                                                   {45, Pen::Orange},
                                                                   {80, Pen::Yellow},
                                                                   {162, Pen::Green},
                                                                   {208, Pen::Cyan},
                                                                   {272, Pen::Blue},
                                                                   {338, Pen::Magenta}}};
    for (const auto& [border, pen] : upper_borders)
        if (degrees < border)
            return pen;
    return Pen::Red;
}

int difference(Rgb a, Rgb b) {
    return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

std::optional<Pen> named_pen(const Colour& colour, const PerPen<PenSettings>& pens) {
    std::optional<Pen> best;
    int least = colour_rounding + 1;
    for (const Pen pen : all_pens) {
        for (const std::string& spot : pens[pen].spots)
            if (same_ignoring_case(spot, colour.spot))
                return pen;
        for (const Rgb named : pens[pen].colours) {
            const int apart = difference(named, colour.rgb);
            if (apart < least) {
                least = apart;
                best = pen;
            }
        }
    }
    return best;
}

} // namespace

bool alike(Rgb a, Rgb b) {
    return difference(a, b) <= colour_rounding;
}

bool is_cut_contour(const Colour& colour) {
    return same_ignoring_case(colour.spot, "CutContour") || same_ignoring_case(colour.spot, "Cut Contour");
}

Ink ink_for(const Colour& colour, const PerPen<PenSettings>& pens) {
    if (const auto pen = named_pen(colour, pens))
        return {*pen, 1};
    const Rgb c = colour.rgb;
    const int low = std::min({c.r, c.g, c.b});
    const int chroma = std::max({c.r, c.g, c.b}) - low;
    Ink ink = chroma < least_chroma ? Ink{Pen::Black, darkness_of(c.r, c.g, c.b) / 255.0}
                                    : Ink{pen_of_hue(hue_of(c)), 1 - low / 255.0};
    // A true grey is a chosen tone. A dark colour that is not quite grey is some program's idea of black.
    if ((chroma > 0 && ink.amount >= solid_from) || is_cut_contour(colour))
        ink.amount = 1;
    if (ink.amount < white_below)
        ink.amount = 0;
    return ink;
}

} // namespace burin
