#pragma once

#include "common/report.h"
#include "common/settings.h"
#include "rasterizer/limits.h"
#include "rasterizer/scene.h"

// The readers of the file formats. Each refuses a file that it cannot read whole.
namespace burin {

/// What every reader works with.
struct Reading {
    const Settings& settings;
    Budget& budget;
    Report& report;

    /// The pages to read, numbered from 1, out of `count`.
    std::vector<int> chosen_pages(int count) const;
};

std::vector<Scene> read_pdf(std::string_view bytes, const Reading& reading);
std::vector<Scene> read_svg(std::string_view bytes, const Reading& reading);

bool is_postscript(std::string_view bytes);
std::string postscript_to_pdf(std::string_view bytes, Report& report);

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
