#include "rasterizer/separation/omissions.h"

#include "common/messages/text.h"

namespace burin {
namespace {

void explain_page_edge(const Omissions& lost, const ReaderSettings& settings, Report& report) {
    std::vector<std::string> losses;
    if (lost.cut_short_by_page > 0)
        losses.push_back("cuts short or opens " + counted(lost.cut_short_by_page, "shape"));
    if (lost.off_page > 0)
        losses.push_back(fmt::format("leaves {} outside the page uncut", counted(lost.off_page, "shape")));
    const bool doubtful = !losses.empty() && !settings.chosen.contains("Crop");
    if (lost.engraving_cropped)
        losses.emplace_back("leaves out part of the engraving");
    if (!losses.empty())
        report.add(
            {"off-page"_code,
             doubtful ? Level::Doubt : Level::Warning,
             fmt::format("The page edge {}. Enlarge the page, or set Crop=False, to have all of the drawing.",
                         listed(losses)),
             {{"Crop", "False"}}});
}

void explain_unengraved(const PerPen<size_t>& counts, const ReaderSettings& settings, Report& report) {
    Cure cure;
    size_t count = 0;
    bool settled = true;
    for (const Pen pen : all_pens) {
        if (counts[pen] > 0) {
            count += counts[pen];
            cure.emplace_back(pen_option(pen, "Mode"), "Cut");
            settled = settled && settings.chosen.contains(cure.back().first);
        }
    }
    if (count > 0)
        report.add({"not-engraved"_code, settled ? Level::Warning : Level::Doubt,
                    fmt::format("Left out: {} that a knife cannot engrave. Set {} for outlines.",
                                counted(count, "filled or wide shape"), spelt(cure)),
                    cure});
}

} // namespace

void Omissions::explain(const ReaderSettings& settings, Report& report) const {
    explain_page_edge(*this, settings, report);
    if (dots > 0)
        report.warn("dots"_code, "Not cut: {} of no length. Draw a tiny circle or line instead.",
                    counted(dots, "dot"));
    if (opened_by_clip > 0)
        report.doubt("opened-by-clip"_code,
                     "A clip or mask opens {}, which will not come free. Release it to have the whole shape cut.",
                     counted(opened_by_clip, "closed shape"));
    if (hidden > 0)
        report.doubt("hidden-lines"_code,
                     "Not cut: {} hidden under a later fill. Raise a line to the top to have it cut.",
                     counted(hidden, "line"));
    if (masked_fills > 0)
        report.doubt("mask-ignored"_code, "A filled shape has a transparency mask, and its whole outline is cut. "
                                          "Use a clipping path or a path operation to cut only the visible part.");
    if (bars > 0)
        report.doubt(
            "wide-line"_code,
            "Slit along the middle: {} 2 mm wide or more. To cut around a line, convert its stroke to a path.",
            counted(bars, "line"));
    if (centred > 0)
        report.note("centre-line"_code, "Cut once, along the middle: {} no wider than a line.",
                    counted(centred, "fill"));
    if (uncut_images > 0)
        report.doubt("image-not-cut"_code, "Left out: {}. An image has no outline to cut; trace it to paths first.",
                     counted(uncut_images, "image"));
    explain_unengraved(unengraved, settings, report);
    if (beside_contour > 0)
        report.note("contour-only"_code,
                    "Only the CutContour line is cut; the rest ({}) is taken to be the printed artwork.",
                    counted(beside_contour, "object"));
}

} // namespace burin
