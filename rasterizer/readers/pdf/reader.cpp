#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/pdf/complaints.h"
#include "rasterizer/readers/pdf/device.h"
#include "rasterizer/readers/pdf/layers.h"
#include "rasterizer/readers/printouts/dialogs.h"

#include <Annot.h>
#include <ErrorCodes.h>

#include <PDFDoc.h>

namespace burin {
namespace {

using pdf::Complaints;

void check_complete(std::string_view bytes) {
    // Poppler would rebuild the index of a truncated file and show whatever came before the break.
    const size_t end = bytes.rfind("%%EOF");
    if (end == bytes.npos || contains(bytes.substr(end), " obj"))
        throw Error("damaged"_code, "The PDF is truncated: it stops before its end mark. Export or copy it again.");
}

double user_unit(PDFDoc& document, ::Page& page) {
    const Object dictionary = document.getXRef()->fetch(page.getRef());
    const Object unit = dictionary.isDict() ? dictionary.dictLookup("UserUnit") : Object();
    return unit.isNum() && unit.getNum() > 0 ? unit.getNum() : 1;
}

/// Content that the page refers to must be there, and be whole.
void check_contents(PDFDoc& document, ::Page& page) {
    const Object contents = page.getContents();
    const Object dictionary = document.getXRef()->fetch(page.getRef());
    bool missing = contents.isNull() && dictionary.isDict() && dictionary.dictLookupNF("Contents").isRef();
    pdf::check_content(contents);
    for (int i = 0; contents.isArray() && i < contents.arrayGetLength(); ++i) {
        missing = missing || !contents.arrayGet(i).isStream();
        pdf::check_content(contents.arrayGet(i));
    }
    if (missing)
        throw Error("damaged"_code, "The PDF is damaged: part of page {} is missing. Export or copy it again.",
                    page.getNum());
}

/// Chooses the annotations to draw.
bool is_wanted(Annot* annotation, void* report) {
    // The frame of a hyperlink is a hairline that nobody means to cut.
    if (annotation->getType() == Annot::typeLink || annotation->getType() == Annot::typePopup)
        return false;
    if ((annotation->getFlags() &
         static_cast<unsigned>(Annot::flagPrint | Annot::flagHidden | Annot::flagNoView)) == 0)
        static_cast<Report*>(report)->warn("annotation"_code,
                                           "Left out: an annotation that shows on the screen but is marked not to "
                                           "print. Flatten the PDF to have it.");
    return true;
}

Scene read_page(PDFDoc& document, const Inset& inset, pdf::Glyphs& glyphs, const Reading& reading) {
    const int number = inset.page;
    ::Page* page = document.getPage(number);
    if (page == nullptr || !page->isOk())
        throw Error("damaged"_code, "The PDF is damaged: page {} cannot be read. Export or copy it again.", number);
    // A fault in the index, the form fields or the links does no harm if all that the page draws is found.
    document.getCatalog()->getForm();
    page->getAnnots();
    Complaints::forget();
    check_contents(document, *page);

    pdf::Device device(document, glyphs, reading, inset);
    const double dpi = pdf::device_dpi * inset.unit * user_unit(document, *page);
    const auto must_stop = [](void* data) {
        return Complaints::any() || static_cast<pdf::Device*>(data)->must_stop();
    };

    constexpr bool use_media_box = false;
    constexpr bool crop = false; // Done later, with slack for lines on the very edge.
    constexpr bool printing = true;
    page->display(&device, dpi, dpi, 0, use_media_box, crop, printing, must_stop, &device, is_wanted,
                  &reading.report);
    Scene scene = device.finish();
    Complaints::check();
    return scene;
}

std::unique_ptr<PDFDoc> open(std::string_view bytes) {
    auto document = std::make_unique<PDFDoc>(
        new MemStream(bytes.data(), 0, static_cast<Goffset>(bytes.size()), Object(objNull)));
    if (document->getErrorCode() == errEncrypted)
        throw Error("password"_code, "The PDF is protected by a password. Save a copy without one.");
    if (!document->isOk() || document->getNumPages() < 1)
        throw Error("damaged"_code, "The PDF is damaged: no page can be read. Export or copy it again.");
    return document;
}

std::vector<Scene> read_pages(std::string_view bytes, const Reading& reading) {
    const Complaints complaints;
    const std::unique_ptr<PDFDoc> document = open(bytes);
    pdf::Glyphs glyphs(*document, reading.report);
    std::vector<Scene> scenes;
    for (const int number : reading.chosen_pages(document->getNumPages())) {
        reading.report.progress("Reading page {}", number);
        const auto read = [&](const Reading& with) { return read_page(*document, {number}, glyphs, with); };
        pdf::assign_layers(*document, scenes.emplace_back(read(reading)), reading, read);
    }
    return scenes;
}

/// Illustrator can keep the drawing in a part of the file that only it reads, behind a page that says so.
void check_not_placeholder(const Viewer& viewer, const Source& source) {
    bool only_text = contains(source.facts.creator, "Illustrator");
    for_each_leaf(source.scenes[0].items, [&](const Item& item) { only_text = only_text && item.is_text(); });
    std::string text;
    for (const Word& word : only_text ? viewer.words(source.scenes[0].page.number) : std::vector<Word>())
        text += lower_case(word.text);
    if (contains(text, "savedwithoutpdfcontent"))
        throw Error("foreign-format"_code, "The Illustrator file was saved without PDF content. Save it with "
                                           "Create PDF Compatible File, or as PDF.");
}

} // namespace

Source read_pdf(std::string_view bytes, const Reading& reading) {
    check_complete(bytes);
    Source source{{}, read_pages(bytes, reading)};
    // Only now, because poppler has one handler of errors, and the reader needs it.
    const Viewer viewer(bytes);
    source.facts = viewer.facts();
    check_not_placeholder(viewer, source);
    for (Scene& scene : source.scenes) {
        undo_printing(scene, viewer, source.facts, reading);
        if (const int pixels = reading.settings.read.original_pixels; pixels > 0)
            scene.page.original = viewer.picture(scene.page.number, pixels);
    }
    return source;
}

void read_insets(std::string_view bytes, const Reading& reading,
                 const std::function<void(const InsetReader&)>& use) {
    const Complaints complaints;
    const std::unique_ptr<PDFDoc> document = open(bytes);
    pdf::Glyphs glyphs(*document, reading.report);
    use([&](const Inset& inset) { return read_page(*document, inset, glyphs, reading).items; });
}

} // namespace burin
