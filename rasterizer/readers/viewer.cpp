#include "rasterizer/readers/viewer.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"

#include <poppler-document.h>
#include <poppler-page-renderer.h>
#include <poppler-page.h>

#include <cstring>

namespace burin {
namespace {

std::string text_of(const poppler::ustring& text) {
    const poppler::byte_array bytes = text.to_utf8();
    // Some releases end it with a zero.
    return split({bytes.data(), bytes.size()}, '\0')[0];
}

[[noreturn]] void fail_to_show() {
    throw Error("damaged"_code, "The PDF is damaged: poppler cannot show it. Export or copy it again.");
}

std::unique_ptr<poppler::page> page_of(const poppler::document& document, int number) {
    std::unique_ptr<poppler::page> page(document.create_page(number - 1));
    if (!page)
        fail_to_show();
    return page;
}

/// In points, as displayed.
Point size_of(const poppler::page& page) {
    const poppler::rectf box = page.page_rect();
    const bool turned =
        page.orientation() == poppler::page::landscape || page.orientation() == poppler::page::seascape;
    return turned ? Point{box.height(), box.width()} : Point{box.width(), box.height()};
}

} // namespace

Viewer::Viewer(std::string_view pdf) {
    // The reader has judged the file's faults already.
    poppler::set_debug_error_function([](const std::string&, void*) {}, nullptr);
    document_.reset(poppler::document::load_from_raw_data(pdf.data(), static_cast<int>(pdf.size())));
    if (!document_ || document_->is_locked())
        fail_to_show();
}

Viewer::~Viewer() = default;

DocumentFacts Viewer::facts() const {
    return {"PDF", document_->pages(), text_of(document_->get_title()), text_of(document_->get_creator()),
            text_of(document_->get_producer())};
}

std::vector<Word> Viewer::words(int page) const {
    const auto shown = page_of(*document_, page);
    const Point size = size_of(*shown);
    std::vector<Word> words;
    for (const poppler::text_box& word : shown->text_list()) {
        const poppler::rectf box = word.bbox();
        words.push_back({text_of(word.text()),
                         Affine::scale(1 / size.x, 1 / size.y)(
                             Box::around({box.left(), box.top()}, {box.right(), box.bottom()})),
                         word.rotation() % 2 != 0});
    }
    return words;
}

std::shared_ptr<const Image> Viewer::picture(int page, int pixels, const Box& part) const {
    const auto shown = page_of(*document_, page);
    const Point size = size_of(*shown);
    const double scale = pixels / std::max(part.width() * size.x, part.height() * size.y);
    const Box area = Affine::scale(size.x * scale, size.y * scale)(part);
    const auto whole = [](double value) { return static_cast<int>(std::llround(std::clamp(value, 0.0, 2e9))); };
    poppler::page_renderer renderer;
    // Only text is smoothed. Hairlines, which matter most here, would fade away.
    renderer.set_render_hints(poppler::page_renderer::text_antialiasing);
    const double dpi = scale * Points::per_inch;
    const poppler::image drawn =
        renderer.render_page(shown.get(), dpi, dpi, whole(area.min.x), whole(area.min.y),
                             std::max(1, whole(area.width())), std::max(1, whole(area.height())));
    if (!drawn.is_valid())
        fail_to_show();
    Image image{drawn.width(), drawn.height(),
                std::vector<uint32_t>(static_cast<size_t>(drawn.width()) * drawn.height())};
    for (ptrdiff_t y = 0; y < image.height; ++y)
        std::memcpy(image.pixels.data() + y * image.width, drawn.const_data() + y * drawn.bytes_per_row(),
                    sizeof(uint32_t) * image.width);
    return std::make_shared<const Image>(std::move(image));
}

} // namespace burin
