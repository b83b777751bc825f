#include "common/error.h"
#include "common/text.h"
#include "rasterizer/pdf/device.h"
#include "rasterizer/pdf/layers.h"

#include <Annot.h>
#include <ErrorCodes.h>
#include <GlobalParams.h>
#include <PDFDoc.h>

namespace burin {
namespace {

/// Poppler reads on after an error and reports it only to one global callback. This keeps the first.
class Complaints {
public:
    Complaints() : poppler_(note) { first().clear(); }

    static void forget() { first().clear(); }
    static bool any() { return !first().empty(); }

    static void check() {
        if (any())
            throw Error("damaged"_code,
                        "The PDF is damaged and can only be read in part ({}). Export or copy it again.",
                        in_quotes(first()));
    }

private:
    static std::string& first() {
        thread_local std::string message;
        return message;
    }

    /// Faults that common programs make, and after which all is still drawn.
    static bool harmless(std::string_view message) {
        constexpr std::array known{"No current point in closepath",
                                   "more q than Q",
                                   "no valid states to pop",
                                   "Invalid Font Weight",
                                   "annotation destination",
                                   "Bad annotation",
                                   "try to reconstruct",
                                   "ToUnicode",
                                   "Suspects object"};
        return std::ranges::any_of(known, [&](const char* part) { return contains(message, part); });
    }

    static void note(ErrorCategory category, Goffset, const char* message) {
        if (category != errSyntaxWarning && category != errConfig && !any() && !harmless(message))
            first() = message;
    }

    GlobalParamsIniter poppler_;
};

void check_complete(std::string_view bytes) {
    // Poppler would rebuild the index of a truncated file and show whatever came before the break.
    const size_t end = bytes.rfind("%%EOF");
    if (end == bytes.npos || contains(bytes.substr(end), " obj"))
        throw Error("damaged"_code, "The PDF is truncated: it stops before its end mark. Export or copy it again.");
}

double user_unit(PDFDoc& document, Page& page) {
    const Object dictionary = document.getXRef()->fetch(page.getRef());
    const Object unit = dictionary.isDict() ? dictionary.dictLookup("UserUnit") : Object();
    return unit.isNum() && unit.getNum() > 0 ? unit.getNum() : 1;
}

Scene read_page(PDFDoc& document, int number, pdf::Glyphs& glyphs, const Reading& reading) {
    Page* page = document.getPage(number);
    if (page == nullptr || !page->isOk())
        throw Error("damaged"_code, "The PDF is damaged: page {} cannot be read. Export or copy it again.", number);
    const Object contents = page->getContents();
    pdf::check_content(contents);
    for (int i = 0; contents.isArray() && i < contents.arrayGetLength(); ++i)
        pdf::check_content(contents.arrayGet(i));

    pdf::Device device(document, glyphs, reading);
    const double dpi = pdf::Device::dpi * user_unit(document, *page);
    const auto must_stop = [](void* data) {
        return Complaints::any() || static_cast<pdf::Device*>(data)->must_stop();
    };
    // The frame of a hyperlink is a hairline that nobody means to cut.
    const auto wanted = [](Annot* annotation, void*) { return annotation->getType() != Annot::typeLink; };
    constexpr bool use_media_box = false;
    constexpr bool crop = false; // Done later, with slack for lines on the very edge.
    constexpr bool printing = true;
    page->display(&device, dpi, dpi, 0, use_media_box, crop, printing, must_stop, &device, wanted, nullptr);
    Scene scene = device.finish();
    Complaints::check();
    return scene;
}

} // namespace

std::vector<Scene> read_pdf(std::string_view bytes, const Reading& reading) {
    check_complete(bytes);
    const Complaints complaints;
    PDFDoc document(new MemStream(bytes.data(), 0, static_cast<Goffset>(bytes.size()), Object(objNull)));
    if (document.getErrorCode() == errEncrypted)
        throw Error("password"_code, "The PDF is protected by a password. Save a copy without one.");
    if (!document.isOk() || document.getNumPages() < 1)
        throw Error("damaged"_code, "The PDF is damaged: no page can be read. Export or copy it again.");
    Complaints::forget(); // An index that had to be rebuilt does no harm if every object is found.

    pdf::Glyphs glyphs(document, reading.report);
    std::vector<Scene> scenes;
    for (const int number : reading.chosen_pages(document.getNumPages())) {
        reading.report.progress("Reading page {}", number);
        Scene& scene = scenes.emplace_back(read_page(document, number, glyphs, reading));
        pdf::assign_layers(document, scene, reading, [&] {
            Budget again;
            return read_page(document, number, glyphs, {reading.settings, again, reading.report});
        });
    }
    return scenes;
}

} // namespace burin
