#include "rasterizer/document.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/inflate.h"
#include "rasterizer/readers/readers.h"
#include "rasterizer/scene/sketch.h"
#include "rasterizer/separation/separation.h"

namespace burin {
namespace {

using namespace std::string_view_literals;

bool looks_like_xml(std::string_view bytes) {
    // Byte-order marks and the zero bytes of UTF-16 may come before the first character.
    const size_t first = bytes.find_first_not_of("\xEF\xBB\xBF\xFF\xFE\0 \t\r\n"sv);
    return first != bytes.npos && bytes[first] == '<';
}

Source read_source(std::string_view bytes, const Reading& reading) {
    if (trimmed(bytes).empty())
        throw Error("damaged"_code, "The file is empty. Save or export the drawing again.");
    if (bytes.starts_with("\x89PNG"))
        return {{"PNG"}, {photo_page(read_png(bytes, reading.budget), reading)}};
    if (bytes.starts_with("\xFF\xD8\xFF"))
        return {{"JPEG"}, {photo_page(read_jpeg(bytes, reading.budget), reading)}};
    if (is_postscript(bytes))
        return read_postscript(bytes, reading);
    if (is_dxf(bytes))
        return read_dxf(bytes, reading);
    refuse_foreign_format(bytes);
    // A web server's complaint, or a mail's header, may stand before a PDF.
    const std::string_view start = bytes.substr(0, 1024);
    if (start.find("%PDF-") < start.find("<svg"))
        return read_pdf(bytes, reading);
    if (looks_like_xml(bytes))
        return read_svg(bytes, reading);
    throw Error(
        "unknown-format"_code,
        "The file is not a drawing that Burin can read. Export it as PDF, SVG, DXF, PostScript, EPS, PNG or JPEG.");
}

} // namespace

Document read_document(std::string_view bytes, const ReaderSettings& settings, Report& report) {
    const auto budget = std::make_shared<Budget>();
    const std::string unpacked = is_gzip(bytes) ? gunzip(bytes) : std::string();
    Source source = read_source(is_gzip(bytes) ? unpacked : bytes, {settings, *budget, report});
    // A driverless client does not know SVG or DXF, and hands them to its filter for text.
    if (settings.read.refuse_typeset_text &&
        contains(lower_case(source.facts.creator + " " + source.facts.producer), "texttopdf"))
        throw Error("typeset-text"_code,
                    "The computer that printed this took the file for text, and set its source on paper. Print it "
                    "from a drawing program or as PDF, or drop it on the workshop page.");
    Document document{std::move(source.facts), {}};
    for (Scene& scene : source.scenes) {
        if (settings.read.original_pixels > 0 && !scene.page.original)
            scene.page.original = sketch_of(scene, settings.read.original_pixels);
        document.pages.push_back(separate(std::move(scene), settings, budget, report));
    }
    return document;
}

std::vector<int> Reading::chosen_pages(int count) const {
    std::vector<int> chosen;
    for (int page = 1; page <= count; ++page)
        if (selects(settings.read.page_ranges, page))
            chosen.push_back(page);
    if (chosen.empty())
        throw Error("bad-option"_code, "The file has {}, and page-ranges selects none. Choose pages that exist.",
                    counted(static_cast<size_t>(count), "page"));
    if (chosen.size() > limits::pages)
        throw Error("over-limit"_code,
                    "The job has {} pages, more than the limit of {}. Choose some with page-ranges.", chosen.size(),
                    limits::pages);
    return chosen;
}

} // namespace burin
