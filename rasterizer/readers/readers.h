#pragma once

#include "common/job/settings.h"
#include "common/messages/report.h"
#include "rasterizer/scene/limits.h"
#include "rasterizer/scene/scene.h"

// The readers of the file formats. Each refuses a file that it cannot read whole.
namespace burin {

/// What every reader works with.
struct Reading {
    const ReaderSettings& settings;
    Budget& budget;
    Report& report;

    /// The pages to read, numbered from 1, out of `count`.
    std::vector<int> chosen_pages(int count) const;
    /// How far, in mm, a chord may stray from its curve.
    double curve_tolerance() const { return 0.002 * 100 / std::max(100.0, settings.place.scale); }
};

inline void warn_of_blend_mode(Report& report) {
    report.warn("blend-mode"_code,
                "A blend mode other than Normal, Multiply or Darken is drawn as Normal. Check the preview.");
}

/// A document as it is read, before its pages are divided among the pens.
struct Source {
    DocumentFacts facts;
    std::vector<Scene> scenes;
};

Source read_pdf(std::string_view bytes, const Reading& reading);

/// Where a page of a PDF lands in a scene.
struct Inset {
    int page = 1;
    double unit = 1; ///< The size of the file's unit, in points, unless the page says otherwise.
    Point corner;
    Clip clip;
};

using InsetReader = std::function<std::vector<Item>(const Inset&)>;
/// Opens a PDF of our own making for as long as `use` runs.
void read_insets(std::string_view bytes, const Reading& reading,
                 const std::function<void(const InsetReader&)>& use);

Source read_svg(std::string_view bytes, const Reading& reading);

bool is_postscript(std::string_view bytes);
Source read_postscript(std::string_view bytes, const Reading& reading);

bool is_dxf(std::string_view bytes);
Source read_dxf(std::string_view bytes, const Reading& reading);

/// Refuses a file in a format that is known and not read, and says what to export instead.
void refuse_foreign_format(std::string_view bytes);

/// An image file's pixels, and what it says about them.
struct Photo {
    std::shared_ptr<Plane> darkness;
    std::shared_ptr<Plane> alpha;
    std::optional<Point> dpi;
    std::string exif; ///< From the TIFF header on.
};

Photo read_png(std::string_view bytes, Budget& budget);
Photo read_jpeg(std::string_view bytes, Budget& budget);
/// A page that the photo fills, upright and at its stated size.
Scene photo_page(const Photo& photo, const Reading& reading);

} // namespace burin
