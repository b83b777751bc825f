#include "simulator/preview/preview.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "simulator/preview/sheet.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

namespace burin {
namespace {

Surface make_surface(PictureFormat format, Point sheet_size, size_t sheets, std::string& out) {
    // cairo's images end at 32767 pixels.
    constexpr size_t most_in_one_image = 36;
    const double height = sheet_size.y * static_cast<double>(sheets);
    if (format == PictureFormat::Pdf)
        return Surface(cairo_pdf_surface_create_for_stream(append_to, &out, sheet_size.x, sheet_size.y));
    if (format == PictureFormat::Svg)
        return Surface(cairo_svg_surface_create_for_stream(append_to, &out, sheet_size.x, height));
    if (sheets > most_in_one_image)
        throw Error("over-limit"_code,
                    "A PNG preview holds up to {} pages. Choose some with page-ranges, or write a PDF.",
                    most_in_one_image);
    return Surface(
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(sheet_size.x), static_cast<int>(height)));
}

} // namespace

bool names_a_picture(const std::filesystem::path& path) {
    const std::string ending = lower_case(path.extension().string());
    return ending == ".png" || ending == ".svg" || ending == ".pdf";
}

PictureFormat picture_format(const std::filesystem::path& path) {
    if (!names_a_picture(path) && path != "-")
        throw UsageError("{} is not a kind of picture that Burin writes. End the name with .png, .svg or .pdf.",
                         in_quotes(path.string()));
    const std::string ending = lower_case(path.extension().string());
    return ending == ".svg" ? PictureFormat::Svg : ending == ".pdf" ? PictureFormat::Pdf : PictureFormat::Png;
}

std::string draw_preview(const PreviewJob& job, PictureFormat format) {
    std::string out;
    const Surface surface = make_surface(format, sheet_size(job), job.summary.files.size(), out);
    Canvas canvas(surface.get());
    for (size_t file = 0; file < job.summary.files.size(); ++file) {
        draw_sheet(canvas, job, file);
        if (format == PictureFormat::Pdf)
            canvas.next_page();
        else
            canvas.shift({0, sheet_size(job).y});
    }
    if (format == PictureFormat::Png)
        out = png_of(surface.get());
    cairo_surface_finish(surface.get());
    if (const cairo_status_t status = cairo_surface_status(surface.get()); status != CAIRO_STATUS_SUCCESS)
        throw Error("system"_code, "Cannot draw the preview: {}.", cairo_status_to_string(status));
    return out;
}

} // namespace burin
