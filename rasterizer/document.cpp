#include "rasterizer/document.h"

#include "common/error.h"
#include "common/text.h"
#include "rasterizer/formats/inflate.h"
#include "rasterizer/formats/readers.h"
#include "rasterizer/separation.h"

namespace burin {
namespace {

using namespace std::string_view_literals;

bool looks_like_xml(std::string_view bytes) {
    // Byte-order marks and the zero bytes of UTF-16 may come before the first character.
    const size_t first = bytes.find_first_not_of("\xEF\xBB\xBF\xFF\xFE\0 \t\r\n"sv);
    return first != bytes.npos && bytes[first] == '<';
}

std::vector<Scene> read_scenes(std::string_view bytes, const Reading& reading) {
    if (trimmed(bytes).empty())
        throw Error("damaged"_code, "The file is empty. Save or export the drawing again.");
    if (bytes.starts_with("\x89PNG"))
        return {photo_page(read_png(bytes, reading.budget), reading)};
    if (bytes.starts_with("\xFF\xD8\xFF"))
        return {photo_page(read_jpeg(bytes, reading.budget), reading)};
    if (is_postscript(bytes))
        return read_pdf(postscript_to_pdf(bytes, reading.report), reading);
    if (looks_like_xml(bytes))
        return read_svg(bytes, reading);
    if (contains(bytes.substr(0, 1024), "%PDF-"))
        return read_pdf(bytes, reading);
    throw Error(
        "unknown-format"_code,
        "The file is not a drawing that Burin can read. Export it as PDF, SVG, PostScript, EPS, PNG or JPEG.");
}

} // namespace

std::vector<Artwork> read_document(std::string_view bytes, const Settings& settings, Report& report) {
    const auto budget = std::make_shared<Budget>();
    const std::string unpacked = is_gzip(bytes) ? gunzip(bytes) : std::string();
    std::vector<Artwork> pages;
    for (Scene& scene : read_scenes(is_gzip(bytes) ? unpacked : bytes, {settings, *budget, report}))
        pages.push_back(separate(std::move(scene), settings, budget, report));
    return pages;
}

std::vector<int> Reading::chosen_pages(int count) const {
    std::vector<int> chosen;
    const auto& ranges = settings.read.page_ranges;
    for (int page = 1; page <= count; ++page)
        if (ranges.empty() ||
            std::ranges::any_of(ranges, [&](auto range) { return page >= range.first && page <= range.second; }))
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
